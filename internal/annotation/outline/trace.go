// Package outline turns masks into polygons, and polygons into masks.
//
// Pixel (x, y) is the square from (x, y) to (x+1, y+1).
package outline

import (
	"cmp"
	"image"
	"slices"
)

// Point is a position in pixels.
type Point struct{ X, Y float64 }

// Ring is a closed border between the pixels of one label and all others.
// Pixels that touch at a corner belong together.
type Ring struct {
	Label uint8
	Area  int // pixels enclosed, whatever their label; negative for a hole

	start image.Point
	moves []uint8 // along the pixels' sides, with the label on the right
}

// Hole reports whether the label lies outside the ring.
func (r Ring) Hole() bool { return r.Area < 0 }

// Encloses reports whether the pixel at which another ring starts lies inside r.
func (r Ring) Encloses(other Ring) bool {
	inside, at := false, r.start
	for _, dir := range r.moves {
		next := at.Add(step[dir])
		if at.Y != next.Y && min(at.Y, next.Y) == other.start.Y && at.X <= other.start.X {
			inside = !inside
		}
		at = next
	}
	return inside
}

// The directions of a move, clockwise on the screen.
const (
	east = iota
	south
	west
	north
)

var (
	step = [4]image.Point{east: {1, 0}, south: {0, 1}, west: {-1, 0}, north: {0, -1}}
	// right is the pixel on the right of a move, seen from the corner where it starts.
	right = [4]image.Point{east: {0, 0}, south: {-1, 0}, west: {-1, -1}, north: {0, -1}}
)

// Trace returns the borders of every label but 0, largest first, so that a ring
// comes before those inside it.
func Trace(mask *image.Gray) []Ring {
	var rings []Ring
	w := mask.Rect.Dx()
	// Every ring runs along the top of some pixel of its label.
	topDone := make([]bool, w*mask.Rect.Dy())
	above := make([]uint8, w)
	for y := range mask.Rect.Dy() {
		row := mask.Pix[y*mask.Stride:][:w]
		for x, v := range row {
			if v != 0 && v != above[x] && !topDone[y*w+x] {
				rings = append(rings, follow(mask, mask.Rect.Min.Add(image.Pt(x, y)), topDone))
			}
		}
		above = row
	}
	slices.SortStableFunc(rings, func(a, b Ring) int {
		return cmp.Compare(max(b.Area, -b.Area), max(a.Area, -a.Area))
	})
	return rings
}

// follow walks the ring that runs along the top of the pixel at start.
func follow(mask *image.Gray, start image.Point, topDone []bool) Ring {
	r := Ring{Label: mask.GrayAt(start.X, start.Y).Y, start: start}
	inside := func(p image.Point) bool { return mask.GrayAt(p.X, p.Y).Y == r.Label }
	for at, dir := start, uint8(east); ; {
		if dir == east {
			topDone[(at.Y-mask.Rect.Min.Y)*mask.Rect.Dx()+at.X-mask.Rect.Min.X] = true
		}
		r.moves = append(r.moves, dir)
		r.Area += at.X * step[dir].Y
		at = at.Add(step[dir])
		if left := (dir + 3) % 4; inside(at.Add(right[left])) {
			dir = left
		} else if !inside(at.Add(right[dir])) {
			dir = (dir + 1) % 4
		}
		if at == start && dir == east {
			return r
		}
	}
}

// Polygon returns the simplified border, for readers that fill the pixels whose
// centres lie inside it.
func (r Ring) Polygon() []Point {
	return simplify(r.corners(), r.tolerance())
}

// InnerPolygon returns a simplified path through the centres of the label's
// outermost pixels, for readers that paint a polygon's edge as well as its
// inside. It has three points or more, repeated if the part is too thin.
func (r Ring) InnerPolygon() []Point {
	var centres []Point
	at := r.start
	for _, dir := range r.moves {
		p := at.Add(right[dir])
		centres = append(centres, Point{float64(p.X) + 0.5, float64(p.Y) + 0.5})
		at = at.Add(step[dir])
	}
	centres = simplify(slices.Compact(centres), r.tolerance())
	for len(centres) < 3 {
		centres = append(centres, centres[0])
	}
	return centres
}

// corners returns the exact border.
func (r Ring) corners() []Point {
	var points []Point
	at, last := r.start, r.moves[len(r.moves)-1]
	for _, dir := range r.moves {
		if dir != last {
			points = append(points, Point{float64(at.X), float64(at.Y)})
		}
		at, last = at.Add(step[dir]), dir
	}
	return points
}

// maxDeviation is how far a simplified outline may stray, in pixels. It is just
// enough to straighten a staircase.
const maxDeviation = 0.95

// tolerance is smaller for small and thin parts, which would otherwise collapse.
func (r Ring) tolerance() float64 {
	thickness := 2 * float64(max(r.Area, -r.Area)) / float64(len(r.moves))
	return min(maxDeviation, thickness/4)
}
