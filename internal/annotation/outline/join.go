package outline

import "math"

// Join makes one polygon of several, which are parts and holes by the even-odd
// rule. Each is tied to the nearest vertex of those before it by a bridge that
// goes there and back, and so encloses nothing.
func Join(polygons [][]Point) []Point {
	type vertex struct{ polygon, index int }
	branches := map[vertex][]vertex{}
	boxes := make([][2]Point, len(polygons))
	for i, polygon := range polygons {
		boxes[i][0], boxes[i][1] = Extent(polygon)
		var from, to vertex
		best := math.Inf(1)
		for j := i - 1; j >= 0; j-- {
			if gap(boxes[i], boxes[j]) >= best {
				continue
			}
			for m, p := range polygons[j] {
				if gap(boxes[i], [2]Point{p, p}) >= best {
					continue
				}
				for n, q := range polygon {
					if d := gap([2]Point{p, p}, [2]Point{q, q}); d < best {
						best, from, to = d, vertex{j, m}, vertex{i, n}
					}
				}
			}
		}
		if !math.IsInf(best, 1) {
			branches[from] = append(branches[from], to)
		}
	}
	var joined []Point
	var walk func(vertex)
	walk = func(start vertex) {
		polygon := polygons[start.polygon]
		for step := range polygon {
			at := (start.index + step) % len(polygon)
			joined = append(joined, polygon[at])
			for _, branch := range branches[vertex{start.polygon, at}] {
				walk(branch)
				joined = append(joined, polygons[branch.polygon][branch.index], polygon[at])
			}
		}
	}
	if len(polygons) > 0 {
		walk(vertex{})
	}
	return joined
}

// Extent returns the corners of the box around all the points.
func Extent(polygons ...[]Point) (lo, hi Point) {
	lo, hi = Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}
	for _, polygon := range polygons {
		for _, p := range polygon {
			lo, hi = Point{min(lo.X, p.X), min(lo.Y, p.Y)}, Point{max(hi.X, p.X), max(hi.Y, p.Y)}
		}
	}
	return lo, hi
}

// gap returns the squared distance between two boxes.
func gap(a, b [2]Point) float64 {
	dx, dy := max(a[0].X-b[1].X, b[0].X-a[1].X, 0), max(a[0].Y-b[1].Y, b[0].Y-a[1].Y, 0)
	return dx*dx + dy*dy
}
