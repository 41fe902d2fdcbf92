package outline

import (
	"image"
	"math"
	"slices"
)

// Fill sets the pixels whose centres lie inside the polygon, by the even-odd
// rule. Here and below, the mask's origin is 0,0 and shapes may overhang it.
func Fill(mask *image.Gray, polygon []Point, value uint8) {
	size := mask.Rect.Size()
	crossings := map[int][]float64{}
	for i, a := range polygon {
		b := polygon[(i+1)%len(polygon)]
		for y, end := firstCentre(min(a.Y, b.Y), size.Y), firstCentre(max(a.Y, b.Y), size.Y); y < end; y++ {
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
	h := mask.Rect.Dy()
	for y, end := firstCentre(centre.Y-radius, h), firstCentre(centre.Y+radius, h); y < end; y++ {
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
	h := mask.Rect.Dy()
	for i, a := range centred {
		b := centred[(i+1)%len(centred)]
		for y, end := firstCentre(min(a.Y, b.Y), h), firstCentre(max(a.Y, b.Y)+1, h); y < end; y++ {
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
	row := mask.Pix[y*mask.Stride:][:mask.Rect.Dx()]
	for x, end := firstCentre(from, len(row)), firstCentre(to, len(row)); x < end; x++ {
		row[x] = value
	}
}

// firstCentre returns the first of n pixels whose centre is at v or beyond, or n.
func firstCentre(v float64, n int) int {
	if !(v > 0) { // NaN too
		return 0
	}
	return int(math.Ceil(min(v, float64(n)) - 0.5))
}
