package imagegraph_test

import (
	"fmt"
	"image"
	"image/draw"

	"github.com/kerf-cut/kerf/imagegraph"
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
