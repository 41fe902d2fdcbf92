package animation

import (
	"cmp"
	"image"
	"image/color"
	"slices"
)

// A shade is one colour of a frame, and the number of pixels that have it.
type shade struct {
	rgb   [3]uint8
	count int
}

// A cell is the shades that share one entry of the palette.
type cell struct {
	shades []shade
	mean   [3]float64
	widest int     // the channel that varies most
	spread float64 // the squared error in that channel
}

func newCell(shades []shade) cell {
	var n float64
	var sum, squares [3]float64
	for _, s := range shades {
		n += float64(s.count)
		for i, v := range s.rgb {
			sum[i] += float64(s.count * int(v))
			squares[i] += float64(s.count) * float64(v) * float64(v)
		}
	}
	c := cell{shades: shades}
	for i := range sum {
		c.mean[i] = sum[i] / n
		if spread := squares[i] - sum[i]*c.mean[i]; len(shades) > 1 && spread > c.spread {
			c.widest, c.spread = i, spread
		}
	}
	return c
}

// split cuts the cell at the mean of its widest channel.
func (c cell) split() (below, above cell) {
	n := 0
	for i, s := range c.shades {
		if float64(s.rgb[c.widest]) < c.mean[c.widest] {
			c.shades[i], c.shades[n] = c.shades[n], s
			n++
		}
	}
	return newCell(c.shades[:n]), newCell(c.shades[n:])
}

// quantise gives an opaque frame a palette of its own, by splitting the cell
// with the largest error until there are 256. A frame is a grey photo under a
// few tints, so that is enough without dithering, which would triple the file.
func quantise(frame *image.RGBA) *image.Paletted {
	place := map[[3]uint8]int{}
	var shades []shade
	for p := range slices.Chunk(frame.Pix, 4) {
		i, ok := place[[3]uint8(p)]
		if !ok {
			i = len(shades)
			place[[3]uint8(p)], shades = i, append(shades, shade{rgb: [3]uint8(p)})
		}
		shades[i].count++
	}

	cells := []cell{newCell(shades)}
	for len(cells) < 256 {
		slices.SortStableFunc(cells, func(a, b cell) int { return cmp.Compare(b.spread, a.spread) })
		if cells[0].spread == 0 {
			break
		}
		below, above := cells[0].split()
		cells[0] = below
		cells = append(cells, above)
	}

	out := image.NewPaletted(frame.Rect, nil)
	for index, c := range cells {
		out.Palette = append(out.Palette, color.RGBA{uint8(c.mean[0] + 0.5), uint8(c.mean[1] + 0.5), uint8(c.mean[2] + 0.5), 255})
		for _, s := range c.shades {
			place[s.rgb] = index
		}
	}
	for i := range out.Pix {
		out.Pix[i] = uint8(place[[3]uint8(frame.Pix[4*i:])])
	}
	return out
}
