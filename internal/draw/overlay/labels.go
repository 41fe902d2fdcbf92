package overlay

import (
	"encoding/binary"
	"image"
	"slices"
)

const (
	// reach is how far an edge line extends into a region, in frame pixels.
	reach = 2
	// run is the number of pixels that are checked for an edge at once.
	run = 8
)

// A paint is how one value of a label picture is drawn: inside its region, and
// at the region's edge.
type paint struct {
	fill, edge tint
	dashed     bool // the edge alternates with white
}

// A labelLayer draws a picture of labels, either a mask or marks.
type labelLayer struct {
	src    *image.Gray
	paints [256]paint
	hidden [256]bool // these values are drawn as 0
	hides  bool      // whether any is

	xs, ys         []int // as in a grid, but with a margin of reach
	fineXs, fineYs []int // subsamples to a pixel; nil unless reduced
}

// pass draws the layer. The viewport places src in the grid.
func (l *labelLayer) pass(g grid, v Viewport) pass {
	size := l.src.Rect.Size()
	l.xs = samples(v.X, v.Zoom, -reach, len(g.xs)+reach+2*run, size.X)
	l.ys = samples(v.Y, v.Zoom, -reach, len(g.ys)+reach, size.Y)
	if v.Zoom < 1 {
		l.fineXs = samples(v.X, v.Zoom*subsamples, 0, len(g.xs)*subsamples, size.X)
		l.fineYs = samples(v.Y, v.Zoom*subsamples, 0, len(g.ys)*subsamples, size.Y)
	}
	l.hides = slices.Contains(l.hidden[:], true)
	return func(b *band) {
		l.sample(b)
		for y := b.top; y < b.bottom; y++ {
			l.drawRow(b, y)
		}
	}
}

// mixed, in band.runs, stands for a run with more than one value in or beside it.
const mixed = 256

// sample fills b.values with the value under each pixel of the band and its
// margin, and b.runs with the one value of each run there, or mixed.
func (l *labelLayer) sample(b *band) {
	ys, runs := l.ys[b.top:b.bottom+2*reach], (b.width+run-1)/run
	b.values, b.runs = resize(b.values, len(l.xs)*len(ys)), resize(b.runs, runs*len(ys))
	for j, y := range ys {
		values := b.values[j*len(l.xs):][:len(l.xs)]
		pick(values, l.src.Pix[y*l.src.Stride:], l.xs)
		if l.hides {
			for i, v := range values {
				values[i] = l.shown(v)
			}
		}
		summarise(b.runs[j*runs:][:runs], values)
	}
}

func (l *labelLayer) shown(value uint8) uint8 {
	if l.hidden[value] {
		return 0
	}
	return value
}

// pick sets out[i] to line[xs[i]].
func pick(out, line []uint8, xs []int) {
	for ; len(xs) >= 4 && len(out) >= 4; xs, out = xs[4:], out[4:] {
		out[0], out[1], out[2], out[3] = line[xs[0]], line[xs[1]], line[xs[2]], line[xs[3]]
	}
	for i, x := range xs {
		out[i] = line[x]
	}
}

func summarise(runs []uint32, values []uint8) {
	for i := range runs {
		around := (*[run + 2*reach]uint8)(values[i*run:])
		runs[i] = uint32(around[0])
		if same := uint64(around[0]) * eachByte; binary.LittleEndian.Uint64(around[:]) != same || binary.LittleEndian.Uint64(around[2*reach:]) != same {
			runs[i] = mixed
		}
	}
}

func (l *labelLayer) drawRow(b *band, y int) {
	row, n := b.row(y), (b.width+run-1)/run
	runs := func(dy int) []uint32 { return b.runs[(y-b.top+reach+dy)*n:][:n] }
	up2, up1, down1, down2 := runs(-2), runs(-1), runs(1), runs(2)
	for i, v := range runs(0) {
		uniform := v < mixed && (v^up2[i])|(v^up1[i])|(v^down1[i])|(v^down2[i]) == 0
		if uniform && l.paints[v].fill == untinted {
			continue
		}
		pixels := row[i*run : min((i+1)*run, len(row))]
		if uniform {
			l.paints[v].fill.overAll(pixels)
			continue
		}
		around := b.values[(y-b.top)*len(l.xs)+i*run:]
		for x, p := range pixels {
			pixels[x] = l.nearEdge(p, around[x:], i*run+x, y)
		}
	}
}
