package raster

import (
	"fmt"
	"image"
	"image/color"
	"slices"

	"github.com/kerf-cut/kerf/internal/parallel"
)

// Display maps a raster to 8-bit colour.
type Display struct {
	// Ranges has the display range of each channel that is shown.
	Ranges []Range
	// Ink gives the colour of CMYK samples. It starts as the naive conversion.
	Ink func(c, m, y, k uint8) (r, g, b uint8)

	raster *Raster
	bands  []int
}

// Display shows one channel as grey, or two or three as red, green and blue.
// Channels count from 1; none means the picture's colours, or its first three
// channels. There is one range for all or one for each, or none to have them chosen.
func (r *Raster) Display(channels []int, ranges []Range) (*Display, error) {
	d := &Display{raster: r, Ink: color.CMYKToRGB}
	own := len(channels) == 0
	if own {
		channels = []int{1, 2, 3}[:min(3, r.Channels())]
	}
	if err := CheckChannels(channels, r.Channels()); err != nil {
		return nil, err
	}
	for _, c := range channels {
		d.bands = append(d.bands, r.Band(c))
	}
	if own && r.Model == CMYK {
		d.bands = append(d.bands, 3)
	}
	switch n := len(d.bands); {
	case len(ranges) == 1:
		d.Ranges = slices.Repeat(ranges, n)
	case len(ranges) == n:
		d.Ranges = ranges
	case len(ranges) > 0:
		return nil, fmt.Errorf("there are %d display ranges for %d of the picture's channels: give one, or one for each", len(ranges), n)
	case own && r.Model == CMYK:
		d.Ranges = slices.Repeat([]Range{{0, max(r.Full, 1)}}, n)
	case own && r.Model == RGB:
		d.Ranges = slices.Repeat([]Range{r.levels(d.bands)}, n)
	default:
		for _, band := range d.bands {
			d.Ranges = append(d.Ranges, r.levels([]int{band}))
		}
	}
	return d, nil
}

// CheckChannels returns an error unless the channels can be shown, of a picture
// that has so many.
func CheckChannels(channels []int, have int) error {
	if len(channels) > 3 {
		return fmt.Errorf("%d channels cannot be shown at once: choose up to three", len(channels))
	}
	for _, c := range channels {
		if c < 1 || c > have {
			return fmt.Errorf("there is no channel %d: the picture has %d", c, have)
		}
	}
	return nil
}

// Row writes row y as non-premultiplied RGBA to out, which may be the row's own
// memory. Gaps are black.
func (d *Display) Row(out []byte, y int) {
	r, dst := d.raster, make([]byte, len(out))
	defer copy(out, dst)
	buffer := make([]float64, 2*r.Size.X)
	row, alpha := buffer[:r.Size.X], buffer[r.Size.X:]
	r.opacity(alpha, y)
	for i, band := range d.bands {
		r.colour(row, alpha, y, band)
		black, white := d.Ranges[i].Black, d.Ranges[i].White
		if r.Negative {
			black, white = white, black
		}
		gain := 255 / (white - black)
		for x, v := range row {
			if level := (v - black) * gain; level >= 255 {
				dst[4*x+i] = 255
			} else if level > 0 {
				dst[4*x+i] = uint8(level + 0.5)
			}
		}
	}
	for x, a := range alpha {
		p := dst[4*x:][:4]
		switch len(d.bands) {
		case 1:
			p[1], p[2] = p[0], p[0]
		case 4:
			p[0], p[1], p[2] = d.Ink(p[0], p[1], p[2], p[3])
		}
		if p[3] = uint8(255*a + 0.5); p[3] == 0 {
			clear(p)
		}
	}
}

// Image returns all the rows.
func (d *Display) Image() *image.NRGBA {
	out := image.NewNRGBA(d.raster.Bounds())
	parallel.For(out.Rect.Dy(), bandRows, func(lo, hi int) {
		for y := lo; y < hi; y++ {
			d.Row(out.Pix[y*out.Stride:][:out.Stride], y)
		}
	})
	return out
}
