package segment

import (
	"image"
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

const (
	unsurePower            = 0.43        // below 1, so that a slight but lasting doubt counts
	unsureBlur             = 0.16        // the share of its neighbours in a region's doubt
	unsureEdge, unsureSoft = 0.099, 0.34 // added in the boundary band, and per softness there
)

// Unsure says how late a pixel's label hardened, from 0 for at once to 1 for
// never. The highest values are the best places for another stroke.
func (r *Result) Unsure(x, y int) float32 {
	d := r.doubt
	if d == nil || !image.Pt(x, y).In(d.Window) {
		return 0
	}
	d.once.Do(d.measure)
	x, y = x-d.Window.Min.X, y-d.Window.Min.Y
	late := d.late[d.At(x, y, 0)]
	// The pixels by the boundary are annealed again, and so harden last of all.
	edge := d.stages[d.Stages]
	if i := edge.layer.Band.Index(x>>edge.layer.Level, y>>edge.layer.Level); i >= 0 && !d.Flat {
		late += unsureEdge + unsureSoft*(1-slices.Max(edge.p[i*d.K:][:d.K]))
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
	d.late = make([]float32, len(d.Area))
	stages := d.stages[1:d.Stages]
	for i, r := range d.Regions.Nodes {
		p := func(s *Stage) []float32 {
			if s.layer.Band == nil {
				return s.p[i*d.K:][:d.K]
			}
			return s.At(d.Window.Min.X+int(r.X)<<d.Shift(), d.Window.Min.Y+int(r.Y)<<d.Shift())
		}
		final := numeric.Argmax(p(stages[len(stages)-1]))
		for _, s := range stages {
			d.late[i] += numeric.Pow(1-p(s)[final]+1e-6, unsurePower) / float32(len(stages))
		}
	}
	d.late = d.Blurred(d.late, unsureBlur)
}
