package segment

import (
	"image"
	"math"

	"github.com/kerf-cut/kerf/segment/internal/bitmap"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

// Paint returns the scribbles and strokes within bounds as one picture, in
// which 0 is unmarked and v marks label v−1.
func (m Marks) Paint(bounds image.Rectangle) *image.Gray {
	dst := image.NewGray(bounds)
	if s := m.Scribbles; s != nil {
		r := bounds.Intersect(image.Rectangle{Max: s.Rect.Size()})
		for y := r.Min.Y; y < r.Max.Y; y++ {
			copy(dst.Pix[dst.PixOffset(r.Min.X, y):], s.Pix[y*s.Stride:][r.Min.X:r.Max.X])
		}
	}
	for _, s := range m.Strokes {
		value := s.Label + 1
		if s.Erase {
			value = 0
		}
		for i, to := range s.Points {
			paintCapsule(dst, s.Points[max(i-1, 0)], to, s.radius(), value)
		}
	}
	return dst
}

// runs lists the marked pixels within bounds, with their labels.
func (m Marks) runs(bounds image.Rectangle) []bitmap.Run {
	if m.Scribbles != nil && len(m.Strokes) == 0 {
		return runsOf(&image.Gray{Pix: m.Scribbles.Pix, Stride: m.Scribbles.Stride, Rect: bounds})
	}
	if m.Scribbles == nil { // a large picture need not be painted whole
		var reach image.Rectangle
		for _, s := range m.Strokes {
			reach = reach.Union(s.reach())
		}
		bounds = bounds.Intersect(reach)
	}
	return runsOf(m.Paint(bounds))
}

// runsOf lists the marks of a scribble picture, with their labels.
func runsOf(scribbles *image.Gray) []bitmap.Run {
	var runs []bitmap.Run
	corner := scribbles.Rect.Min
	for y := range scribbles.Rect.Dy() {
		row := scribbles.Pix[y*scribbles.Stride:][:scribbles.Rect.Dx()]
		for x := 0; x < len(row); {
			end := bitmap.RunEnd(row, x)
			if row[x] != 0 {
				runs = append(runs, bitmap.Run{Y: int32(corner.Y + y), X0: int32(corner.X + x), X1: int32(corner.X + end), Value: row[x] - 1})
			}
			x = end
		}
	}
	return runs
}

// labelsOf returns the background and the runs' labels, in rising order.
func labelsOf(runs []bitmap.Run) []uint8 {
	present := [256]bool{0: true}
	for _, r := range runs {
		present[r.Value] = true
	}
	var labels []uint8
	for label, yes := range present {
		if yes {
			labels = append(labels, uint8(label))
		}
	}
	return labels
}

// reach holds every pixel under the stroke.
func (s Stroke) reach() (r image.Rectangle) {
	for _, p := range s.Points {
		r = r.Union(image.Rectangle{p, p}.Inset(-int(s.radius()) - 1))
	}
	return r
}

func (s Stroke) radius() float64 {
	const thinnest = 0.5 // that leaves no gaps in a line
	if s.Radius > thinnest {
		return min(s.Radius, 1<<30)
	}
	return thinnest
}

// paintCapsule sets the pixels within radius of the segment from a to b. The
// shape is convex, so each row holds one span: the hull of the two discs'
// spans and of the crossings of the two straight sides.
func paintCapsule(dst *image.Gray, a, b image.Point, radius float64, value uint8) {
	ax, ay, bx, by := float64(a.X), float64(a.Y), float64(b.X), float64(b.Y)
	dx, dy := bx-ax, by-ay
	length := math.Sqrt(dx*dx + dy*dy)
	top := max(math.Ceil(min(ay, by)-radius), float64(dst.Rect.Min.Y))
	bottom := min(max(ay, by)+radius, float64(dst.Rect.Max.Y-1))
	for y := top; y <= bottom; y++ {
		lo, hi := math.Inf(1), math.Inf(-1)
		for _, c := range [2][2]float64{{ax, ay}, {bx, by}} {
			if h := radius*radius - (y-c[1])*(y-c[1]); h >= 0 {
				lo, hi = min(lo, c[0]-math.Sqrt(h)), max(hi, c[0]+math.Sqrt(h))
			}
		}
		for _, side := range [2]float64{-radius, radius} {
			if t := (y - ay - side*dx/length) / dy; t >= 0 && t <= 1 {
				x := ax + t*dx - side*dy/length
				lo, hi = min(lo, x), max(hi, x)
			}
		}
		lo, hi = max(math.Ceil(lo), float64(dst.Rect.Min.X)), min(math.Floor(hi), float64(dst.Rect.Max.X-1))
		if lo <= hi {
			numeric.Fill(dst.Pix[dst.PixOffset(int(lo), int(y)):][:int(hi-lo)+1], value)
		}
	}
}
