package segment

import (
	"image"
	"testing"
)

// twoDiscs has like objects on the left and the right.
func twoDiscs(left, right uint8, radius int) (*image.NRGBA, *image.Gray) {
	return scene(400, 200, func(x, y int) uint8 {
		switch {
		case inDisc(x, y, 80, 100, radius):
			return left
		case inDisc(x, y, 320, 100, radius):
			return right
		case y == 3:
			return Ignore
		}
		return 0
	})
}

func TestUntouchedMaskComesBackTheSame(t *testing.T) {
	img, base := scene(100, 80, func(x, y int) uint8 { return uint8(x * y) })
	agreeing := Stroke{Label: 6, Points: []image.Point{{2, 3}}}
	wantMask(t, mustSegment(t, img, Marks{Base: base, Strokes: []Stroke{agreeing}}, Options{}).Mask, base, 0)
}

func TestStrokeMendsItsOwnNeighbourhood(t *testing.T) {
	img, both := twoDiscs(1, 1, 30)
	_, none := twoDiscs(0, 0, 30)
	_, left := twoDiscs(1, 0, 30)
	wantMask(t, mustSegment(t, img, Marks{Base: none, Strokes: []Stroke{click(1, 80, 100)}}, Options{}).Mask, left, 5)
	wantMask(t, mustSegment(t, img, Marks{Base: both, Strokes: []Stroke{click(0, 320, 100)}}, Options{}).Mask, left, 5)
}

func TestStrokeInAnOpenAreaStaysNearby(t *testing.T) {
	img, base := scene(400, 300, func(int, int) uint8 { return 0 })
	mask := mustSegment(t, img, Marks{Base: base, Strokes: []Stroke{click(1, 200, 150)}}, Options{}).Mask
	if n := differing(mask, base); n == 0 || n > len(base.Pix)/25 {
		t.Errorf("one click relabelled %d pixels", n)
	}
}

func TestCorrectingAMaskOfManyLabels(t *testing.T) {
	img, _ := disc()
	_, base := scene(200, 150, func(x, y int) uint8 { return uint8(x/20 + y/15*10) })
	mask := mustSegment(t, img, Marks{Base: base, Strokes: []Stroke{click(200, 100, 75), click(99, 190, 142)}}, Options{}).Mask
	for i, label := range mask.Pix {
		x, y := i%200, i/200
		if inDisc(x, y, 100, 75, 15) && label != 200 || !inDisc(x, y, 100, 75, 42) && label != base.Pix[i] {
			t.Fatalf("pixel %d,%d has label %d", x, y, label)
		}
	}
}

func TestSnapMovesEdgesToThePhoto(t *testing.T) {
	img, truth := twoDiscs(1, 2, 40)
	for _, radius := range []int{35, 45} {
		_, base := twoDiscs(1, 2, radius)
		wantMask(t, mustSegment(t, img, Marks{Base: base, Snap: true}, Options{}).Mask, truth, 10)
	}
}

func TestSnappingMoreLabelsThanOneSolveTakes(t *testing.T) {
	cells := func(shift int) (*image.NRGBA, *image.Gray) {
		return scene(320, 280, func(x, y int) uint8 {
			if cell := x/40 + y/40*8; inDisc(x%40, y%40, 19+shift, 20, 13) {
				return uint8(1 + cell + cell/7) // never the background's colour
			}
			return 0
		})
	}
	img, truth := cells(0)
	_, base := cells(2)
	wantMask(t, mustSegment(t, img, Marks{Base: base, Snap: true}, Options{}).Mask, truth, differing(base, truth)/10)
}
