package decoder

import (
	"image"
	"math"
	"slices"
	"testing"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/rle"
)

func TestEveryMarkReachesTheGrid(t *testing.T) {
	const side = 16
	for _, pixels := range []int{1, 5, 16, 17, 1000} {
		for at := range pixels {
			plane := marksOf(model.Prompt{For: rle.FromRect(image.Rect(7+at, 9+at, 8+at, 10+at))}, image.Rect(7, 9, 7+pixels, 9+pixels), side)[markedFor]
			if !slices.Contains(plane, 1) {
				t.Fatalf("pixel %d of %d marks no cell", at, pixels)
			}
			for i, v := range plane {
				for _, cell := range [2]int{i % side, i / side} {
					if v != 0 && ((cell+1)*pixels < at*side || cell*pixels > (at+1)*side) {
						t.Fatalf("pixel %d of %d marks cell %d, which it does not touch", at, pixels, cell)
					}
				}
			}
		}
	}
}

func TestTheBoxKeepsItsArea(t *testing.T) {
	if got, want := sum(marksOf(model.Prompt{Box: image.Rect(23, 25, 90, 44)}, image.Rect(10, 20, 110, 57), 16)[inRegion]), 67*19*256/3700.0; math.Abs(got-want) > 1e-3 {
		t.Errorf("the box covers %g cells, want %g", got, want)
	}
}
