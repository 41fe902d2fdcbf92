package animation

import (
	"context"
	"errors"
	"image"
	"image/color"
	"image/gif"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/kerf-cut/kerf/assets"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/segment"
)

func TestCSV(t *testing.T) {
	path := filepath.Join(t.TempDir(), "curves.csv")
	stages := []*segment.Stage{
		{Beta: 0.25, FreeEnergy: -3, ExpectedCut: 8, Entropy: 0.5, WeightedEntropy: 2.75, Nodes: 10, Labels: []uint8{0, 7}, Mass: []float64{0.5, 0.5}},
		{Beta: 4, FreeEnergy: 2, ExpectedCut: 2, Nodes: 40, Labels: []uint8{7}, Mass: []float64{1}, Transition: true},
	}
	if err := WriteCSV(path, stages, label.Set{{ID: 7, Name: `=SUM(1,"2")`}}); err != nil {
		t.Fatal(err)
	}
	const want = `stage,beta,free_energy,expected_cut,entropy,nodes,transition,mass_0_background,"mass_7_=SUM(1,""2"")",weighted_entropy
1,0.25,-3,8,0.5,10,false,0.5,0.5,2.75
2,4,2,2,0,40,true,0,1,0
`
	if got, _ := os.ReadFile(path); string(got) != want {
		t.Errorf("got\n%s", got)
	}
}

// halves returns a picture that is dark on the left and light on the right,
// and the stages of cutting it in two.
func halves(t *testing.T, w, h int) (*image.NRGBA, []*segment.Stage) {
	t.Helper()
	photo := image.NewNRGBA(image.Rect(0, 0, w, h))
	for i := range w * h {
		v := uint8(60 + 120*(2*(i%w)/w))
		photo.SetNRGBA(i%w, i/w, color.NRGBA{v, v, v, 255})
	}
	marks := segment.Marks{Strokes: []segment.Stroke{
		{Label: 0, Points: []image.Point{{2, h / 2}, {w/2 - 2, h / 2}}},
		{Label: 1, Points: []image.Point{{w/2 + 2, h / 2}, {w - 2, h / 2}}},
	}}
	result, err := segment.Segment(t.Context(), photo, marks, segment.Options{Stages: 4})
	if err != nil {
		t.Fatal(err)
	}
	return photo, result.Stages
}

func TestGIFGoesFromUniformToHard(t *testing.T) {
	labels := label.Set{{ID: 0, Color: color.NRGBA{B: 255, A: 255}}, {ID: 1, Color: color.NRGBA{R: 255, A: 255}}}
	for _, c := range []struct{ w, h, width, height int }{{40, 20, 360, 180}, {1440, 30, 720, 15}, {30, 60, 360, 360}} {
		photo, stages := halves(t, c.w, c.h)
		path := filepath.Join(t.TempDir(), "stages.gif")
		if err := WriteGIF(t.Context(), path, photo, stages, labels); err != nil {
			t.Fatal(err)
		}
		f, err := os.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		got, err := gif.DecodeAll(f)
		if err = errors.Join(err, f.Close()); err != nil {
			t.Fatal(err)
		}
		if len(got.Image) != len(stages) || got.Config.Width != c.width || got.Config.Height != c.height+captionHeight {
			t.Fatalf("%+v: %d frames of %d×%d", c, len(got.Image), got.Config.Width, got.Config.Height)
		}
		redness := func(frame, dx int) int {
			p := got.Image[frame].At(c.width/2+dx, c.height/4).(color.RGBA)
			return int(p.R) - int(p.B)
		}
		last := len(stages) - 1
		if r := redness(0, 40); r < -40 || r > 40 || redness(last, -40) > -150 || redness(last, 40) < 150 {
			t.Errorf("%+v: redness starts at %d and ends at %d and %d", c, r, redness(last, -40), redness(last, 40))
		}
	}
}

func TestNothingIsWrittenOnFailure(t *testing.T) {
	photo, stages := halves(t, 40, 20)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	dir := t.TempDir()
	path := filepath.Join(dir, "out")
	for _, c := range []struct{ got, want error }{
		{WriteGIF(cancelled, path, photo, stages, nil), context.Canceled},
		{WriteGIF(t.Context(), path, photo, nil, nil), ErrNoStages},
		{WriteCSV(path, nil, nil), ErrNoStages},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("got %v, want %v", c.got, c.want)
		}
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("the folder holds %v", left)
	}
}

func TestQuantiseStaysClose(t *testing.T) {
	frame := (*image.RGBA)(assets.Sample())
	out := quantise(frame)
	var squares float64
	for i, index := range out.Pix {
		c := out.Palette[index].(color.RGBA)
		for j, v := range []uint8{c.R, c.G, c.B} {
			squares += math.Pow(float64(v)-float64(frame.Pix[4*i+j]), 2)
		}
	}
	if rms := math.Sqrt(squares / float64(3*len(out.Pix))); rms > 4 {
		t.Errorf("the error is %.1f levels", rms)
	}
}
