package score

import (
	"image"
	"math/rand/v2"
	"slices"
	"testing"
)

func row(values ...uint32) []uint32 { return values }

func TestWorkedExamples(t *testing.T) {
	perfect := Scores{1, 1, 1}
	for name, c := range map[string]struct {
		mask, truth []uint32
		tolerance   float64
		want        []Label
	}{
		"one label":        {row(0, 0), row(0, 0), 0, []Label{{0, perfect}}},
		"all wrong":        {row(0, 0), row(3, 3), 1, []Label{{0, Scores{}}, {3, Scores{}}}},
		"edge within":      {row(0, 0, 1, 1, 1), row(0, 0, 0, 1, 1), 1, []Label{{0, Scores{2. / 3, 0.8, 1}}, {1, Scores{2. / 3, 0.8, 1}}}},
		"edge beyond":      {row(0, 0, 1, 1, 1), row(0, 0, 0, 1, 1), 0, []Label{{0, Scores{2. / 3, 0.8, 0}}, {1, Scores{2. / 3, 0.8, 0}}}},
		"edge in a gap":    {row(0, 0, 2, 1, 1), row(0, Ignore, Ignore, Ignore, 1), 0, []Label{{0, perfect}, {1, perfect}}},
		"nothing to score": {row(0, 1), row(Ignore, Ignore), 1, nil},
	} {
		tally := Tally{}
		tally.Add(c.mask, c.truth, len(c.mask), c.tolerance)
		if got := tally.Labels(); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestReachesAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		rows, want := boundary(nil), false
		x, y, tolerance := rng.IntN(12), rng.IntN(12), float64(rng.IntN(12))/2
		for i := range 12 * 12 {
			if u, v := i%12, i/12; rng.IntN(30) == 0 {
				rows = append(rows, image.Pt(u, v))
				want = want || float64((u-x)*(u-x)+(v-y)*(v-y)) <= tolerance*tolerance
			}
		}
		if rows.reaches(image.Pt(x, y), tolerance) != want {
			t.Fatalf("%v from (%d, %d) within %v: want %v", rows, x, y, tolerance, want)
		}
	}
}
