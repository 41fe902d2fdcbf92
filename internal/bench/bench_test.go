package main

import (
	"image"
	"math/rand/v2"
	"path"
	"testing"

	"github.com/kerf-cut/kerf/internal/testenv"
	"github.com/kerf-cut/kerf/segment"
)

type limits map[string][2]float64

func hold(t *testing.T, want limits, all figures, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]float64{}
	for _, f := range all {
		got[f.name] = f.mean()
	}
	for name, l := range want {
		if v, measured := got[name]; !measured || !(v >= l[0] && v <= l[1]) {
			t.Errorf("%s is %.3f, want %v to %v", name, v, l[0], l[1])
		}
	}
}

// holdAll measures each set that has limits. They lie a little beyond the figures in docs/benchmarks.md.
func holdAll(t *testing.T, model *segment.Model, sets map[string]limits) {
	for set, want := range sets {
		t.Run(set, func(t *testing.T) {
			t.Parallel()
			var all figures
			var err error
			switch dir := testenv.Data(t, set); path.Dir(set) {
			case "datasets":
				all, err = measureObjects(dir, model)
			case "sequences":
				all, err = measureSequence(dir, model)
			default:
				chosen := []protocol{boxed, stroked}
				if _, ok := want["clicks to IoU 0.90"]; ok {
					chosen = append(chosen, clicked)
				}
				all, err = measurePhotos(dir, model, chosen...)
			}
			hold(t, want, all, err)
		})
	}
}

func TestAccuracyHolds(t *testing.T) {
	holdAll(t, nil, map[string]limits{
		"photos/grabcut50": {
			"box: error (%)": {0, 4.2}, "box: wrong pixels in the unsure tenth (%)": {55, 100},
			"strokes: IoU": {0.88, 1}, "clicks to IoU 0.90": {1, 4.1},
		},
		"photos/voc":                     {"box: error (%)": {0, 12.5}, "strokes: IoU": {0.72, 1}},
		"photos/coco":                    {"box: IoU": {0.815, 1}, "clicks to IoU 0.90": {1, 5.5}, "clicks: those that hurt (%)": {0, 8}},
		"photos/science":                 {"box: IoU": {0.665, 1}},
		"photos/graz":                    {"strokes: Dice": {0.943, 1}},
		"datasets/coco-val2017-crowd":    {"every object: IoU": {0.7, 1}},
		"sequences/davis17-blackswan":    {"J": {0.92, 1}},
		"sequences/segtrack2-girl":       {"J": {0.86, 1}},
		"sequences/davis16half-cows":     {"J": {0.82, 1}},
		"sequences/em-isbi2012-neurites": {"J": {0.68, 1}},
	})
}

func TestPeerAccuracyHoldsWithTheModel(t *testing.T) {
	testenv.NeedPeers(t)
	model, err := segment.DownloadModel(t.Context(), "", nil)
	if err != nil {
		t.Fatal(err)
	}
	holdAll(t, model, map[string]limits{
		"photos/grabcut50":               {"box: error (%)": {0, 4.1}, "box: IoU": {0.93, 1}, "strokes: IoU": {0.915, 1}, "clicks to IoU 0.90": {1, 1.8}},
		"photos/coco":                    {"box: IoU": {0.875, 1}},
		"photos/science":                 {"box: IoU": {0.69, 1}},
		"datasets/coco-val2017-crowd":    {"every object: IoU": {0.77, 1}},
		"sequences/davis16-car-shadow":   {"J": {0.95, 1}},
		"sequences/segtrack2-girl":       {"J": {0.9, 1}},
		"sequences/em-isbi2012-neurites": {"J": {0.8, 1}},
	})
}

func TestPeerAccuracyHoldsWhenThorough(t *testing.T) {
	testenv.NeedPeers(t)
	model, err := segment.ModelSource{Download: true}.Open(t.Context(), segment.ThoroughModel, nil)
	if err != nil {
		t.Fatal(err)
	}
	holdAll(t, model, map[string]limits{"datasets/coco-val2017-crowd": {"every object: IoU": {0.782, 1}}})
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
