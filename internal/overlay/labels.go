package overlay

import (
	"encoding/binary"
	"image"
)

const (
	// reach is how far an edge line extends into a region, in frame pixels.
	reach = 2
	// edgeLevels is the number of foreign pixels within reach at which the
	// line has its full strength. Beside a straight edge there are 10, and one
	// pixel further in 5, so the line fades inwards and has no stairs.
	edgeLevels = 8
	// subsamples, squared, are averaged in an edge pixel of a reduced picture.
	// It is a power of two, so that dividing a spread sum is a shift.
	subsamples = 4
	// run is the number of pixels that are checked for an edge at once.
	run = 8
)

// A paint is how one value of a label picture is drawn: inside its region, and
// at the region's edge.
type paint struct{ fill, edge tint }

// A labelLayer draws a picture of labels, either a mask or marks.
type labelLayer struct {
	src    *image.Gray
	paints [256]paint
	hidden [256]bool // these values are drawn as 0

	xs, ys         []int // as in a grid, but with a margin of reach
	fineXs, fineYs []int // subsamples to a pixel; nil unless reduced
}

// pass draws the layer. The viewport places src in the grid.
func (l *labelLayer) pass(g grid, v Viewport) pass {
	size := l.src.Rect.Size()
	l.xs = samples(v.X, v.Zoom, -reach, len(g.xs)+reach+run, size.X)
	l.ys = samples(v.Y, v.Zoom, -reach, len(g.ys)+reach, size.Y)
	if v.Zoom < 1 {
		l.fineXs = samples(v.X, v.Zoom*subsamples, 0, len(g.xs)*subsamples, size.X)
		l.fineYs = samples(v.Y, v.Zoom*subsamples, 0, len(g.ys)*subsamples, size.Y)
	}
	var shown [256]uint8
	for value := range shown {
		if !l.hidden[value] {
			shown[value] = uint8(value)
		}
	}
	return func(b *band) {
		l.sample(b, &shown)
		for y := b.top; y < b.bottom; y++ {
			l.drawRow(b, y)
		}
	}
}

// sample fills b.values with the value under each pixel of the band and its margin.
func (l *labelLayer) sample(b *band, shown *[256]uint8) {
	ys := l.ys[b.top : b.bottom+2*reach]
	b.values = resize(b.values, len(l.xs)*len(ys))
	for j, y := range ys {
		out, line := b.values[j*len(l.xs):][:len(l.xs)], l.src.Pix[y*l.src.Stride:]
		for i, x := range l.xs {
			out[i] = shown[line[x]]
		}
	}
}

func (l *labelLayer) drawRow(b *band, y int) {
	stride, row := len(l.xs), b.row(y)
	for start := 0; start < len(row); start += run {
		pixels := row[start:min(start+run, len(row))]
		around := b.values[(y-b.top)*stride+start:]
		if !isUniform(around, stride) {
			for i, p := range pixels {
				pixels[i] = l.nearEdge(p, around[i:], start+i, y)
			}
		} else if fill := l.paints[around[0]].fill; fill != untinted {
			for i, p := range pixels {
				pixels[i] = fill.over(p)
			}
		}
	}
}

// isUniform reports whether a run and all within reach of it have one value.
func isUniform(around []uint8, stride int) bool {
	same, differ := uint64(around[0])*0x0101010101010101, uint64(0)
	for j := range 2*reach + 1 {
		line := around[j*stride:][:run+2*reach]
		differ |= (binary.LittleEndian.Uint64(line) ^ same) | (binary.LittleEndian.Uint64(line[2*reach:]) ^ same)
	}
	return differ == 0
}

// nearEdge shades the pixel p at (x, y); around starts reach above and left of it.
func (l *labelLayer) nearEdge(p pixel, around []uint8, x, y int) pixel {
	stride := len(l.xs)
	own, foreign := around[reach*stride+reach], 0
	for j := range 2*reach + 1 {
		for _, v := range around[j*stride:][:2*reach+1] {
			if v != own {
				foreign++
			}
		}
	}
	strength := uint64(min(foreign, edgeLevels) * full / edgeLevels)
	shade := lerp(l.paints[own].fill.over(p).spread(), l.paints[own].edge.over(p).spread(), strength)
	if foreign == 0 || l.fineXs == nil {
		return gather(shade)
	}

	var sum uint64
	for _, fy := range l.fineYs[y*subsamples:][:subsamples] {
		for _, fx := range l.fineXs[x*subsamples:][:subsamples] {
			v := l.src.Pix[fy*l.src.Stride+fx]
			if l.hidden[v] {
				v = 0
			}
			if v == own {
				sum += shade
			} else {
				sum += l.paints[v].edge.over(p).spread()
			}
		}
	}
	return gather(sum / (subsamples * subsamples))
}
