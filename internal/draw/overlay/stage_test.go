package overlay

import (
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/kerf-cut/kerf/assets"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/segment"
)

// Each view of a stage is held against its definition, worked out pixel by pixel.
func TestViewsOfAStage(t *testing.T) {
	photo := assets.Sample()
	result, err := segment.Segment(t.Context(), photo, fruitMarks(1, 3), segment.Options{})
	if err != nil {
		t.Fatal(err)
	}
	stage := result.Stages[len(result.Stages)/4]
	definitions := map[View]func(p []float32) color.NRGBA{
		Heat: func(p []float32) color.NRGBA { return Ramp(p[1]) },
		Entropy: func(p []float32) color.NRGBA {
			var h float64
			for _, pj := range p {
				h -= float64(pj) * math.Log(max(float64(pj), 1e-30))
			}
			return Ramp(float32(h / math.Log(float64(len(p)))))
		},
		Blend: func(p []float32) color.NRGBA {
			var r, g, b float32
			for j, id := range stage.Labels {
				c := label.Default(id).Color
				r, g, b = r+p[j]*float32(c.R), g+p[j]*float32(c.G), b+p[j]*float32(c.B)
			}
			return color.NRGBA{uint8(r), uint8(g), uint8(b), 255}
		},
	}
	for view, definition := range definitions {
		s := Scene{Photo: NewPyramid(photo), Stage: stage, Style: Style{View: view, Opacity: 1, HeatLabel: stage.Labels[1]}}
		img := frame(960, 640, s, Viewport{Zoom: 1})
		for i := 0; i < 960*640; i += 97 {
			expect(t, img, i%960, i/960, definition(stage.At(i%960, i/960)), 4)
		}
	}

	img := frame(960, 640, Scene{Photo: NewPyramid(plain(960, 640, grey)), Result: result, Style: Style{View: Unsure}}, Viewport{Zoom: 1})
	var most, least image.Point
	for i := range 960 * 640 {
		p := image.Pt(i%960, i/960)
		if u := result.Unsure(p.X, p.Y); u > result.Unsure(most.X, most.Y) {
			most = p
		} else if u < result.Unsure(least.X, least.Y) {
			least = p
		}
	}
	if lit, dim := img.RGBAAt(most.X, most.Y), img.RGBAAt(least.X, least.Y); lit.R <= grey.R || dim.R >= grey.R {
		t.Errorf("the most unsure pixel is %v and the surest %v", lit, dim)
	}
}

func TestRampGrowsLighter(t *testing.T) {
	before := -1
	for i := range 33 {
		luma := int(color.GrayModel.Convert(Ramp(float32(i) / 32)).(color.Gray).Y)
		if luma <= before {
			t.Errorf("luma falls to %d at step %d", luma, i)
		}
		before = luma
	}
	if Ramp(-1) != Ramp(0) || Ramp(2) != Ramp(1) || Ramp(float32(math.NaN())) != Ramp(0) {
		t.Error("the ramp is not clamped")
	}
}

// fruitMarks marks the first n of the sample's parts, the background included,
// on a copy that is enlarged by scale.
func fruitMarks(scale float64, n int) segment.Marks {
	lines := [][]image.Point{
		{{40, 500}, {40, 60}, {900, 20}, {920, 600}, {300, 590}},
		{{300, 190}, {350, 260}, {540, 330}, {540, 150}, {660, 250}},
		{{160, 240}, {175, 380}},
		{{280, 440}, {330, 380}, {370, 440}},
		{{520, 470}, {610, 490}},
		{{740, 380}, {830, 410}},
	}
	var marks segment.Marks
	for id, line := range lines[:n] {
		stroke := segment.Stroke{Label: uint8(id), Radius: 5 * scale}
		for _, p := range line {
			stroke.Points = append(stroke.Points, image.Pt(int(float64(p.X)*scale), int(float64(p.Y)*scale)))
		}
		marks.Strokes = append(marks.Strokes, stroke)
	}
	return marks
}
