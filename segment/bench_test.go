package segment

import (
	"fmt"
	"image"
	"testing"

	"golang.org/x/image/draw"

	"github.com/kerf-cut/kerf/assets"
)

// sample returns the sample picture at the given width, with marks for the
// background and for some of its objects.
func sample(width, labels int) (*image.NRGBA, Marks) {
	src := assets.Sample()
	img := image.NewNRGBA(image.Rect(0, 0, width, width*2/3))
	draw.BiLinear.Scale(img, img.Rect, src, src.Rect, draw.Src, nil)
	var m Marks
	for label, p := range samplePoints[:labels] {
		p = p.Mul(width).Div(src.Rect.Dx())
		m.Strokes = append(m.Strokes, Stroke{Label: uint8(label), Radius: float64(width) / 200, Points: []image.Point{p, p.Add(image.Pt(width/40, 0))}})
	}
	return img, m
}

var samplePoints = []image.Point{{80, 80}, {520, 270}, {150, 330}, {310, 420}, {550, 480}, {770, 390}, {380, 590}, {880, 600}}

func benchmarkSolves(b *testing.B, picture func() *Picture, m Marks, o Options) {
	b.ReportAllocs()
	for b.Loop() {
		if _, err := picture().Segment(b.Context(), m, o); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkNewStroke solves a picture whose graphs are already built.
func BenchmarkNewStroke(b *testing.B) {
	for _, width := range []int{680, 6000} {
		for _, labels := range []int{2, 8} {
			b.Run(fmt.Sprintf("width=%d/labels=%d", width, labels), func(b *testing.B) {
				img, m := sample(width, labels)
				p := NewPicture(img)
				p.graph(img.Rect, img.Rect)
				benchmarkSolves(b, func() *Picture { return p }, m, Options{})
			})
		}
	}
}

// BenchmarkFirstSolve includes building the graphs, at 0.24, 2.4 and 24 megapixels.
func BenchmarkFirstSolve(b *testing.B) {
	for _, width := range []int{600, 1897, 6000} {
		b.Run(fmt.Sprint("width=", width), func(b *testing.B) {
			img, m := sample(width, 2)
			benchmarkSolves(b, func() *Picture { return NewPicture(img) }, m, Options{})
		})
	}
}

// BenchmarkPaperBox is the paper's case, a box of 150×160 pixels.
func BenchmarkPaperBox(b *testing.B) {
	img, _ := sample(400, 0)
	for _, flat := range []bool{false, true} {
		b.Run(fmt.Sprint("flat=", flat), func(b *testing.B) {
			benchmarkSolves(b, func() *Picture { return NewPicture(img) }, Marks{Box: box(145, 15, 295, 175)}, Options{Flat: flat})
		})
	}
}
