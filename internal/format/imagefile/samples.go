package imagefile

import (
	"image"

	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
	"github.com/kerf-cut/kerf/internal/format/imagefile/tiff"
)

// Samples returns all channels of a page, from 0, upright and as they were measured.
func (s *Stack) Samples(page int) (*raster.Raster, error) {
	h, err := s.header(View{Page: page + 1})
	if err != nil {
		return nil, s.named(err)
	}
	err = s.codec.guard(func() (err error) {
		if !h.merged {
			h.Image, err = h.decode()
			return err
		}
		channels := make([]int, s.tiff.SeriesOf(page).Channels)
		for i := range channels {
			channels[i] = i + 1
		}
		pages, err := channelPages(channels, func(channel int) (*tiff.Page, error) { return s.tiff.Page(page, channel) })
		if err == nil {
			h.Image, err = tiff.Merge(pages)
		}
		return err
	})
	if err != nil {
		return nil, s.named(err)
	}
	r := raster.Of(h.Image)
	if r == nil {
		return raster.Of(h.Picture()), nil
	} else if h.Orientation.upright() {
		return r, nil
	}
	turned, width := *r, r.Bands*r.Width
	size, origin, dx, dy := h.Orientation.layout(r.Size)
	turned.Size, turned.Pix = size, make([]byte, len(r.Pix))
	for i := range r.Size.X * r.Size.Y {
		at := image.Pt(i%r.Size.X, i/r.Size.X)
		copy(turned.Pix[(origin+at.X*dx+at.Y*dy)*width:], r.Pix[i*width:][:width])
	}
	return &turned, nil
}
