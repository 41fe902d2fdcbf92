package matte

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/kerf-cut/kerf/internal/parallel"
)

// This is global sampling (He et al., 2011). A pair of samples costs its misfit, in
// levels, plus each sample's distance as a multiple of the nearest one's.
const (
	rounds, guesses = 3, 6 // guesses are for each pixel in each round
	// ridgeDoubt is added to the cost of a sample from the middle of a thin part,
	// which may be a mix itself.
	ridgeDoubt = 8

	// A pair is trusted this much, against the Laplacian's weights of about 1. Trust
	// falls as F and B come near or the misfit grows, and rises where α is 0 or 1.
	fullTrust, misfitWeight, pureBonus = 0.005, 150, 4
)

// sample is a known pixel beside the unknown ones.
type sample struct {
	colour
	x, y, doubt float32
}

func sqrt(v float32) float32 { return float32(math.Sqrt(float64(v))) }

func (s *sample) distance(x, y float32) float32 { return sqrt((s.x-x)*(s.x-x) + (s.y-y)*(s.y-y) + 1) }

// rim is the samples of one kind.
type rim struct {
	samples []sample // from dark to bright, so that a small step finds a like colour
	nearest []int32  // for each unknown pixel
}

func (p *problem) rim(kind byte) *rim {
	var pixels []int32
	for _, i := range p.unknown {
		if p.onRidge(i, kind) {
			pixels = append(pixels, i)
		}
		for _, j := range p.neighbours(i) {
			if p.trimap[j] == kind {
				pixels = append(pixels, j)
			}
		}
	}
	brightness := func(i int32) int { return int(p.photo[4*i]) + int(p.photo[4*i+1]) + int(p.photo[4*i+2]) }
	slices.SortFunc(pixels, func(a, b int32) int { return cmp.Or(brightness(a)-brightness(b), int(a-b)) })
	r := &rim{nearest: slices.Repeat([]int32{-1}, len(p.unknown))}
	var queue, ridges []int32
	reach := func(from, source int32) {
		for _, j := range p.neighbours(from) {
			if s := p.slot[j] - 1; s >= 0 && r.nearest[s] < 0 {
				r.nearest[s], queue = source, append(queue, s)
			}
		}
	}
	flood := func() {
		for ; len(queue) > 0; queue = queue[1:] {
			reach(p.unknown[queue[0]], r.nearest[queue[0]])
		}
	}
	pixels = slices.Compact(pixels)
	for k, i := range pixels {
		at := p.at(i)
		r.samples = append(r.samples, sample{colourAt(p.photo, int(i)), float32(at.X), float32(at.Y), 0})
		if p.slot[i] == 0 {
			reach(i, int32(k))
		} else {
			r.samples[k].doubt, ridges = ridgeDoubt, append(ridges, int32(k))
		}
	}
	flood()
	for _, k := range ridges { // for the parts that are thin all over
		reach(pixels[k], k)
	}
	flood()
	return r
}

// onRidge reports whether no pixel near this one lies deeper in its side of the mask.
func (p *problem) onRidge(i int32, kind byte) bool {
	if p.depth == nil || p.depth[i] > 0 != (kind == Foreground) || p.lean[p.slot[i]-1] == 0 {
		return false
	}
	d := int(p.depth[i])
	for _, j := range p.neighbours(i) {
		for _, k := range p.neighbours(j) {
			if int(p.depth[k])*d > d*d {
				return false
			}
		}
	}
	return true
}

// jump returns a sample some way from another, with all scales of step equally likely.
func (r *rim) jump(from int32, random uint32) int32 {
	n := len(r.samples)
	scale := int(random&0xff) * bits.Len(uint(n)) >> 8
	return min(max(from+int32(int64(int32(random))*int64(n)>>(31+scale)), 0), int32(n-1))
}

// pair is an unknown pixel's best explanation so far.
type pair struct {
	front, back       int32   // samples
	perFront, perBack float32 // the cost of a pixel's distance
	cost              float32
}

// search improves pairs as PatchMatch does: from the neighbours', and at random.
type search struct {
	*problem
	fronts, backs *rim
	pairs         []pair
}

// sample sets the mixes to the best pairs, and returns how far each is trusted.
func (p *problem) sample(ctx context.Context, fronts, backs *rim) (trust []float32, err error) {
	h := &search{p, fronts, backs, make([]pair, len(p.unknown))}
	for s, i := range p.unknown {
		at := p.at(i)
		x, y := float32(at.X), float32(at.Y)
		f, b := max(fronts.nearest[s], 0), max(backs.nearest[s], 0)
		h.pairs[s] = pair{f, b, 1 / fronts.samples[f].distance(x, y), 1 / backs.samples[b].distance(x, y), math.MaxFloat32}
	}
	for round := range rounds {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		parallel.For(len(h.pairs), grain, func(lo, hi int) { h.sweep(lo, hi, round) })
	}
	trust = make([]float32, len(h.pairs))
	for s, best := range h.pairs {
		front, back := fronts.samples[best.front].colour, backs.samples[best.back].colour
		alpha, misfit := share(colourAt(p.photo, int(p.unknown[s])), front, back, 0.5, 1)
		low, high := p.limits(s)
		p.mixes[s] = mix{front, back, clamp(alpha, low, high)}
		apart, pure := front.minus(back).dot(front.minus(back)), (2*alpha-1)*(2*alpha-1)
		trust[s] = fullTrust * apart / (apart + noise + misfitWeight*misfit) * (1 + pureBonus*pure*pure)
	}
	return trust, nil
}

// sweep reads no pair outside lo to hi, so the result does not depend on the cores.
func (h *search) sweep(lo, hi, round int) {
	random := uint64(lo*rounds+round+1) * 0x9e3779b97f4a7c15
	for n := lo; n < hi; n++ {
		s := n
		if round%2 == 1 {
			s = lo + hi - 1 - n
		}
		i, best := h.unknown[s], &h.pairs[s]
		at, seen := h.at(i), colourAt(h.photo, int(i))
		x, y := float32(at.X), float32(at.Y)
		low, high := h.limits(s)
		try := func(f, b int32) {
			front, back := &h.fronts.samples[f], &h.backs.samples[b]
			cost := front.distance(x, y)*best.perFront + back.distance(x, y)*best.perBack + front.doubt + back.doubt
			if cost >= best.cost {
				return
			}
			axis, offset := front.minus(back.colour), seen.minus(back.colour)
			rest := offset.plus(-clamp(axis.dot(offset)/(axis.dot(axis)+1), low, high), axis)
			if cost += sqrt(rest.dot(rest)); cost < best.cost {
				best.front, best.back, best.cost = f, b, cost
			}
		}
		if round == 0 {
			try(best.front, best.back)
		}
		beside := h.neighbours(i)
		for _, j := range beside[round%2*2:][:2] {
			if t := int(h.slot[j]) - 1; t >= lo && t < hi {
				try(h.pairs[t].front, h.pairs[t].back)
			}
		}
		for k := range guesses {
			random ^= random << 13 // Marsaglia's xorshift
			random ^= random >> 7
			random ^= random << 17
			f, b := best.front, best.back
			if k%3 != 0 {
				f = h.fronts.jump(f, uint32(random))
			}
			if k%3 != 1 {
				b = h.backs.jump(b, uint32(random>>32))
			}
			try(f, b)
		}
	}
}
