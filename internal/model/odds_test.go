package model

import (
	"image"
	"math"
	"testing"
)

// slope has the log-odds x + 2y − 200 at each cell's centre.
func slope() *Odds {
	o := &Odds{Window: image.Rect(10, 20, 90, 60), Side: 8, Values: make([]float32, 64)}
	for i := range o.Values {
		o.Values[i] = 15 + 10*float32(i%8) + 2*(22.5+5*float32(i/8)) - 200
	}
	return o
}

func TestAtInterpolatesAndHoldsItsEdge(t *testing.T) {
	for _, c := range [][3]float32{{15, 22.5, -140}, {41.5, 33, -92.5}, {85, 57.5, 0}, {-5, 0, -140}, {500, 500, 0}} {
		if got := slope().At(c[0], c[1]); math.Abs(float64(got-c[2])) > 1e-3 {
			t.Errorf("at %g,%g: %v, want %g", c[0], c[1], got, c[2])
		}
	}
}

func TestExtent(t *testing.T) {
	if got, want := slope().Extent(-15), image.Rect(70, 50, 90, 60); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := slope().Extent(1); !got.Empty() {
		t.Errorf("nothing is that likely, but got %v", got)
	}
}
