package main

import (
	"image"
	"math/rand/v2"
	"testing"

	"github.com/kerf-cut/kerf/internal/testenv"
)

// The limits lie a little beyond the figures in docs/benchmarks.md.
func TestAccuracyHolds(t *testing.T) {
	type limit struct{ least, most float64 }
	for set, c := range map[string]struct {
		protocols []protocol
		limits    map[string]limit
	}{
		"grabcut50": {[]protocol{boxed, stroked, clicked}, map[string]limit{
			"box: error (%)": {0, 4.2},
			"box: wrong pixels in the unsure tenth (%)": {55, 100},
			"strokes: IoU":       {0.88, 1},
			"clicks to IoU 0.90": {1, 3.5},
		}},
		"voc":     {[]protocol{boxed, stroked}, map[string]limit{"box: error (%)": {0, 11.5}, "strokes: IoU": {0.69, 1}}},
		"coco":    {[]protocol{boxed}, map[string]limit{"box: IoU": {0.8, 1}}},
		"science": {[]protocol{boxed}, map[string]limit{"box: IoU": {0.6, 1}}},
		"graz":    {[]protocol{stroked}, map[string]limit{"strokes: Dice": {0.943, 1}}},
	} {
		t.Run(set, func(t *testing.T) {
			t.Parallel()
			figures, err := measure(testenv.Data(t, "photos", set, "cases.tsv"), nil, c.protocols...)
			if err != nil {
				t.Fatal(err)
			}
			got := map[string]float64{}
			for _, f := range figures {
				got[f.name] = f.mean()
			}
			for name, l := range c.limits {
				if v, measured := got[name]; !measured || !(v >= l.least && v <= l.most) {
					t.Errorf("%s is %.3f, want %v to %v", name, v, l.least, l.most)
				}
			}
		})
	}
}

func TestDepthsMatchBruteForce(t *testing.T) {
	const w, h = 23, 17
	rng := rand.New(rand.NewPCG(1, 2))
	out := map[image.Point]bool{}
	for range 4 {
		out[image.Pt(rng.IntN(w), rng.IntN(h))] = true
	}
	for _, framed := range []bool{false, true} {
		for i, got := range depths(image.Pt(w, h), framed, func(i int) bool { return !out[image.Pt(i%w, i/w)] }) {
			x, y, want := i%w, i/w, w*w+h*h
			if edge := min(x+1, y+1, w-x, h-y); framed {
				want = edge * edge
			}
			for p := range out {
				want = min(want, (p.X-x)*(p.X-x)+(p.Y-y)*(p.Y-y))
			}
			if int(got) != want {
				t.Fatalf("framed %v: %d,%d has depth² %d, want %d", framed, x, y, got, want)
			}
		}
	}
}
