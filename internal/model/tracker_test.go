package model

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/kerf-cut/kerf/internal/rle"
)

func TestCoverMatchesCounting(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 30 {
		window, side := image.Rect(3, 2, 4+r.IntN(20), 3+r.IntN(20)), 1+r.IntN(12)
		mask := rle.FromRect(image.Rect(r.IntN(9), r.IntN(9), r.IntN(25), r.IntN(25))).Subtract(rle.FromRect(image.Rect(5, 5, 8, 7)))
		want := make([]float32, side*side)
		for y := range window.Dy() * side {
			for x := range window.Dx() * side {
				if mask.Contains(window.Min.Add(image.Pt(x/side, y/side))) {
					want[y/window.Dy()*side+x/window.Dx()] += 1 / float32(window.Dx()*window.Dy())
				}
			}
		}
		for i, got := range Cover(mask, window, side) {
			if math.Abs(float64(got-want[i])) > 1e-4 {
				t.Fatalf("cell %d of %d² over %v is %v, want %v", i, side, window, got, want[i])
			}
		}
	}
}

func TestWithinMovesAWindowBeforeItCuts(t *testing.T) {
	for window, want := range map[image.Rectangle]image.Rectangle{
		image.Rect(1, 1, 4, 4): image.Rect(1, 1, 4, 4), image.Rect(-2, 4, 1, 7): image.Rect(0, 2, 3, 5), image.Rect(8, -9, 12, 9): image.Rect(6, 0, 10, 5),
	} {
		if got := Within(window, image.Rect(0, 0, 10, 5)); got != want {
			t.Errorf("%v became %v, want %v", window, got, want)
		}
	}
}
