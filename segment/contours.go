package segment

import (
	"math"

	"github.com/kerf-cut/kerf/imagegraph"
	"github.com/kerf-cut/kerf/internal/kernel"
)

// A seam is all the borders between two clusters of regions.
type seam struct {
	a, b             int32
	strength, length float32 // strength is summed over the length
	id               int32   // one of its borders
}

// A cluster is a set of regions on the way to being the whole picture.
type cluster struct {
	look kernel.Point
	area float32
}

// contours merges the regions into one, weakest seams first, and returns for
// each edge the cost at which its two sides were joined. A faint stretch of a
// long clear outline thus gets the outline's strength, which stops leaks.
func (t *terrain) contours(strength []float32, borders []imagegraph.Border, contrast float32) []float32 {
	n := len(t.area)
	clusters, points := make([]cluster, n), t.points(metric{contourLight, contourGrain, 0})
	seams := make([]seam, 0, len(borders)/2)
	height := make([]float32, len(borders))
	heir := make([]int32, len(borders)) // the seam that this one became part of
	for i := range int32(n) {
		clusters[i] = cluster{points[i], t.area[i]}
		for e := t.start[i]; e < t.start[i+1]; e++ {
			heir[e] = e
			if to := t.neighbor[e]; i < to {
				seams = append(seams, seam{i, to, strength[e] * borders[e].Length, borders[e].Length, e})
				continue
			}
			for back := t.start[t.neighbor[e]]; ; back++ {
				if t.neighbor[back] == i {
					heir[e] = back
					break
				}
			}
		}
	}

	best, into := make([]uint64, n), make([]int32, n)
	head, next := make([]int32, n), make([]int32, len(seams))
	for len(seams) > 0 {
		for _, s := range seams {
			best[s.a], best[s.b], into[s.a], into[s.b], head[s.a], head[s.b] = math.MaxUint64, math.MaxUint64, s.a, s.b, -1, -1
		}
		for i, s := range seams {
			a, b := &clusters[s.a], &clusters[s.b]
			cost := s.strength/s.length + contourColour*sqrt(distance2(a.look, b.look))/contrast
			size := a.area * b.area / (a.area + b.area)
			height[s.id] = cost * pow(size, contourSizeHeight)
			key := uint64(math.Float32bits(cost*pow(size, contourSize)))<<32 | uint64(i)
			best[s.a], best[s.b] = min(best[s.a], key), min(best[s.b], key)
		}
		for i, s := range seams {
			if best[s.a] != best[s.b] || int(uint32(best[s.a])) != i {
				continue
			}
			a, b := &clusters[s.a], &clusters[s.b]
			share := b.area / (a.area + b.area)
			for d := range a.look {
				a.look[d] += share * (b.look[d] - a.look[d])
			}
			a.area += b.area
			into[s.b] = s.a
		}
		kept := int32(0)
		for _, s := range seams {
			s.a, s.b = min(into[s.a], into[s.b]), max(into[s.a], into[s.b])
			if s.a == s.b {
				continue
			}
			at := head[s.a]
			for at >= 0 && seams[at].b != s.b {
				at = next[at]
			}
			if at >= 0 {
				seams[at].strength += s.strength
				seams[at].length += s.length
				heir[s.id] = seams[at].id
				continue
			}
			seams[kept], next[kept], head[s.a] = s, head[s.a], kept
			kept++
		}
		seams = seams[:kept]
	}
	for e := range heir {
		last := int32(e)
		for heir[last] != last {
			last = heir[last]
		}
		height[e] = height[last]
	}
	return height
}
