package cli

import (
	"image"
	"image/jpeg"
	"io"
	"path/filepath"
	"testing"

	"golang.org/x/image/draw"

	"github.com/kerf-cut/kerf/assets"
	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/maskimage"
)

// BenchmarkLargeJPEG sets a whole segment command on 24 megapixels beside the
// part that any tool must do: decoding the picture and writing a mask.
func BenchmarkLargeJPEG(b *testing.B) {
	must := func(err error) {
		if err != nil {
			b.Fatal(err)
		}
	}
	photo, out := filepath.Join(b.TempDir(), "photo.jpg"), filepath.Join(b.TempDir(), "mask.png")
	sample, large := assets.Sample(), image.NewRGBA(image.Rect(0, 0, 6000, 4000))
	draw.ApproxBiLinear.Scale(large, large.Rect, sample, sample.Rect, draw.Src, nil)
	must(files.Write(photo, func(w io.Writer) error { return jpeg.Encode(w, large, &jpeg.Options{Quality: 90}) }))

	b.Run("segment", func(b *testing.B) {
		for b.Loop() {
			e := &console.Env{Ctx: b.Context(), Stdout: io.Discard, Stderr: io.Discard}
			if code := run(e, []string{"segment", photo, "--box", "1560,220,5060,2560", "-o", out}); code != exitOK {
				b.Fatal("exit code ", code)
			}
		}
	})
	b.Run("decode-and-write", func(b *testing.B) {
		for b.Loop() {
			img, err := imagefile.Load(photo)
			must(err)
			must(files.Write(out, func(w io.Writer) error { return maskimage.EncodeIndexed(w, image.NewGray(img.Rect), nil) }))
		}
	})
}
