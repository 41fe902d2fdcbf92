package assets_test

import (
	"bytes"
	"fmt"
	"image/png"

	"github.com/kerf-cut/kerf/assets"
)

func ExampleSample() {
	picture := assets.Sample()
	fmt.Println(picture.Bounds(), picture.Opaque())
	// Output: (0,0)-(960,640) true
}

func ExampleIcon() {
	header, err := png.DecodeConfig(bytes.NewReader(assets.Icon()))
	fmt.Println(header.Width, header.Height, err)
	// Output: 256 256 <nil>
}
