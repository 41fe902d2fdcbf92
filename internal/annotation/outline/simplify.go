package outline

// Simplify drops the points of a closed polygon that lie within tolerance of
// what remains, after Douglas and Peucker.
func Simplify(points []Point, tolerance float64) []Point {
	return simplifyUpTo(points, len(points), tolerance)
}

// simplifyUpTo returns what stays of the points before the nth, which stays too.
// One past the last is the first again.
func simplifyUpTo(points []Point, n int, tolerance float64) []Point {
	kept := make([]Point, 0, n/4)
	// pending holds the ends of the stretches still to do, the nearest last.
	for from, pending := 0, []int{n}; len(pending) > 0; {
		to := pending[len(pending)-1]
		farthest, distance := 0, tolerance*tolerance
		for i := from + 1; i < to; i++ {
			if d := SquaredDistance(points[i], points[from], points[to%len(points)]); d > distance {
				farthest, distance = i, d
			}
		}
		if farthest > 0 {
			pending = append(pending, farthest)
			continue
		}
		kept = append(kept, points[from])
		from, pending = to, pending[:len(pending)-1]
	}
	return kept
}

// SquaredDistance measures from p to the segment ab.
func SquaredDistance(p, a, b Point) float64 {
	px, py, bx, by := p.X-a.X, p.Y-a.Y, b.X-a.X, b.Y-a.Y
	if length := bx*bx + by*by; length > 0 {
		t := min(max((px*bx+py*by)/length, 0), 1)
		px, py = px-t*bx, py-t*by
	}
	return px*px + py*py
}
