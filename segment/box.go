package segment

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/kernel"
)

// slabs is the number of slices of a box, each way, that the object should reach into.
const slabs = 10

// boxPrior is the evidence of a box: the object is walled off from the
// outside by outlines, differs from it in looks, and spans the box.
type boxPrior struct {
	*solve
	score   []float32 // from the box
	marks   []float32 // from strokes
	islands *islands
	slab    [][2]uint8        // by region: its slab across and down
	boost   [2][slabs]float32 // by slab: the push that the object needs to reach it
	rescue  float32           // the push that it needs to exist at all
}

func newBoxPrior(s *solve) *boxPrior {
	p := &boxPrior{
		solve: s, score: make([]float32, len(s.area)*s.k), marks: s.scoresWithinBox(),
		islands: newIslands(s), slab: make([][2]uint8, len(s.area)),
	}
	for i, apart := range s.apartFromOutside() {
		if r := s.regions.Nodes[i]; !s.isBlank[i] {
			u := min(max((r.X+0.5-float32(s.fence.Min.X))/float32(max(s.fence.Dx(), 1)), 0), 0.999)
			v := min(max((r.Y+0.5-float32(s.fence.Min.Y))/float32(max(s.fence.Dy(), 1)), 0), 0.999)
			p.slab[i] = [2]uint8{uint8(u * slabs), uint8(v * slabs)}
			offCentre, inset := (u-0.5)*(u-0.5)+(v-0.5)*(v-0.5), 4*min(u, v, 1-u, 1-v)
			fill(p.score[i*s.k:][1:s.k], apart+boxBias+boxInsetWeight*kernel.Log(inset+boxInsetFloor)-boxCentreWeight*offCentre)
		} else {
			p.score[i*s.k] = boxOutside
		}
	}
	return p
}

// apartFromOutside scores how each region differs from the outside and is
// walled off from it, relative to the rest of the box. The window's rim stands
// in for the outside where the box touches it.
func (s *solve) apartFromOutside() []float32 {
	looks := newSpace(s.points(metric{boxLight, boxTexture, boxPlace}))
	unlike, unlikeRim := looks.gaps(s.blank), looks.gaps(s.rim)
	depth := jumps(unlike, boxJump, boxJumpLook)
	for _, i := range s.rim {
		depth[i] = min(depth[i], boxRimPath)
	}
	for _, i := range s.blank {
		depth[i] = 0
	}
	toll := make([]float32, len(s.toll))
	for e, t := range s.toll {
		toll[e] = t * t * t // so that a path costs about as much as its worst step
	}
	s.spread(depth, toll, func(int32) bool { return false })

	apart := make([]float32, len(depth))
	inside := make([]float32, 0, len(depth))
	for i := range apart {
		apart[i] = boxDepthWeight*kernel.Log(depth[i]+boxDepthFloor) + boxLookWeight*kernel.Log(min(unlike[i], unlikeRim[i]+boxRimLook)+boxLookFloor)
		if !s.isBlank[i] {
			inside = append(inside, apart[i])
		}
	}
	if slices.Sort(inside); len(inside) > 0 {
		middle := (inside[len(inside)/5] + inside[len(inside)*4/5]) / 2
		for i := range apart {
			apart[i] -= middle
		}
	}
	return apart
}

// scoresWithinBox lets each stroke mend its own surroundings, and shares the
// object among several labels. A label with no marks keeps what is far from all.
func (s *solve) scoresWithinBox() []float32 {
	k, score := s.k, make([]float32, len(s.area)*s.k)
	if k > 2 {
		var claim float32
		if slices.ContainsFunc(s.seeds[1:], func(seeds []int32) bool { return len(seeds) == 0 }) {
			claim = partClaim
		}
		among := s.strokeScores(manyLabels)
		for i := range s.area {
			best := slices.Max(among[i*k:][1:k])
			for j := 1; j < k; j++ {
				if len(s.seeds[j]) > 0 {
					score[i*k+j] = among[i*k+j] - best - claim
				}
			}
		}
	}
	for j, seeds := range s.seeds {
		if len(seeds) > 0 {
			path := filled(len(s.area), far)
			s.spreadFromMarks(path, j)
			for i, d := range path {
				score[i*k+j] += boxMarkWeight * kernel.Log(1+boxMarkReach/(d+boxMarkFloor))
			}
		}
	}
	return score
}

func (p *boxPrior) style() style { return boxStyle }

func (p *boxPrior) refine(score, soft []float32, progress float32) {
	p.pushOutwards(soft)
	add(score, p.score)
	for i, slab := range p.slab {
		if !p.isBlank[i] {
			score[i*p.k] -= max(p.boost[0][slab[0]], p.boost[1][slab[1]])
		}
	}
	p.shareOverSurfaces(score, p.k)
	for i := range p.slab {
		score[i*p.k] -= p.rescue
	}
	if progress > islandsFrom {
		p.islands.find(soft, boxSpare)
		p.islands.penalise(score, boxIsland)
	}
	add(score, p.marks)
}

// pushOutwards raises the boost of the slabs that hold too little of the
// object, and lowers that of the others.
func (p *boxPrior) pushOutwards(soft []float32) {
	var object, all [2][slabs]float32
	for i, slab := range p.slab {
		if !p.isBlank[i] {
			for axis, at := range slab {
				object[axis][at] += p.area[i] * (1 - soft[i*p.k])
				all[axis][at] += p.area[i]
			}
		}
	}
	gain := slabGain * defaultStages / float32(p.Stages)
	var objectArea, boxArea float32
	for at := range slabs {
		objectArea, boxArea = objectArea+object[0][at], boxArea+all[0][at]
	}
	if objectArea < leastFill*boxArea {
		p.rescue += gain * (1 + p.rescue)
	}
	for axis := range p.boost {
		for at := range slabs {
			want := float32(slabFill)
			if at == 0 || at == slabs-1 {
				want = endSlabFill
			}
			lack := 1 - object[axis][at]/(want*all[axis][at]+1e-6)
			p.boost[axis][at] = min(slabCap, max(0, p.boost[axis][at]+gain*max(lack, -slabRelease)))
		}
	}
}

// coreOfTinyBox marks the middle of a box that is too small to hold any evidence.
func coreOfTinyBox(box image.Rectangle, label uint8) []run {
	const tiny = 8
	if min(box.Dx(), box.Dy()) >= tiny {
		return nil
	}
	var runs []run
	for y := box.Min.Y + box.Dy()/3; y < box.Max.Y-box.Dy()/3; y++ {
		runs = append(runs, run{int32(y), int32(box.Min.X + box.Dx()/3), int32(box.Max.X - box.Dx()/3), label})
	}
	return runs
}
