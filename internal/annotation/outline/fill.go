package outline

import (
	"image"
	"math"
	"slices"
)

// Fill sets the pixels whose centres lie inside the polygon, by the even-odd
// rule. Here and below, shapes may overhang the mask.
func Fill(mask *image.Gray, polygon []Point, value uint8) {
	crossings := map[int][]float64{}
	for i, a := range polygon {
		b := polygon[(i+1)%len(polygon)]
		for y, end := rows(mask, min(a.Y, b.Y), max(a.Y, b.Y)); y < end; y++ {
			crossings[y] = append(crossings[y], a.X+(float64(y)+0.5-a.Y)/(b.Y-a.Y)*(b.X-a.X))
		}
	}
	for y, xs := range crossings {
		slices.Sort(xs)
		for ; len(xs) >= 2; xs = xs[2:] {
			fillSpan(mask, y, xs[0], xs[1], value)
		}
	}
}

// FillDisc sets the pixels whose centres lie within radius of centre.
func FillDisc(mask *image.Gray, centre Point, radius float64, value uint8) {
	for y, end := rows(mask, centre.Y-radius, centre.Y+radius); y < end; y++ {
		dy := float64(y) + 0.5 - centre.Y
		half := math.Sqrt(radius*radius - dy*dy)
		fillSpan(mask, y, centre.X-half, centre.X+half, value)
	}
}

// FillBand sets the pixels of a line of the given width with square-cut ends.
func FillBand(mask *image.Gray, a, b Point, width float64, value uint8) {
	if a == b {
		return
	}
	scale := width / 2 / math.Hypot(b.X-a.X, b.Y-a.Y)
	dx, dy := (a.Y-b.Y)*scale, (b.X-a.X)*scale
	Fill(mask, []Point{{a.X + dx, a.Y + dy}, {b.X + dx, b.Y + dy}, {b.X - dx, b.Y - dy}, {a.X - dx, a.Y - dy}}, value)
}

// FillInner undoes Ring.InnerPolygon: it moves each point to the centre of its
// pixel and sets the pixels on the polygon's edge as well as those inside.
// In each row, the edge takes the pixel nearest to it.
func FillInner(mask *image.Gray, polygon []Point, value uint8) {
	centred := make([]Point, len(polygon))
	for i, p := range polygon {
		centred[i] = Point{math.Floor(p.X) + 0.5, math.Floor(p.Y) + 0.5}
	}
	Fill(mask, centred, value)
	for i, a := range centred {
		b := centred[(i+1)%len(centred)]
		for y, end := rows(mask, min(a.Y, b.Y), max(a.Y, b.Y)+1); y < end; y++ {
			if a.Y == b.Y {
				fillSpan(mask, y, min(a.X, b.X), max(a.X, b.X)+1, value)
			} else {
				x := a.X + (float64(y)+0.5-a.Y)/(b.Y-a.Y)*(b.X-a.X)
				fillSpan(mask, y, x-0.5, x+0.5, value)
			}
		}
	}
}

// fillSpan sets the pixels of row y whose centres lie in [from, to).
func fillSpan(mask *image.Gray, y int, from, to float64, value uint8) {
	left, right := mask.Rect.Min.X, mask.Rect.Max.X
	row := mask.Pix[mask.PixOffset(left, y):]
	for x, end := firstCentre(from, left, right), firstCentre(to, left, right); x < end; x++ {
		row[x-left] = value
	}
}

// rows returns the range of the mask's rows whose centres lie in [from, to).
func rows(mask *image.Gray, from, to float64) (first, end int) {
	top, bottom := mask.Rect.Min.Y, mask.Rect.Max.Y
	return firstCentre(from, top, bottom), firstCentre(to, top, bottom)
}

// firstCentre returns the first pixel in [lo, hi) whose centre is at v or beyond, or hi.
func firstCentre(v float64, lo, hi int) int {
	if !(v > float64(lo)) { // NaN too
		return lo
	}
	return int(math.Ceil(min(v, float64(hi)) - 0.5))
}
