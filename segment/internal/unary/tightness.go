package unary

import "github.com/kerf-cut/kerf/segment/internal/seeds"

const (
	// slabs is the number of slices of a box, each way, that the object should reach into.
	slabs = 10

	slabFill, endSlabFill = 0.32, 0.031 // the share of a slab, and of an outermost one, that the object should fill
	slabGain, slabRelease = 0.55, 0.18  // a push's rise in one stage, and its fall as a share of that
	gainStages            = 12          // the number of stages that slabGain is meant for
	slabCap               = 1.6         // the largest push
)

// tightness is the bounding box prior: the object comes near all four sides,
// and so crosses every slice of its box. Slices that hold too little of it get
// a push, which rises from stage to stage like a Lagrange multiplier.
type tightness struct {
	*seeds.Seeds
	weight, gain float32
	slab         [][2]uint8        // by region: its slab across and down
	boost        [2][slabs]float32 // by slab: the push that the object needs to reach it
}

func newTightness(s *seeds.Seeds, weight float32, stages int) *tightness {
	t := &tightness{Seeds: s, weight: weight, gain: pushGain(stages), slab: make([][2]uint8, len(s.Area))}
	for i := range t.slab {
		u, v := placeInBox(s, i)
		t.slab[i] = [2]uint8{uint8(u * slabs), uint8(v * slabs)}
	}
	return t
}

// pushGain is the rise of a push in one of so many stages.
func pushGain(stages int) float32 { return slabGain * gainStages / float32(stages) }

func (*tightness) name() string { return "tightness" }

func (t *tightness) add(score, p []float32, _ float32) {
	t.pushOutwards(p)
	for i, slab := range t.slab {
		if !t.IsBlank[i] {
			score[i*t.K] -= t.weight * max(t.boost[0][slab[0]], t.boost[1][slab[1]])
		}
	}
}

// pushOutwards raises the boost of the slabs that hold too little of the
// object, and lowers that of the others.
func (t *tightness) pushOutwards(p []float32) {
	var object, all [2][slabs]float32
	for i, slab := range t.slab {
		if !t.IsBlank[i] {
			for axis, at := range slab {
				object[axis][at] += t.Area[i] * (1 - p[i*t.K])
				all[axis][at] += t.Area[i]
			}
		}
	}
	for axis := range t.boost {
		for at := range slabs {
			want := float32(slabFill)
			if at == 0 || at == slabs-1 {
				want = endSlabFill
			}
			lack := 1 - object[axis][at]/(want*all[axis][at]+1e-6)
			t.boost[axis][at] = min(slabCap, max(0, t.boost[axis][at]+t.gain*max(lack, -slabRelease)))
		}
	}
}

// placeInBox returns a region's centre as shares of the box's sides, below 1.
func placeInBox(s *seeds.Seeds, region int) (u, v float32) {
	r := &s.Regions.Nodes[region]
	u = min(max((r.X+0.5-float32(s.Fence.Min.X))/float32(max(s.Fence.Dx(), 1)), 0), 0.999)
	v = min(max((r.Y+0.5-float32(s.Fence.Min.Y))/float32(max(s.Fence.Dy(), 1)), 0), 0.999)
	return u, v
}
