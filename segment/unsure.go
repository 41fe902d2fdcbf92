package segment

import (
	"image"
	"slices"
	"sync"
)

// Unsure says how late a pixel's label hardened, from 0 for at once to 1 for
// never. The highest values are the best places for another stroke.
func (r *Result) Unsure(x, y int) float32 {
	d := r.doubt
	if d == nil || !image.Pt(x, y).In(d.window) {
		return 0
	}
	d.once.Do(d.measure)
	x, y = x-d.window.Min.X, y-d.window.Min.Y
	late := d.late[d.regionAt(x, y, 0)]
	// The pixels by the boundary are annealed again, and so harden last of all.
	edge := d.stages[d.Stages]
	if i := edge.band.Index(x>>edge.level, y>>edge.level); i >= 0 && !d.Flat {
		late += unsureEdge + unsureSoft*(1-slices.Max(edge.p[i*d.k:][:d.k]))
	}
	return min(late/2, 1)
}

// doubt is measured on first use, since most callers want only the mask.
type doubt struct {
	*solve
	once sync.Once
	late []float32 // by region
}

func (d *doubt) measure() {
	d.late = make([]float32, len(d.area))
	stages := d.stages[1:d.Stages]
	for i, r := range d.regions.Nodes {
		p := func(s *Stage) []float32 {
			if s.band == nil {
				return s.p[i*d.k:][:d.k]
			}
			return s.At(d.window.Min.X+int(r.X)<<d.shift(), d.window.Min.Y+int(r.Y)<<d.shift())
		}
		final := likeliest(p(stages[len(stages)-1]))
		for _, s := range stages {
			d.late[i] += pow(1-p(s)[final]+1e-6, unsurePower) / float32(len(stages))
		}
	}
	d.late = d.blurred(d.late, unsureBlur)
}
