package learned

import (
	"image"
	"math"
	"testing"

	"github.com/kerf-cut/kerf/segment/internal/bitmap"
)

func TestEveryMarkReachesTheGrid(t *testing.T) {
	const side = 16
	for _, pixels := range []int{1, 5, 16, 17, 1000} {
		a := &Map{Window: image.Rect(7, 9, 7+pixels, 9+pixels), Side: side}
		for at := range pixels {
			run := bitmap.Run{Y: int32(9 + at), X0: int32(7 + at), X1: int32(8 + at), Value: uint8(at % 2)}
			planes := a.planes(Marks{Runs: []bitmap.Run{run}}, func(label uint8) bool { return label != 0 })
			count := 0
			for i, v := range planes[2-at%2] {
				if v == 0 {
					continue
				}
				count++
				for _, cell := range [2]int{i % side, i / side} {
					if (cell+1)*pixels < at*side || cell*pixels > (at+1)*side {
						t.Fatalf("pixel %d of %d marks cell %d, which it does not touch", at, pixels, cell)
					}
				}
			}
			if count == 0 {
				t.Fatalf("pixel %d of %d marks no cell", at, pixels)
			}
		}
	}
}

func TestTheBoxKeepsItsArea(t *testing.T) {
	a := &Map{Window: image.Rect(10, 20, 110, 57), Side: 16}
	var sum float64
	for _, v := range a.planes(Marks{Box: image.Rect(23, 25, 90, 44)}, nil)[0] {
		sum += float64(v)
	}
	if want := 67 * 19 * 256 / 3700.0; math.Abs(sum-want) > 1e-3 {
		t.Errorf("the box covers %g cells, want %g", sum, want)
	}
}

// slope has the log-odds x + 2y − 200 at each cell's centre.
func slope() *Map {
	a := &Map{Window: image.Rect(10, 20, 90, 60), Side: 8, Odds: [][]float32{nil, make([]float32, 64)}}
	for i := range a.Odds[1] {
		a.Odds[1][i] = 15 + 10*float32(i%8) + 2*(22.5+5*float32(i/8)) - 200
	}
	return a
}

func TestAtInterpolatesAndHoldsItsEdge(t *testing.T) {
	odds := []float32{9, 9}
	for _, c := range [][3]float32{{15, 22.5, -140}, {41.5, 33, -92.5}, {85, 57.5, 0}, {-5, 0, -140}, {500, 500, 0}} {
		if slope().At(c[0], c[1], odds); odds[0] != 0 || math.Abs(float64(odds[1]-c[2])) > 1e-3 {
			t.Errorf("at %g,%g: %v, want 0 and %g", c[0], c[1], odds, c[2])
		}
	}
}

func TestExtent(t *testing.T) {
	if got, want := slope().extent(-15), image.Rect(70, 50, 90, 60); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := slope().extent(1); !got.Empty() {
		t.Errorf("nothing is that likely, but got %v", got)
	}
}
