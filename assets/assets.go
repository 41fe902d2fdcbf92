// Package assets holds the app's icon and sample picture. Both are drawn by
// the program in internal/render, which go generate runs.
package assets

import (
	"bytes"
	_ "embed"
	"image"
	"image/draw"
	"image/png"
)

//go:generate go run ./internal/render

var (
	//go:embed icon.png
	icon []byte
	//go:embed sample.png
	sample []byte
)

// Icon returns the icon as a PNG file of 256×256 pixels.
func Icon() []byte { return bytes.Clone(icon) }

// SamplePNG returns the sample picture, a still life, as a PNG file.
func SamplePNG() []byte { return bytes.Clone(sample) }

// Sample returns a new copy of the sample picture.
func Sample() *image.NRGBA {
	decoded, err := png.Decode(bytes.NewReader(sample))
	if err != nil {
		panic("assets: the embedded sample is damaged: " + err.Error())
	}
	picture := image.NewNRGBA(decoded.Bounds())
	// The sample is opaque, so draw's fast path for RGBA gives the same bytes.
	draw.Draw((*image.RGBA)(picture), picture.Rect, decoded, image.Point{}, draw.Src)
	return picture
}
