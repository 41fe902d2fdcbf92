package unary

import (
	"cmp"
	"slices"

	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

const (
	clickRegions = 16 // a mark on fewer regions is a click
	depthBlurs   = 12 // how often the network's mask is blurred, to find its middle

	clickGain, clickReach            = 2, 0.35   // of the squared warmth round a click, and the share of the window over which that fades
	clickFloorFor, clickFloorAgainst = 0.05, 0.3 // a click's weight far from it
)

// localClicks returns the scores of the marks on one object, in which a click
// that mends the outline has its full weight only on the surface under it. Colour
// alone would let a click on a dark foot bring the dark rock with it.
//
// odds are the network's, by region.
func localClicks(s *seeds.Seeds, odds fixed) fixed {
	all := strokeScores(s, weightsFor(s))
	main, clicks := splitMarks(s, odds)
	if len(clicks[0])+len(clicks[1]) == 0 {
		return all
	}
	without := strokeScores(main, weightsFor(main)).Scores
	against, favour := sway(s, clicks[0], clickFloorAgainst), sway(s, clicks[1], clickFloorFor)
	for i := range s.Area {
		before, after, share := without[2*i+1]-without[2*i], all.Scores[2*i+1]-all.Scores[2*i], against[i]
		if after > before {
			share = favour[i]
		}
		all.Scores[2*i], all.Scores[2*i+1] = 0, before+share*(after-before)
	}
	return all
}

// splitMarks returns the seeds of the strokes, and the regions under clicks by
// column. Marks have no order, so where the object has only clicks, the one
// deepest inside it counts as a stroke.
func splitMarks(s *seeds.Seeds, odds fixed) (main *seeds.Seeds, clicks [2][]int32) {
	main = new(*s)
	main.Pinned, main.Marked = slices.Clone(s.Pinned), make([][]int32, 2)
	for j, marked := range s.Marked {
		marks, first := pieces(s, marked), -1
		isStroke := func(mark []int32) bool { return len(mark) >= clickRegions }
		if j == 1 && !slices.ContainsFunc(marks, isStroke) {
			first = deepest(s, marks, odds)
		}
		for m, mark := range marks {
			if isStroke(mark) || m == first {
				main.Marked[j] = append(main.Marked[j], mark...)
			} else {
				clicks[j] = append(clicks[j], mark...)
			}
		}
		for _, i := range clicks[j] {
			if !s.IsBlank[i] {
				main.Pinned[i] = -1
			}
		}
	}
	return main, clicks
}

// deepest returns the index of the mark that lies deepest in the network's mask.
func deepest(s *seeds.Seeds, marks [][]int32, odds fixed) int {
	if len(marks) < 2 {
		return 0
	}
	depth := make([]float32, len(s.Area))
	for i := range depth {
		depth[i] = numeric.Sigmoid(odds.Scores[2*i+1])
	}
	for range depthBlurs {
		depth = s.Blurred(depth, 1)
	}
	best := slices.MaxFunc(marks, func(a, b []int32) int { return cmp.Compare(depth[a[0]], depth[b[0]]) })
	return slices.IndexFunc(marks, func(mark []int32) bool { return mark[0] == best[0] })
}

// sway returns, by region, the share of their weight that clicks have there.
func sway(s *seeds.Seeds, clicks []int32, floor float32) []float32 {
	if len(clicks) == 0 {
		return numeric.Filled(len(s.Area), floor)
	}
	share, away := warmthFrom(s, clicks), s.Places().Distances(clicks)
	for i, warmth := range share {
		share[i] = min(1, floor+clickGain*warmth*warmth/(1+away[i]/(clickReach*clickReach)))
	}
	return share
}

// pieces splits regions into the sets that touch.
func pieces(s *seeds.Seeds, regions []int32) (all [][]int32) {
	left := make([]bool, len(s.Area))
	for _, i := range regions {
		left[i] = true
	}
	for _, i := range regions {
		if !left[i] {
			continue
		}
		piece := []int32{i}
		left[i] = false
		for at := 0; at < len(piece); at++ {
			for _, to := range s.Around(piece[at]) {
				if left[to] {
					left[to], piece = false, append(piece, to)
				}
			}
		}
		all = append(all, piece)
	}
	return all
}
