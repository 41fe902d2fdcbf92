package segment

import (
	"image"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func mustSettle(tb testing.TB, p *Picture, objects []Object, claims []*image.Alpha, near image.Rectangle) []*image.Alpha {
	tb.Helper()
	masks, err := p.Settle(tb.Context(), objects, claims, near)
	if err != nil {
		tb.Fatal(err)
	}
	return masks
}

// crowd returns discs at random, some of them over the picture's edge.
func crowd(rng *rand.Rand, n int, size image.Point) []*image.Alpha {
	claims := make([]*image.Alpha, n)
	for i := range claims {
		claims[i] = discMask(rng.IntN(size.X), rng.IntN(size.Y), 1+rng.IntN(40))
	}
	return claims
}

func shareAPixel(a, b *image.Alpha) bool {
	both := alphaWhere(a.Rect.Intersect(b.Rect), func(x, y int) bool { return a.AlphaAt(x, y).A&b.AlphaAt(x, y).A != 0 })
	return slices.Contains(both.Pix, 255)
}

func TestSettlingFindsTheEdgeBetweenObjects(t *testing.T) {
	for _, scale := range []int{1, 12} {
		img, truth := scene(100*scale, 40*scale, func(x, y int) uint8 {
			if x < 44*scale+y/4 {
				return 1
			}
			return 2
		})
		all := func(int, int) bool { return true }
		claims := []*image.Alpha{alphaWhere(image.Rect(0, 0, 70*scale, 40*scale), all), alphaWhere(image.Rect(40*scale, 0, 100*scale, 40*scale), all)}
		masks := mustSettle(t, NewPicture(img), make([]Object, 2), claims, img.Rect)
		wantMask(t, labelMap(img.Rect, masks...), truth, 4*scale)
		if shareAPixel(masks[0], masks[1]) {
			t.Error("the masks overlap")
		}
	}
}

func TestSettlingGivesEachClaimedPixelToOneClaimant(t *testing.T) {
	img, _ := sample(240, 0)
	p, rng := NewPicture(img), rand.New(rand.NewPCG(5, 6))
	for _, n := range []int{2, 10, 40} {
		claims := crowd(rng, n, img.Rect.Size())
		masks := mustSettle(t, p, make([]Object, n), claims, img.Rect)
		whole := make([]bool, n)
		for i := range whole {
			whole[i] = differing(labelMap(img.Rect, masks[i]), labelMap(img.Rect, claims[i].SubImage(img.Rect).(*image.Alpha))) == 0
		}
		for at := range img.Rect.Dx() * img.Rect.Dy() {
			x, y, claimed, owners, dividers := at%240, at/240, false, 0, 0
			for i, m := range masks {
				claims, owns := claims[i].AlphaAt(x, y).A != 0, m.AlphaAt(x, y).A != 0
				if claimed = claimed || claims; owns && !claims {
					t.Fatalf("object %d of %d was given %d,%d, which it does not claim", i, n, x, y)
				}
				if owns {
					if owners++; !whole[i] {
						dividers++
					}
				}
			}
			if claimed && owners == 0 || dividers > 1 {
				t.Fatalf("with %d objects, %d,%d has %d owners", n, x, y, owners)
			}
		}
	}
}

func TestAnEditAltersOnlyWhatItTouches(t *testing.T) {
	img, _ := sample(240, 0)
	p, rng := NewPicture(img), rand.New(rand.NewPCG(7, 8))
	claims, objects := crowd(rng, 25, img.Rect.Size()), make([]Object, 25)
	before, altered := mustSettle(t, p, objects, claims, img.Rect), 0
	for edited, next := range crowd(rng, 12, img.Rect.Size()) {
		old := claims[edited]
		claims[edited] = next
		after, near := mustSettle(t, p, objects, claims, img.Rect), mustSettle(t, p, objects, claims, old.Rect.Union(next.Rect))
		for i := range claims {
			changed := !reflect.DeepEqual(after[i], before[i])
			if changed && !shareAPixel(claims[i], old) && !shareAPixel(claims[i], next) {
				t.Errorf("editing %d altered %d", edited, i)
			}
			if near[i] == nil && changed || near[i] != nil && !reflect.DeepEqual(near[i], after[i]) {
				t.Errorf("after editing %d, settling only nearby gets %d wrong", edited, i)
			}
			if changed && i != edited {
				altered++
			}
		}
		before = after
	}
	if altered == 0 {
		t.Error("no edit met another object")
	}
}

func TestNoClaimantIsWipedOut(t *testing.T) {
	img, _ := disc()
	claims := append(slices.Repeat([]*image.Alpha{discMask(100, 75, 40)}, 300), discMask(100, 75, 2), nil)
	masks := mustSettle(t, NewPicture(img), make([]Object, len(claims)), claims, img.Rect)
	for i, m := range masks[:301] {
		if m.Rect.Empty() {
			t.Errorf("object %d has no pixel", i)
		}
	}
	if masks[301] != nil {
		t.Error("a nil claim got a mask")
	}
}

func TestMarksInAContest(t *testing.T) {
	img, _ := scene(200, 100, func(int, int) uint8 { return 0 })
	p, claims := NewPicture(img), []*image.Alpha{discMask(70, 50, 40), discMask(120, 50, 40)}
	settled := func(objects ...Object) *image.Gray {
		masks := mustSettle(t, p, objects, claims, img.Rect)
		if shareAPixel(masks[0], masks[1]) {
			t.Error("the masks overlap")
		}
		return labelMap(img.Rect, masks...)
	}
	plain := settled(Object{}, Object{})
	winner := int(plain.GrayAt(95, 50).Y) - 1
	loser, spot := 1-winner, image.Rect(95, 50, 96, 51)
	for _, painter := range []int{winner, loser} {
		objects := make([]Object, 2)
		objects[painter].Exact = painted(spot, ExactIn)
		if painter == winner {
			objects[painter].Exact = painted(spot, ExactOut)
		}
		if got := settled(objects...); differing(got, plain) != 1 || int(got.GrayAt(95, 50).Y) != loser+1 {
			t.Errorf("painting a pixel of object %d changed %d, and gave it label %d", painter, differing(got, plain), got.GrayAt(95, 50).Y)
		}
	}
	objects := make([]Object, 2)
	objects[loser].Strokes = []Stroke{click(1, 95, 50)}
	if got := settled(objects...); int(got.GrayAt(95, 56).Y) != loser+1 {
		t.Error("a stroke did not win the pixels around it")
	}
}

func TestAGivenMaskYieldsOnlyIfItIsShared(t *testing.T) {
	img, _ := disc()
	left, right, spot := discMask(70, 75, 30), discMask(120, 75, 30), image.Rect(140, 75, 141, 76)
	grown := discMask(70, 75, 40)
	for _, shared := range []bool{false, true} {
		objects := []Object{{Base: left, Shared: shared, Exact: painted(spot, ExactIn)}, {Base: right, Shared: shared}}
		mask := mustSettle(t, NewPicture(img), objects, []*image.Alpha{grown, right}, img.Rect)[1]
		// Painted for the other, gained by it, and in both from the start.
		if got := [3]bool{mask.AlphaAt(140, 75).A == 0, mask.AlphaAt(105, 75).A == 0, mask.AlphaAt(95, 75).A == 0}; got != [3]bool{shared, shared, false} {
			t.Errorf("shared is %v, and it lost %v", shared, got)
		}
	}
}
