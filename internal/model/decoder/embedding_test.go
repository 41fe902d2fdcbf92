package decoder

import (
	"slices"
	"testing"
)

// Ten tokens cover 100 pixels, so token i has its centre at pixel 10i + 5.
func TestCellsLieWhereTheirPixelsDo(t *testing.T) {
	for _, c := range []struct {
		from, length, cells int
		want                []blend
	}{
		{20, 20, 2, []blend{{2, 3, 0}, {3, 4, 0}}},
		{20, 10, 2, []blend{{1, 2, 0.75}, {2, 3, 0.25}}},
		{-30, 160, 4, []blend{{0, 1, 0}, {2, 3, 0.5}, {6, 7, 0.5}, {9, 9, 0}}},
	} {
		if got := blends(c.from, c.length, 100, 10, c.cells); !slices.Equal(got, c.want) {
			t.Errorf("%d cells in %d pixels from %d are %v, want %v", c.cells, c.length, c.from, got, c.want)
		}
	}
}
