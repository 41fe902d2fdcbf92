package overlay

import (
	"fmt"
	"image"
	"testing"

	"golang.org/x/image/draw"

	"github.com/kerf-cut/kerf/assets"
	"github.com/kerf-cut/kerf/segment"
)

// BenchmarkCompose draws a 1280×800 frame of a solved 24-megapixel photo with
// six labels and their strokes. The budget is 16 ms in every view at any zoom.
func BenchmarkCompose(b *testing.B) {
	sample, photo := assets.Sample(), image.NewNRGBA(image.Rect(0, 0, 6000, 4000))
	draw.ApproxBiLinear.Scale((*image.RGBA)(photo), photo.Rect, sample, sample.Rect, draw.Src, nil)
	marks := fruitMarks(6000.0/960, 6)
	result, err := segment.Segment(b.Context(), photo, marks, segment.Options{})
	if err != nil {
		b.Fatal(err)
	}
	scene := Scene{
		Photo: NewPyramid(photo), Mask: result.Mask, Result: result, Marks: []Marks{{Strokes: marks.Strokes}}, Style: DefaultStyle(),
		Stage: result.Stages[len(result.Stages)-1], // the one with the finest nodes
	}
	dst := image.NewRGBA(image.Rect(0, 0, 1280, 800))
	for view, name := range []string{"overlay", "outline", "cutout", "mask", "photo", "blend", "heat", "entropy", "unsure"} {
		for _, zoom := range []float64{0.214, 0.51, 0.99, 1, 8} {
			b.Run(fmt.Sprintf("%s/zoom=%g", name, zoom), func(b *testing.B) {
				scene.Style.View = View(view)
				// Where it can, the frame is centred on the edge between the pear and the apple.
				v := Viewport{X: max(1530-640/zoom, 0), Y: min(2350-400/zoom, 4000-800/zoom), Zoom: zoom}
				Compose(dst, scene, v) // builds the pyramid
				for b.Loop() {
					Compose(dst, scene, v)
				}
			})
		}
	}
}
