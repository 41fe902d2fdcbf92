package segment

import (
	"fmt"
	"image"
	"math/rand/v2"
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

// BenchmarkObject solves a new box each time, at 0.24 and 24 megapixels.
func BenchmarkObject(b *testing.B) {
	for _, width := range []int{600, 6000} {
		img, _ := sample(width, 0)
		for _, side := range []int{30, 150} {
			b.Run(fmt.Sprintf("width=%d/box=%d", width, side), func(b *testing.B) {
				p, i := NewPicture(img), 0
				b.ReportAllocs()
				for b.Loop() {
					i++
					mustObject(b, p, Object{Box: image.Rect(0, 0, side, side).Add(image.Pt(width/2+i%50, width/6))})
				}
			})
		}
	}
}

// BenchmarkSettle settles 200 overlapping objects, and then those around one.
func BenchmarkSettle(b *testing.B) {
	img, _ := sample(900, 0)
	p, claims := NewPicture(img), crowd(rand.New(rand.NewPCG(1, 2)), 200, img.Rect.Size())
	for _, near := range []image.Rectangle{img.Rect, claims[0].Rect} {
		b.Run(fmt.Sprint("all=", near == img.Rect), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				mustSettle(b, p, make([]Object, len(claims)), claims, near)
			}
		})
	}
}
