package matte

import (
	"image"

	"github.com/kerf-cut/kerf/internal/parallel"
)

const (
	bandRows = 16 // how many rows a core takes at a time
	// noise is the squared distance in RGB below which F and B are too alike for one
	// pixel's colour to overrule the α that was solved for.
	noise = 30 * 30
)

// grid divides the part of a photo that matters into square cells, which are the
// pixels of a problem.
type grid struct {
	region       image.Rectangle
	factor, w, h int
}

func newGrid(region image.Rectangle, factor int) grid {
	return grid{region, factor, (region.Dx() + factor - 1) / factor, (region.Dy() + factor - 1) / factor}
}

// each visits the cells, on all cores.
func (g grid) each(visit func(i int, cell image.Rectangle)) {
	parallel.For(g.h, bandRows, func(lo, hi int) {
		for y := lo; y < hi; y++ {
			for x := range g.w {
				corner := g.region.Min.Add(image.Pt(x, y).Mul(g.factor))
				end := image.Pt(min(corner.X+g.factor, g.region.Max.X), min(corner.Y+g.factor, g.region.Max.Y))
				visit(y*g.w+x, image.Rectangle{corner, end})
			}
		}
	})
}

// shrink gives each cell a value, from the sum, number and extremes of its pixels.
func (g grid) shrink(plane *image.Gray, value func(sum, n int, least, most uint8) uint8) []byte {
	out := make([]byte, g.w*g.h)
	g.each(func(i int, cell image.Rectangle) {
		sum, least, most := 0, uint8(255), uint8(0)
		for y := cell.Min.Y; y < cell.Max.Y; y++ {
			for _, v := range plane.Pix[y*plane.Stride:][cell.Min.X:cell.Max.X] {
				sum, least, most = sum+int(v), min(least, v), max(most, v)
			}
		}
		out[i] = value(sum, cell.Dx()*cell.Dy(), least, most)
	})
	return out
}

func (g grid) shrinkPhoto(photo *image.NRGBA) []byte {
	out := make([]byte, 4*g.w*g.h)
	g.each(func(i int, cell image.Rectangle) {
		var sum colour
		for y := cell.Min.Y; y < cell.Max.Y; y++ {
			for x := cell.Min.X; x < cell.Max.X; x++ {
				sum = sum.plus(1, colourAt(photo.Pix[y*photo.Stride:], x))
			}
		}
		sum.times(1 / float32(cell.Dx()*cell.Dy())).put(out[4*i:])
	})
	return out
}

// render makes the cut-out from a solved problem. limits gives the range of a
// pixel's alpha, and what it is far from any unknown cell, or Unknown for the cell's.
func (g grid) render(photo *image.NRGBA, p *problem, limits func(i int) (low, high, usual uint8)) *image.NRGBA {
	out := image.NewNRGBA(photo.Rect)
	g.each(func(c int, cell image.Rectangle) {
		for y := cell.Min.Y; y < cell.Max.Y; y++ {
			for x := cell.Min.X; x < cell.Max.X; x++ {
				i := y*photo.Rect.Dx() + x
				low, high, alpha := limits(i)
				front := colourAt(photo.Pix, i)
				if p.slot[c] != 0 && low < high {
					m := p.mixes[p.slot[c]-1]
					if g.factor > 1 {
						m = g.refine(p, x, y, front)
					}
					alpha, front = min(max(toByte(255*m.alpha), low), high), m.frontOf(front)
				} else if alpha == Unknown {
					alpha = p.trimap[c]
				}
				if alpha = uint8((int(alpha)*int(photo.Pix[4*i+3]) + 127) / 255); alpha != 0 {
					front.put(out.Pix[4*i:])
					out.Pix[4*i+3] = alpha
				}
			}
		}
	})
	return out
}

// refine interpolates the four cells around a pixel of an unknown cell, and lets
// the pixel's own colour correct α.
func (g grid) refine(p *problem, x, y int, seen colour) mix {
	place := func(v, cells int) (first, second int, share float32) {
		at := clamp((float32(v)+0.5)/float32(g.factor)-0.5, 0, float32(cells-1))
		return int(at), min(int(at)+1, cells-1), at - float32(int(at))
	}
	left, right, u := place(x-g.region.Min.X, g.w)
	top, bottom, v := place(y-g.region.Min.Y, g.h)
	weights := [4]float32{(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v}
	var sum mix
	var fronts, backs float32
	for k, c := range [4]int{top*g.w + left, top*g.w + right, bottom*g.w + left, bottom*g.w + right} {
		m, w := p.mixAt(int32(c)), weights[k]
		sum.alpha += w * m.alpha
		if p.trimap[c] != Background {
			sum.front, fronts = sum.front.plus(w, m.front), fronts+w
		}
		if p.trimap[c] != Foreground {
			sum.back, backs = sum.back.plus(w, m.back), backs+w
		}
	}
	m := mix{front: sum.front.times(1 / fronts), back: sum.back.times(1 / backs)}
	m.alpha, _ = share(seen, m.front, m.back, sum.alpha, noise)
	// A strand one pixel wide makes up no more than this of a cell. The rest is texture.
	spread := float32(g.factor)
	m.alpha = clamp(m.alpha, 1-spread*(1-sum.alpha), spread*sum.alpha)
	return m
}
