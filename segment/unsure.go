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
	for _, d := range r.doubts {
		if image.Pt(x, y).In(d.Window) {
			return d.at(x, y)
		}
	}
	return 0
}

func (d *doubt) at(x, y int) float32 {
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
	for i := range d.late {
		final := numeric.Argmax(d.regionP(stages[len(stages)-1], i))
		for _, s := range stages {
			d.late[i] += numeric.Pow(1-d.regionP(s, i)[final]+1e-6, unsurePower) / float32(len(stages))
		}
	}
	d.late = d.Blurred(d.late, unsureBlur)
}

// Doubt estimates 1 − IoU of all that is not background, from 0 to 1. It is the
// value to expect if the regions drew their labels from the soft assignments,
// as a mean over the β stages. In a box it is averaged with the share of the box
// that stayed background, since thin objects and failed cuts both fill little.
func (r *Result) Doubt() (mean float64) {
	for _, d := range r.doubts {
		mean += d.whole() / float64(len(r.doubts))
	}
	return mean
}

func (d *doubt) whole() float64 {
	stages := d.stages[1:d.Stages]
	var soft float64
	for _, s := range stages {
		var both, either float32
		for i, area := range d.Area {
			if object := area * (1 - d.regionP(s, i)[0]); d.regionP(stages[len(stages)-1], i)[0] < 0.5 {
				both, either = both+object, either+area
			} else {
				either += object
			}
		}
		soft += float64(1-both/(either+1e-6)) / float64(len(stages))
	}
	if d.boxed {
		soft = (soft + d.stages[len(d.stages)-1].Mass[0]) / 2
	}
	return min(max(soft, 0), 1)
}

// regionP returns a region's p at a stage: that of its centre, if the stage's nodes are pixels.
func (s *solve) regionP(stage *Stage, region int) []float32 {
	if stage.layer.Band == nil {
		return stage.p[region*s.K:][:s.K]
	}
	r := &s.Regions.Nodes[region]
	return stage.At(s.Window.Min.X+int(r.X)<<s.Shift(), s.Window.Min.Y+int(r.Y)<<s.Shift())
}
