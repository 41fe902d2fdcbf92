package imagegraph_test

import (
	"context"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"log"

	"github.com/kerf-cut/kerf/imagegraph"
	"github.com/kerf-cut/kerf/solver"
)

func Example() {
	img := image.NewNRGBA(image.Rect(0, 0, 30, 20))
	draw.Draw(img, image.Rect(0, 0, 10, 20), image.White, image.Point{}, draw.Src)

	regions := imagegraph.NewRegions(img, 2, image.Rectangle{})
	for _, r := range regions.Nodes {
		fmt.Println(r.Area, "pixels of", r.RGB)
	}
	fmt.Println("border length:", regions.Borders[0].Length)
	// Output:
	// 200 pixels of [255 255 255]
	// 400 pixels of [0 0 0]
	// border length: 20
}

// One seed on either side finds the edge between white and black.
func ExampleSeeded() {
	img := image.NewGray(image.Rect(0, 0, 8, 3))
	draw.Draw(img, image.Rect(0, 0, 3, 3), image.White, image.Point{}, draw.Src)
	seeds := image.NewGray(img.Rect)
	seeds.SetGray(0, 1, color.Gray{Y: 1})
	seeds.SetGray(7, 1, color.Gray{Y: 2})

	g, sets, err := imagegraph.Seeded(img, seeds)
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.CutSets(context.Background(), g, sets, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("top row:", result.Part[:8])
	// Output: top row: [0 0 0 1 1 1 1 1]
}
