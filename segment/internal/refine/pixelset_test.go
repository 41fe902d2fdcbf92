package refine

import (
	"image"
	"math/rand/v2"
	"testing"
)

func TestSetMatchesPixelByPixelAnswers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, w := range []int{1, 9, 63, 64, 65, 128, 150} {
		m := image.NewGray(image.Rect(0, 0, w, 12))
		for range 1 + w/8 {
			m.Pix[rng.IntN(len(m.Pix))] = 1
		}
		near := func(p image.Point, reach int, is func(image.Point) bool) (n int) {
			r := image.Rect(p.X-reach, p.Y-reach, p.X+reach+1, p.Y+reach+1).Intersect(m.Rect)
			for i := range r.Dx() * r.Dy() {
				if is(r.Min.Add(image.Pt(i%r.Dx(), i/r.Dx()))) {
					n++
				}
			}
			return n
		}
		edge := func(p image.Point) bool {
			return near(p, 1, func(q image.Point) bool {
				return (q.X == p.X || q.Y == p.Y) && m.GrayAt(q.X, q.Y) != m.GrayAt(p.X, p.Y)
			}) > 0
		}
		member := func(p image.Point) bool { return near(p, 1, edge) > 0 && (p.Y != 5 || p.X < w/3) }

		s := Edges(m)
		s.Grow()
		s.Remove(5, w/3, w)
		pixels, n := s.Number(), 0
		for i := range m.Pix {
			p, want := image.Pt(i%w, i/w), -1
			if member(p) {
				want = n
				n++
			}
			if got := s.Index(p.X, p.Y); got != want || s.Has(p.X, p.Y) != (want >= 0) {
				t.Fatalf("width %d: %v has index %d, want %d", w, p, got, want)
			}
			if want >= 0 && (pixels[want] != Pixel{int32(p.X), int32(p.Y)} || s.Around(p.X, p.Y) != near(p, 1, member)-1) {
				t.Fatalf("width %d: %v is listed as %v with %d around", w, p, pixels[want], s.Around(p.X, p.Y))
			}
		}
		if n != len(pixels) {
			t.Errorf("width %d: %d members, want %d", w, len(pixels), n)
		}
	}
}
