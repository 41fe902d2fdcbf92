package learn_test

import (
	"context"
	"fmt"
	"image"
	"image/draw"
	"log"

	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/segment/learn"
)

func Example() {
	// Twelve white tiles on black, of which two are marked.
	img := image.NewGray(image.Rect(0, 0, 160, 120))
	var marked []*image.Alpha
	for i := range 12 {
		tile := image.Rect(12, 12, 28, 28).Add(image.Pt(i%4*40, i/4*40))
		if draw.Draw(img, tile, image.White, image.Point{}, draw.Src); i%6 == 0 {
			marked = append(marked, image.NewAlpha(tile))
			draw.Draw(marked[i/6], tile, image.Opaque, image.Point{}, draw.Src)
		}
	}

	ctx, picture := context.Background(), learn.NewPicture(segment.NewPicture(img))
	example := learn.Example{Picture: picture, Labels: []learn.Label{{Mask: marked[0]}, {Mask: marked[1]}}}
	classifier, err := learn.Train(ctx, []learn.Class{{Name: "tile"}}, []learn.Example{example}, learn.Options{})
	if err != nil {
		log.Fatal(err)
	}
	finds, err := classifier.Suggest(ctx, picture, marked, learn.UsualDoubt, learn.Options{})
	fmt.Println(len(finds), err)
	// Output: 10 <nil>
}
