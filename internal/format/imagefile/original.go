package imagefile

import (
	"image"
	"image/color"
	"os"
	"slices"

	"github.com/kerf-cut/kerf/internal/format/imagefile/profile"
)

// Original is a picture in its own colour space, which may be wider than sRGB.
type Original struct {
	Pixels  *image.NRGBA
	Profile []byte // ICC; nil for sRGB
	toSRGB  *profile.Transform
}

// LoadOriginal returns what Load converted to sRGB to give shown, by reading the
// file again. Where there was no conversion, or the file does not give shown now,
// the original is shown itself.
func LoadOriginal(path string, shown *image.NRGBA) Original {
	same := Original{Pixels: shown}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return same
	}
	s, err := OpenStack(path)
	if err != nil {
		return same
	}
	defer s.Close()
	h, err := s.header(View{})
	if err != nil || profile.Space(h.Profile) != profile.RGB {
		return same
	}
	if t, _ := profile.New(h.Profile); t == nil {
		return same
	}
	f, _, err := s.decode(View{})
	if err != nil {
		return same
	}
	own, toSRGB, err := f.render(View{})
	if err != nil || toSRGB == nil || own.Pixels.Rect != shown.Rect {
		return same
	}
	row := make([]byte, shown.Stride)
	for at := 0; at < len(shown.Pix); at += len(row) {
		copy(row, own.Pixels.Pix[at:])
		if toSRGB.Apply(row); !slices.Equal(row, shown.Pix[at:at+len(row)]) {
			return same
		}
	}
	return Original{own.Pixels, f.Profile, toSRGB}
}

// Colour returns an sRGB colour in the picture's own space.
func (o Original) Colour(c color.NRGBA) color.NRGBA {
	if o.toSRGB == nil {
		return c
	}
	own := o.toSRGB.FromSRGB([3]uint8{c.R, c.G, c.B})
	return color.NRGBA{own[0], own[1], own[2], c.A}
}
