package segment

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/kernel"
)

// slabs is the number of slices of a box, each way, that the object should reach into.
const slabs = 10

// boxPrior is the evidence of a box: the object is walled off from the
// outside by outlines, differs from it in colour, and about fills the box.
type boxPrior struct {
	*solve
	score   []float32
	islands *islands
	slab    [][2]uint8 // by region: its slab across and down
	boost   [2][slabs]float32
	bias    float32
}

func newBoxPrior(s *solve) *boxPrior {
	n, k := len(s.area), s.k
	p := &boxPrior{solve: s, score: make([]float32, n*k), islands: newIslands(s), slab: make([][2]uint8, n)}

	depth := filled(n, far)
	for _, i := range s.rim {
		depth[i] = boxRimPath
	}
	for _, i := range s.blank {
		depth[i] = 0
	}
	toll := make([]float32, len(s.toll))
	for e, c := range s.toll {
		toll[e] = pow(max(c-tollSpan*s.span[e], 1e-6), boxTollPower) + boxTollSpan*s.span[e]
	}
	s.spread(depth, toll, func(int32) bool { return false })

	looks := newSpace(s.points(metric{boxLight, boxGrain, boxPlace}))
	unlike, unlikeRim := looks.gaps(s.blank), looks.gaps(s.rim)

	object := make([]float32, n)
	var inside []float32
	for i, r := range s.regions.Nodes {
		u := (r.X + 0.5 - float32(s.fence.Min.X)) / float32(max(s.fence.Dx(), 1))
		v := (r.Y + 0.5 - float32(s.fence.Min.Y)) / float32(max(s.fence.Dy(), 1))
		if s.isBlank[i] {
			continue
		}
		u, v = min(max(u, 0), 0.999), min(max(v, 0), 0.999)
		p.slab[i] = [2]uint8{uint8(u * slabs), uint8(v * slabs)}
		object[i] = boxDepthWeight*kernel.Log(depth[i]+boxDepthFloor) + boxLookWeight*kernel.Log(min(unlike[i], unlikeRim[i]+boxRimLook)+boxLookFloor)
		inside = append(inside, object[i])
		object[i] += boxEdgeWeight*kernel.Log(min(u, v, 1-u, 1-v)*4+boxEdgeFloor) - boxCentreWeight*((u-0.5)*(u-0.5)+(v-0.5)*(v-0.5)-0.15)
	}
	slices.Sort(inside)
	var level float32
	if len(inside) > 0 {
		level = (inside[len(inside)/5]*(1-boxLevelMix) + inside[len(inside)*4/5]*boxLevelMix)
	}
	level = boxLevelShare*level + (1-boxLevelShare)*(boxDepthWeight*boxDepthLevel+boxLookWeight*boxLookLevel)
	var among []float32
	if k > 2 {
		among = s.strokeScores()
	}
	for i := range n {
		row := p.score[i*k:][:k]
		fill(row[1:], object[i]-level+boxBias)
		if among != nil {
			best, claim := slices.Max(among[i*k:][1:k]), float32(0)
			if slices.ContainsFunc(s.seeds[1:], func(seeds []int32) bool { return len(seeds) == 0 }) {
				claim = partClaim
			}
			for j := 1; j < k; j++ {
				if len(s.seeds[j]) > 0 {
					row[j] += among[i*k+j] - best - claim
				}
			}
		}
	}
	for j, seeds := range s.seeds {
		if len(seeds) > 0 {
			for i, d := range s.pathsFrom(j, nil, 0) {
				p.score[i*k+j] += boxMarkWeight * kernel.Log(1+boxMarkReach/(d+pathFloor))
			}
		}
	}
	return p
}

func (p *boxPrior) style() style {
	return style{
		colour:    colourWeights{[2]float32{boxGlobal, boxLocal}, boxFloor, boxBalance, boxPinned, boxSharp},
		bond:      boxBond,
		firstBeta: boxFirstBeta, inertia: boxInertia,
	}
}

func (p *boxPrior) scores(dst, soft []float32, progress float32) {
	k := p.k
	var object, all [2][slabs]float32
	var objectSum, allSum float32
	for i, slab := range p.slab {
		if p.isBlank[i] {
			continue
		}
		a := p.area[i] * (1 - soft[i*k])
		objectSum, allSum = objectSum+a, allSum+p.area[i]
		for axis, at := range slab {
			object[axis][at] += a
			all[axis][at] += p.area[i]
		}
	}
	rate := float32(defaultStages) / float32(p.Stages)
	share := objectSum / (allSum + 1e-6)
	p.bias += rate * (boxFillGain*max(0, boxFillLow-share) - boxFullGain*max(0, share-boxFillHigh))
	for axis := range p.boost {
		for at := range slabs {
			want := slabFill
			if at == 0 || at == slabs-1 {
				want = endSlabFill
			}
			lack := 1 - object[axis][at]/(want*all[axis][at]+1e-6)
			p.boost[axis][at] = min(slabCap, max(0, p.boost[axis][at]+rate*slabGain*max(lack, -slabRelease)))
		}
	}
	copy(dst, p.score)
	for i, slab := range p.slab {
		dst[i*k] -= p.bias + max(p.boost[0][slab[0]], p.boost[1][slab[1]])
	}
	if progress > boxIslandFrom {
		p.islands.find(soft, boxSpare)
		p.islands.penalise(dst, boxHole, boxIsland)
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
