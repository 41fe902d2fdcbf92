// Render draws icon.png and sample.png into the current folder.
package main

import (
	"flag"
	"image"
	"image/png"
	"io"
	"log"

	"github.com/kerf-cut/kerf/internal/files"
)

func main() {
	width := flag.Int("width", 960, "width of the sample picture")
	rays := flag.Int("rays", 64, "rays for each pixel of the sample picture")
	flag.Parse()
	save("icon.png", drawIcon(256))
	save("sample.png", stillLife().photograph(*width, *width*2/3, *rays))
}

func save(path string, picture image.Image) {
	encoder := png.Encoder{CompressionLevel: png.BestCompression}
	if err := files.Write(path, func(w io.Writer) error { return encoder.Encode(w, picture) }); err != nil {
		log.Fatal(err)
	}
}
