package settle

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kerf-cut/kerf/segment/internal/bitmap"
	"github.com/kerf-cut/kerf/solver"
)

func rectangle(r image.Rectangle) (runs []bitmap.Run) {
	for y := r.Min.Y; y < r.Max.Y; y++ {
		runs = append(runs, bitmap.Run{Y: int32(y), X0: int32(r.Min.X), X1: int32(r.Max.X)})
	}
	return runs
}

func weight(p *solver.Problem, column []uint8) (cut float64) {
	for i, own := range column {
		for j, pull := range p.Pull[i*p.K:][:p.K] {
			if j != int(own) {
				cut += float64(pull)
			}
		}
		for e := p.Start[i]; e < p.Start[i+1]; e++ {
			if column[p.Neighbor[e]] != own {
				cut += float64(p.Weight[e]) / 2
			}
		}
	}
	return cut
}

func TestCutAgainstBruteForce(t *testing.T) {
	const trials, k = 30, 3
	rng, middle, exact := rand.New(rand.NewPCG(1, 2)), image.Rect(6, 6, 9, 9), 0
	for range trials {
		picture := image.NewNRGBA(image.Rect(0, 0, 15, 15))
		for i := range picture.Pix {
			picture.Pix[i] = uint8(rng.IntN(2) * 200)
		}
		var claimants []*claimant
		for range k {
			b := image.Rect(6-rng.IntN(6), 6-rng.IntN(6), 9+rng.IntN(6), 9+rng.IntN(6))
			claimants = append(claimants, newClaimant(picture, b, Claim{Solved: rectangle(b)}))
		}
		c := newCut(picture, claimants, rectangle(middle))
		columns, err := c.solve(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		var got []uint8
		for _, r := range c.pixels {
			got = append(got, r.In(columns)...)
		}
		problem, _ := c.newLevel(0, c.img).problem()
		best, trial := math.Inf(1), make([]uint8, len(got))
		for code := range int(math.Pow(k, float64(len(got)))) {
			for i := range trial {
				trial[i], code = uint8(code%k), code/k
			}
			best = min(best, weight(problem, trial))
		}
		if w := weight(problem, got); w > 1.1*best {
			t.Errorf("the cut weighs %g, and the best %g", w, best)
		} else if w < best+1e-6 {
			exact++
		}
	}
	if exact < trials*3/4 {
		t.Errorf("%d of %d cuts are the best", exact, trials)
	}
}

func TestOverlappingAgainstAllPairs(t *testing.T) {
	rng, bounds, wanted := rand.New(rand.NewPCG(3, 4)), make([]image.Rectangle, 200), []int{0, 7, 8, 150, 199}
	for i := range bounds {
		bounds[i] = image.Rect(0, 0, rng.IntN(30), rng.IntN(30)).Add(image.Pt(rng.IntN(100), rng.IntN(100)))
	}
	for at, got := range overlapping(bounds, wanted) {
		var want []int
		for i, b := range bounds {
			if i == wanted[at] || b.Overlaps(bounds[wanted[at]]) {
				want = append(want, i)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("rectangle %d: got %v, want %v", wanted[at], got, want)
		}
	}
}

func TestDistancesAreNearlyEuclidean(t *testing.T) {
	bounds, source := image.Rect(-5, 3, 40, 30), image.Pt(11, 20)
	d := newDistances(bounds, func(p image.Point) bool { return p == source })
	for _, r := range rectangle(bounds) {
		for p := r.Bounds().Min; p.X < bounds.Max.X; p.X++ {
			want := math.Hypot(float64(p.X-source.X), float64(p.Y-source.Y))
			if got := float64(d.at(p)); math.Abs(got-want) > 0.06*want {
				t.Fatalf("%v is %g away, want %g", p, got, want)
			}
		}
	}
}
