package outline

import "math"

// Area is positive for a polygon that runs clockwise on the screen.
func Area(polygon []Point) (area float64) {
	for i, a := range polygon {
		b := polygon[(i+1)%len(polygon)]
		area += (a.X + b.X) / 2 * (b.Y - a.Y)
	}
	return area
}

// Contains reports whether p lies inside a polygon, by the even-odd rule.
func Contains(polygon []Point, p Point) (inside bool) {
	for i, a := range polygon {
		if b := polygon[(i+1)%len(polygon)]; a.Y > p.Y != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			inside = !inside
		}
	}
	return inside
}

// Rectangle returns the corners of a polygon that is a rectangle at any angle, or nil.
func Rectangle(polygon []Point) []Point {
	if len(polygon) == 5 && polygon[4] == polygon[0] {
		polygon = polygon[:4]
	}
	if len(polygon) != 4 || Area(polygon) == 0 {
		return nil
	}
	// Its diagonals have one length and one middle, but for corners rounded to whole pixels.
	a, b, c, d := polygon[0], polygon[1], polygon[2], polygon[3]
	one, other := math.Hypot(c.X-a.X, c.Y-a.Y), math.Hypot(d.X-b.X, d.Y-b.Y)
	if slack := min(1.5, one/25); math.Abs(one-other) > slack || math.Hypot(a.X+c.X-b.X-d.X, a.Y+c.Y-b.Y-d.Y) > slack {
		return nil
	}
	return polygon
}

// Turned returns the corners of the box from lo to hi, turned clockwise about its middle.
func Turned(lo, hi Point, degrees float64) (corners []Point) {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	w, h := (hi.X-lo.X)/2, (hi.Y-lo.Y)/2
	for _, p := range []Point{{-w, -h}, {w, -h}, {w, h}, {-w, h}} {
		corners = append(corners, Point{math.Round(100*(lo.X+w+p.X*cos-p.Y*sin)) / 100, math.Round(100*(lo.Y+h+p.X*sin+p.Y*cos)) / 100})
	}
	return corners
}
