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
type Point struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
}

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

// A Rule is how a format's readers fill a polygon.
type Rule int

const (
	// Centres fills the pixels whose centres lie inside, as COCO and YOLO do.
	Centres Rule = iota
	// Edges also paints the pixels on the edge, as labelme does.
	Edges
)

// Fill sets the pixels of a polygon.
func (rule Rule) Fill(mask *image.Gray, polygon []Point, value uint8) {
	if rule == Edges {
		FillInner(mask, polygon, value)
	} else {
		Fill(mask, polygon, value)
	}
}

// Polygon returns the simplified border. It always encloses some area.
func (r Ring) Polygon(rule Rule) []Point {
	if rule == Centres {
		return Simplify(r.corners(0), r.tolerance())
	} else if centres := Simplify(r.steps(Edges), r.tolerance()); Area(centres) != 0 {
		return centres
	}
	return r.corners(0.25) // a line through the centres of so thin a part is no polygon
}

// steps returns a point for each move: its corner, or for Edges the centre of its pixel.
func (r Ring) steps(rule Rule) (points []Point) {
	at := r.start
	for _, dir := range r.moves {
		p := Point{float64(at.X), float64(at.Y)}
		if rule == Edges {
			p = Point{p.X + float64(right[dir].X) + 0.5, p.Y + float64(right[dir].Y) + 0.5}
		}
		points, at = append(points, p), at.Add(step[dir])
	}
	return slices.Compact(points)
}

// Corners returns the exact border.
func (r Ring) Corners() []Point { return r.corners(0) }

// corners returns the exact border, moved into the label by inset.
func (r Ring) corners(inset float64) []Point {
	var points []Point
	at, last := r.start, r.moves[len(r.moves)-1]
	for _, dir := range r.moves {
		if dir != last {
			inward := step[(dir+1)%4].Add(step[(last+1)%4])
			points = append(points, Point{float64(at.X) + inset*float64(inward.X), float64(at.Y) + inset*float64(inward.Y)})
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
