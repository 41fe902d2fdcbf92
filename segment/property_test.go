package segment

import (
	"errors"
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

// randomMarks covers odd cases: marks that overhang, cover all, or lie outside the box.
func randomMarks(rng *rand.Rand, size image.Point) (m Marks) {
	point := func() image.Point { return image.Pt(rng.IntN(size.X+6)-3, rng.IntN(size.Y+6)-3) }
	if rng.IntN(2) == 0 {
		b := image.Rectangle{point(), point()}.Canon()
		m.Box = &b
	}
	for range rng.IntN(5) {
		m.Strokes = append(m.Strokes, Stroke{Label: uint8(rng.IntN(4)), Radius: rng.ExpFloat64() * 4, Points: []image.Point{point(), point()}})
	}
	if rng.IntN(4) == 0 {
		_, m.Base = scene(size.X, size.Y, func(x, y int) uint8 { return uint8((x/9+y/11)%3 - 1) })
		m.Snap = rng.IntN(2) == 0
	}
	return m
}

func TestInvariantsOnRandomMarks(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for trial := range 300 {
		size := image.Pt(1+rng.IntN(1+trial/4), 1+rng.IntN(1+trial/4))
		if trial%100 == 99 {
			size = image.Pt(1001+trial, 501) // large enough to be halved
		}
		img, _ := scene(size.X, size.Y, func(x, y int) uint8 { return uint8(x/7 ^ y/13) })
		m := randomMarks(rng, size)
		r, err := Segment(t.Context(), img, m, Options{Flat: trial%5 == 0, Stages: 2 + trial%12})
		if errors.Is(err, ErrNoMarks) || errors.Is(err, ErrEmptyBox) {
			continue
		} else if err != nil {
			t.Fatalf("trial %d: %v", trial, err)
		}
		marked := rle.Mask{}.Union(rle.Split(m.Paint(img.Rect))[2:]...).Bounds()
		for i, v := range m.Paint(img.Rect).Pix {
			at, got := image.Pt(i%size.X, i/size.X), r.Mask.Pix[i]
			want := got
			switch {
			case v > 0:
				want = v - 1
			case m.Box != nil && !at.In(*m.Box) && m.Base != nil:
				want = m.Base.Pix[i]
			case m.Box != nil && !at.In(m.Box.Union(marked)):
				want = 0
			}
			if got != want {
				t.Fatalf("trial %d: pixel %v has label %d, want %d", trial, at, got, want)
			}
		}
		checkStages(t, r, rng, m.Base == nil)
	}
}

func checkStages(t *testing.T, r *Result, rng *rand.Rand, endsInMask bool) {
	t.Helper()
	for i, s := range r.Stages {
		if i > 0 && s.Beta <= r.Stages[i-1].Beta {
			t.Fatalf("β falls at stage %d", i)
		}
		total := 0.0
		for _, m := range s.Mass {
			total += m
		}
		if !(math.Abs(total-1) < 1e-6) || math.IsNaN(s.FreeEnergy+s.ExpectedCut+s.Entropy) {
			t.Fatalf("stage %d: mass %v, free energy %v", i, s.Mass, s.FreeEnergy)
		}
		if heat := s.WeightedEntropy / s.Beta; math.Abs(s.FreeEnergy-s.ExpectedCut+heat) > 1e-9*(s.ExpectedCut+heat) {
			t.Fatalf("stage %d: the free energy is %v, not %v − %v", i, s.FreeEnergy, s.ExpectedCut, heat)
		}
		for range 20 {
			x, y := rng.IntN(r.Mask.Rect.Dx()), rng.IntN(r.Mask.Rect.Dy())
			var sum float64
			p := s.At(x, y)
			for _, q := range p {
				sum += float64(q)
			}
			if u := r.Unsure(x, y); !(math.Abs(sum-1) < 1e-4 && u >= 0 && u <= 1) {
				t.Fatalf("stage %d: p = %v, unsure = %v", i, p, u)
			}
			if endsInMask && i == len(r.Stages)-1 && s.Labels[numeric.Argmax(p)] != r.Mask.GrayAt(x, y).Y {
				t.Fatalf("the last stage differs from the mask at %d,%d", x, y)
			}
		}
	}
}
