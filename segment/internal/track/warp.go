package track

import (
	"image"

	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
	"github.com/kerf-cut/kerf/segment/internal/track/flow"
)

const softShare = 0.3 // of the regions' p in what is moved; the rest is the pixels' mask

// Soft is the soft assignments of one cut.
type Soft struct {
	Window       image.Rectangle
	Shift, Width int
	Region       []int32 // by pixel of the window, halved Shift times
	Labels       []uint8
	P            []float32
}

func newSoft(s *seeds.Seeds, p []float32) Soft {
	return Soft{s.Window, s.Shift(), s.Size.X, s.Regions.Of, s.Labels, p}
}

// past is the labels of a frame that is done.
type past struct {
	mask *image.Gray
	soft []Soft
}

// add adds p at a point to a row, given each label's column.
func (b past) add(p []float32, column *[256]uint8, x, y float32) {
	at, hard := image.Pt(int(x), int(y)), float32(1)
	for i := range b.soft {
		if s := &b.soft[i]; at.In(s.Window) {
			at, hard = at.Sub(s.Window.Min), 1-softShare
			region := int(s.Region[at.Y>>s.Shift*s.Width+at.X>>s.Shift])
			for j, q := range s.P[region*len(s.Labels):][:len(s.Labels)] {
				p[column[s.Labels[j]]] += softShare * q
			}
			break
		}
	}
	size := b.mask.Rect.Max
	x, y = min(max(x-0.5, 0), float32(size.X-1)), min(max(y-0.5, 0), float32(size.Y-1))
	left, top := int(x), int(y)
	right, s, t := min(left+1, size.X-1), x-float32(left), y-float32(top)
	above, below := b.mask.Pix[top*b.mask.Stride:], b.mask.Pix[min(top+1, size.Y-1)*b.mask.Stride:]
	p[column[above[left]]] += hard * (1 - s) * (1 - t)
	p[column[above[right]]] += hard * s * (1 - t)
	p[column[below[left]]] += hard * (1 - s) * t
	p[column[below[right]]] += hard * s * t
}

// A warp is another frame's labels, moved onto a view's grid.
type warp struct {
	p          [][]float32 // by column
	trust, gap []float32
	dx, dy     []float32
}

func (v *view) warp(before past, back *flow.Field) warp {
	plane := func() []float32 { return make([]float32, len(v.region)) }
	w := warp{trust: plane(), gap: plane(), dx: plane(), dy: plane()}
	for range v.K {
		w.p = append(w.p, plane())
	}
	var column [256]uint8
	for j, label := range v.Labels {
		column[label] = uint8(j)
	}
	parallel.For(len(v.region), 4096, func(lo, hi int) {
		p := make([]float32, v.K)
		for cell := lo; cell < hi; cell++ {
			x, y := v.centre(cell)
			m := back.At(x, y)
			clear(p)
			before.add(p, &column, x+m.DX, y+m.DY)
			for j, q := range p {
				w.p[j][cell] = q
			}
			w.trust[cell], w.gap[cell], w.dx[cell], w.dy[cell] = m.Trust, m.Gap, m.DX, m.DY
		}
	})
	return w
}
