package outline

import (
	"cmp"
	"math"
	"slices"
)

// A Part is the polygon of one piece of a mask, with bridges to its holes.
type Part struct {
	Points []Point
	From   int // the old polygon that it mends, or -1
}

// arc is a stretch of an outline that runs with the inside on its right.
type arc struct {
	points []Point
	from   int
	closed bool
}

// Mend returns polygons for a mask's rings. Where the mask has changed they are
// traced, and elsewhere they have the vertices of the old polygons, in their order.
// changed must hold within a pixel or two of each change. Old polygons that cross
// can spoil the result, so the caller fills it to be sure.
func Mend(old [][]Point, rings []Ring, rule Rule, changed func(Point) bool) []Part {
	var arcs []arc
	for i, polygon := range old {
		arcs = append(arcs, unchangedArcs(polygon, i, changed)...)
	}
	for _, r := range rings {
		stretches, whole := stretchesOf(r.steps(rule), changed)
		if whole {
			arcs = append(arcs, arc{r.Polygon(rule), -1, true})
		}
		for _, s := range stretches {
			arcs = append(arcs, arc{points: append(simplifyUpTo(s, len(s)-1, r.tolerance()), s[len(s)-1]), from: -1})
		}
	}
	parts := withHoles(link(arcs))
	for i, part := range parts {
		if part.From >= 0 {
			parts[i].Points = ordered(part.Points, old[part.From])
		}
	}
	slices.SortStableFunc(parts, func(a, b Part) int { return cmp.Compare(uint(a.From), uint(b.From)) })
	return parts
}

// stretchesOf returns the runs of a closed path's points that pass a test, or reports that all do.
func stretchesOf(path []Point, passes func(Point) bool) (stretches [][]Point, whole bool) {
	start := slices.IndexFunc(path, func(p Point) bool { return !passes(p) })
	if start < 0 {
		return nil, true
	}
	var run []Point
	for i := range path {
		if p := path[(start+1+i)%len(path)]; passes(p) {
			run = append(run, p)
		} else if run != nil {
			stretches, run = append(stretches, run), nil
		}
	}
	return stretches, false
}

// unchangedArcs cuts a polygon where it runs through a change.
func unchangedArcs(polygon []Point, from int, changed func(Point) bool) (arcs []arc) {
	const mostSamples = 1 << 15 // of an edge, which may run far outside the picture
	if Area(polygon) < 0 {
		polygon = reversed(polygon)
	}
	var samples []Point
	isVertex := map[Point]bool{}
	for i, a := range polygon {
		b := polygon[(i+1)%len(polygon)]
		samples, isVertex[a] = append(samples, a), true
		for j, n := 1.0, min(math.Ceil(math.Hypot(b.X-a.X, b.Y-a.Y)), mostSamples); j < n; j++ {
			samples = append(samples, Point{math.Round(100*(a.X+(b.X-a.X)*j/n)) / 100, math.Round(100*(a.Y+(b.Y-a.Y)*j/n)) / 100})
		}
	}
	stretches, whole := stretchesOf(samples, func(p Point) bool { return !changed(p) })
	if whole {
		return []arc{{polygon, from, true}}
	}
	for _, s := range stretches {
		first, last := s[0], s[len(s)-1]
		arcs = append(arcs, arc{points: slices.DeleteFunc(s, func(p Point) bool { return !isVertex[p] && p != first && p != last }), from: from})
	}
	return arcs
}

// link joins the end of each open arc to a start, the nearest pairs first.
func link(arcs []arc) (loops []Part) {
	type pair struct {
		end, start int
		gap        float64
	}
	var pairs []pair
	for i, a := range arcs {
		for j := 0; j < len(arcs) && !a.closed; j++ {
			end, start := a.points[len(a.points)-1], arcs[j].points[0]
			if gap := math.Hypot(end.X-start.X, end.Y-start.Y); !arcs[j].closed && gap < widestGap {
				pairs = append(pairs, pair{i, j, gap})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(a.gap, b.gap) })
	next, entered := map[int]int{}, map[int]bool{}
	for _, p := range pairs {
		if _, left := next[p.end]; !left && !entered[p.start] && p.end != p.start {
			next[p.end], entered[p.start] = p.start, true
		}
	}
	done := make([]bool, len(arcs))
	for _, isHead := range []bool{true, false} { // chains from their heads, and then the cycles
		for i := range arcs {
			loop := Part{From: -1}
			for at, ok := i, entered[i] != isHead; ok && !done[at]; at, ok = next[at] {
				if loop.Points, done[at] = append(loop.Points, arcs[at].points...), true; loop.From < 0 {
					loop.From = arcs[at].from
				}
			}
			if arcs[i].closed && loop.Points != nil || math.Abs(Area(loop.Points)) >= 1 {
				loops = append(loops, loop)
			}
		}
	}
	return loops
}

// widestGap is the farthest that an arc is sought from the end of another, in pixels.
const widestGap = 12

// withHoles ties each hole to the smallest loop around it.
func withHoles(loops []Part) (parts []Part) {
	type outer struct {
		lo, hi Point
		area   float64
		rings  [][]Point
	}
	var outers []outer
	for _, loop := range loops {
		if area := Area(loop.Points); area >= 0 {
			lo, hi := Extent(loop.Points)
			parts, outers = append(parts, loop), append(outers, outer{lo, hi, area, [][]Point{loop.Points}})
		}
	}
	for _, hole := range loops {
		if Area(hole.Points) >= 0 {
			continue
		}
		// The middle of a hole lies inside its part, which a point on its rim need not.
		lo, hi := Extent(hole.Points)
		middle, best := Point{(lo.X + hi.X) / 2, (lo.Y + hi.Y) / 2}, -1
		for i, o := range outers {
			if gap([2]Point{o.lo, o.hi}, [2]Point{middle, middle}) == 0 && o.area >= -Area(hole.Points) && (best < 0 || o.area < outers[best].area) &&
				(Contains(o.rings[0], middle) || Contains(o.rings[0], hole.Points[0])) {
				best = i
			}
		}
		if best >= 0 {
			outers[best].rings = append(outers[best].rings, hole.Points)
		}
	}
	for i, o := range outers {
		parts[i].Points = Join(o.rings)
	}
	return parts
}

// ordered gives a mended polygon the direction of the old one, and its first vertex that is left.
func ordered(points, old []Point) []Point {
	if Area(old) < 0 {
		points = reversed(points)
	}
	for _, first := range old {
		if at := slices.Index(points, first); at >= 0 {
			return slices.Concat(points[at:], points[:at])
		}
	}
	return points
}

func reversed(points []Point) []Point {
	points = slices.Clone(points)
	slices.Reverse(points)
	return points
}
