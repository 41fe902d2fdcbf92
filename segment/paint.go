package segment

import (
	"image"
	"math"
	"slices"

	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

// Paint returns the scribbles and strokes within bounds as one picture, in
// which 0 is unmarked and v marks label v−1.
func (m Marks) Paint(bounds image.Rectangle) *image.Gray {
	return paint(bounds, atOrigin(m.Scribbles), m.Strokes)
}

func atOrigin(m *image.Gray) *image.Gray {
	if m == nil {
		return nil
	}
	return &image.Gray{Pix: m.Pix, Stride: m.Stride, Rect: image.Rectangle{Max: m.Rect.Size()}}
}

func paint(bounds image.Rectangle, scribbles *image.Gray, strokes []Stroke) *image.Gray {
	dst := image.NewGray(bounds)
	if scribbles != nil {
		r := bounds.Intersect(scribbles.Rect)
		for y := r.Min.Y; y < r.Max.Y; y++ {
			copy(dst.Pix[dst.PixOffset(r.Min.X, y):], scribbles.Pix[scribbles.PixOffset(r.Min.X, y):][:r.Dx()])
		}
	}
	for _, s := range strokes {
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

// Bounds holds every pixel under the stroke.
func (s Stroke) Bounds() (r image.Rectangle) {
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

// inLasso returns the pixels of a box whose centres are in a polygon.
func inLasso(lasso []image.Point, box image.Rectangle) rle.Mask {
	var runs []rle.Run
	for y := box.Min.Y; y < box.Max.Y && len(lasso) > 2; y++ {
		var edges []int
		for i, a := range lasso {
			if b := lasso[(i+1)%len(lasso)]; a.Y > y != (b.Y > y) {
				x := float64(a.X) + (float64(y-a.Y)+0.5)/float64(b.Y-a.Y)*float64(b.X-a.X)
				edges = append(edges, min(max(int(math.Ceil(x-0.5)), box.Min.X), box.Max.X))
			}
		}
		slices.Sort(edges)
		for pair := range slices.Chunk(edges, 2) {
			runs = append(runs, rle.Run{Y: int32(y), X0: int32(pair[0]), X1: int32(pair[1])})
		}
	}
	return rle.New(runs)
}
