package format

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"io"
	"path/filepath"
	"testing"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/imagefile/profile"
)

func TestCutoutKeepsColoursOutsideSRGB(t *testing.T) {
	green, sand := color.NRGBA{0, 255, 0, 255}, color.NRGBA{240, 200, 150, 255}
	dir, p3 := t.TempDir(), imagefile.Original{Profile: profile.ForPrimaries(12)}
	photo := image.NewPaletted(image.Rect(0, 0, 40, 20), color.Palette{color.Black, green})
	for i := range photo.Pix {
		photo.Pix[i] = uint8(i % 40 / 20)
	}
	item := annotation.Item{PicturePath: filepath.Join(dir, "photo.png"), Mask: &image.Gray{Pix: photo.Pix, Stride: 40, Rect: photo.Rect}}
	err := files.Write(item.PicturePath, func(w io.Writer) error { return png.Encode(p3.TagPNG(w), photo) })
	if err == nil {
		item.Picture, err = imagefile.Load(item.PicturePath)
	}
	path := filepath.Join(dir, "cutout.png")
	if err == nil {
		_, err = Write(t.Context(), path, Cutout, item, Options{Background: &sand})
	}
	if err != nil {
		t.Fatal(err)
	}
	f, err := imagefile.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	if got := f.Picture().NRGBAAt(35, 9); got != green || !bytes.Equal(f.Profile, p3.Profile) {
		t.Errorf("the object is %v, with a profile of %d bytes", got, len(f.Profile))
	}
	shown, _ := imagefile.Load(path)
	if got := shown.NRGBAAt(3, 9); got.R < sand.R-1 || got.R > sand.R+1 || got.B < sand.B-1 || got.B > sand.B+1 {
		t.Errorf("the background shows as %v", got)
	}
}
