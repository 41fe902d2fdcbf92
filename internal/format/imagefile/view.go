package imagefile

import (
	"fmt"
	"image"

	"github.com/kerf-cut/kerf/internal/annotation/scale"
	"github.com/kerf-cut/kerf/internal/format/imagefile/profile"
	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
	"github.com/kerf-cut/kerf/internal/parallel"
)

// Range is a display range: the samples that become black and white.
type Range = raster.Range

// View chooses what is shown of a file that holds more than a screen can show.
// The zero View leaves each choice to Kerf.
type View struct {
	Page  int // from 1
	Place     // in place of a page
	// Channels count from 1. One is shown as grey; two or three as red, green and blue.
	Channels []int
	Ranges   []Range // one for all channels, or one for each
}

// Shown is a picture as it is meant to be shown.
type Shown struct {
	Pixels *image.NRGBA // upright and in sRGB, with its origin at 0,0 and no gap between rows
	Ranges []Range      // those used; nil for an ordinary 8-bit picture
	Scale  scale.Scale
	// Page is the one that is shown, from 1, of so many Pages.
	Page, Pages int
	Layout      Layout // of the file
	Warnings    []string
}

// Show applies a view's channels and ranges, and the colour profile. It may reuse
// the memory of f.Image, as Picture does.
func (f *File) Show(v View) (*Shown, error) {
	shown, toSRGB, err := f.render(v)
	if err == nil && toSRGB != nil {
		applyProfile(shown.Pixels, toSRGB)
	}
	return shown, err
}

// render leaves an RGB picture in its own colour space, and returns the way from
// there to sRGB, or nil if it is there already.
func (f *File) render(v View) (*Shown, *profile.Transform, error) {
	shown := &Shown{Scale: f.Scale, Page: f.Page}
	transform := f.transform(v)
	r := raster.Of(f.Image)
	_, measured := f.Image.(*raster.Raster)
	if chosen := v.Channels != nil || v.Ranges != nil; r == nil && chosen {
		f.Image, f.Orientation = f.Picture(), 0
		r = raster.Of(f.Image)
	} else if r == nil || !chosen && !measured && r.Width == 1 && r.Model != raster.CMYK {
		shown.Pixels, shown.Warnings = f.Picture(), f.Warnings
		return shown, transform, nil
	}
	display, err := r.Display(v.Channels, v.Ranges)
	if err != nil {
		return nil, nil, err
	}
	if v.Channels == nil {
		f.warnOfChannels(len(display.Ranges), r.Channels())
	}
	if r.Model == raster.CMYK && transform != nil {
		display.Ink, transform = transform.Ink, nil
	}
	shown.Pixels, shown.Ranges, shown.Warnings = f.convert(display.Row), display.Ranges, f.Warnings
	return shown, transform, nil
}

// transform returns nil unless the file has a profile that applies to the view and
// changes its colours. Grey levels are left alone: they are often measurements.
func (f *File) transform(v View) *profile.Transform {
	space := profile.RGB
	if r := raster.Of(f.Image); r != nil && r.Model == raster.CMYK {
		space = profile.CMYK
	} else if r != nil && r.Model == raster.Channels {
		return nil
	}
	if v.Channels != nil || profile.Space(f.Profile) != space {
		return nil
	}
	t, err := profile.New(f.Profile)
	if err != nil {
		f.warn(fmt.Sprintf("its colour profile cannot be read (%v), so colours may be off", err))
	}
	return t
}

func applyProfile(img *image.NRGBA, t *profile.Transform) {
	parallel.For(img.Rect.Dy(), bandRows, func(lo, hi int) { t.Apply(img.Pix[lo*img.Stride : hi*img.Stride]) })
}
