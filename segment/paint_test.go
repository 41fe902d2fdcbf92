package segment

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"
)

func TestPaintMatchesTheDistanceToTheLine(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	bounds := image.Rect(3, 2, 40, 30)
	for range 300 {
		a, b := image.Pt(rng.IntN(50)-5, rng.IntN(8)*5), image.Pt(rng.IntN(50)-5, rng.IntN(8)*5)
		radius := 0.5 + 8*rng.Float64()
		got := Marks{Strokes: []Stroke{{Label: 4, Radius: radius, Points: []image.Point{a, b}}}}.Paint(bounds)
		for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
			for x := bounds.Min.X; x < bounds.Max.X; x++ {
				d, q := b.Sub(a), image.Pt(x, y).Sub(a)
				along := min(1, max(0, float64(q.X*d.X+q.Y*d.Y)/float64(max(1, d.X*d.X+d.Y*d.Y))))
				within := math.Hypot(float64(q.X)-along*float64(d.X), float64(q.Y)-along*float64(d.Y)) <= radius
				if within != (got.GrayAt(x, y).Y == 5) {
					t.Fatalf("%v to %v, radius %v: pixel %d,%d is %d", a, b, radius, x, y, got.GrayAt(x, y).Y)
				}
			}
		}
	}
}
