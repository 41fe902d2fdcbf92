package model

import (
	"image"
	_ "image/png"
	"os"
	"testing"

	"golang.org/x/image/draw"

	"github.com/kerf-cut/kerf/internal/model/encoder"
	"github.com/kerf-cut/kerf/internal/model/store"
)

// sample returns the planes of Kerf's sample picture, stretched to size.
func sample(t testing.TB, size image.Point) []float32 {
	file, err := os.Open("../../assets/sample.png")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	picture, _, err := image.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	scaled := image.NewRGBA(image.Rectangle{Max: size})
	draw.BiLinear.Scale(scaled, scaled.Rect, picture, picture.Bounds(), draw.Src, nil)
	var rgb []float32
	for channel := range 3 {
		for i := channel; i < len(scaled.Pix); i += 4 {
			rgb = append(rgb, float32(scaled.Pix[i])/255)
		}
	}
	return rgb
}

// BenchmarkEncoder times one crop. A new process also pays for opening the
// weights and for the first touch of each page, which "first" includes.
func BenchmarkEncoder(b *testing.B) {
	path, err := store.Encoder.Find("")
	if err != nil {
		b.Skip(err)
	}
	rgb := sample(b, image.Pt(224, 224))
	for _, name := range []string{"first", "again"} {
		b.Run(name, func(b *testing.B) {
			var e *encoder.Encoder
			for b.Loop() {
				if e == nil || name == "first" {
					if e, err = encoder.Open(path, encoder.Small); err != nil {
						b.Fatal(err)
					}
				}
				if _, err := e.Encode(b.Context(), rgb, 224, 224); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
