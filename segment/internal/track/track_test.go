package track

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestDensitiesMatchAPlainSum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	random := func(n int, scale float32) (values []float32) {
		for range n {
			values = append(values, scale*rng.Float32())
		}
		return values
	}
	const dims = 5
	query, o := points{dims, random(50*dims, 9), random(50, 100), random(50, 100)}, &Object{X: 20, Y: 30, Side: 40}
	var sets []*Exemplars
	for _, n := range []int{3, 0, 300} {
		sets = append(sets, &Exemplars{points{dims, random(n*dims, 9), random(n, 2), random(n, 2)}, random(n, 1), random(n, 1)})
	}
	b, list := ballot{look: 3, place: 0.7}, query.within(image.Rect(0, 0, 100, 80))
	own, ground := b.densities(&query, list, o, sets...)
	for i := range query.X {
		var want [2]float64
		for _, set := range sets {
			for e := range set.Own {
				square := func(d, deviation float32) float64 { return float64(d * d / (deviation * deviation)) }
				sum := square((query.X[i]-o.X)/o.Side-set.Points.X[e], b.place) + square((query.Y[i]-o.Y)/o.Side-set.Points.Y[e], b.place)
				for d, v := range set.Points.row(e) {
					sum += square(v-query.row(i)[d], b.look)
				}
				if slices.Contains(list, i) {
					want[0] += float64(set.Own[e]) * math.Exp(-sum/2) / 3
					want[1] += float64(set.Ground[e]) * math.Exp(-sum/2) / 3
				}
			}
		}
		if math.Abs(float64(own[i])-want[0]) > 1e-3*want[0] || math.Abs(float64(ground[i])-want[1]) > 1e-3*want[1] {
			t.Fatalf("point %d has densities %g and %g, want %g", i, own[i], ground[i], want)
		}
	}
}

func TestAPartedPieceGoesToTheMissingObject(t *testing.T) {
	main, parted := image.Rect(0, 0, 30, 30), image.Rect(60, 10, 80, 30)
	for name, c := range map[string]struct {
		expected  image.Rectangle
		scattered bool
		want      uint8
	}{
		"expected there":     {parted.Add(image.Pt(5, 0)), false, 2},
		"expected elsewhere": {parted.Add(image.Pt(100, 0)), false, 0},
		"a label of many":    {parted, true, 1},
	} {
		mask := image.NewGray(image.Rect(0, 0, 200, 40))
		for i := range mask.Pix {
			if at := image.Pt(i%200, i/200); at.In(main) || at.In(parted) {
				mask.Pix[i] = 1
			}
		}
		objects := []Object{{Label: 1, Side: 30, Scattered: c.scattered}, {Label: 2, Box: c.expected, Side: 20, Size: 20, Hidden: 3}}
		regroup(objects, mask)
		if got := mask.GrayAt(70, 20).Y; got != c.want || mask.GrayAt(5, 5).Y != 1 {
			t.Errorf("%s: the piece has label %d, want %d", name, got, c.want)
		}
	}
}

func TestAnAffineFitIgnoresStrays(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	want := affine{{0.02, -0.05, 3}, {0.04, 0.01, -7}}
	var x, y, dx, dy, weights []float32
	for i := range 300 {
		x, y, weights = append(x, 200*rng.Float32()), append(y, 100*rng.Float32()), append(weights, 1)
		u, v := want.at(x[i], y[i])
		if i%10 == 0 {
			u += 25
		}
		dx, dy = append(dx, u), append(dy, v)
	}
	got := fitAffine(x, y, dx, dy, weights, 1)
	for _, at := range [][2]float32{{0, 0}, {200, 0}, {0, 100}} {
		u, v := got.at(at[0], at[1])
		if wantU, wantV := want.at(at[0], at[1]); math.Hypot(float64(u-wantU), float64(v-wantV)) > 0.05 {
			t.Errorf("the motion at %v is %g,%g, want %g,%g", at, u, v, wantU, wantV)
		}
	}
}

func TestAnObjectThatLeftIsAwaitedInThePicture(t *testing.T) {
	bounds := image.Rect(0, 0, 100, 80)
	gone := Object{Box: image.Rect(400, 30, 404, 34), X: 100, Y: 32, Side: 4, Size: 4}
	if window := gone.window(bounds); window.Empty() || !window.In(bounds) {
		t.Errorf("its window is %v", window)
	}
}
