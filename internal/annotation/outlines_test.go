package annotation

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/rle"
)

func disc(x, y, radius int) rle.Mask { return rle.FromRect(image.Rect(x, y, x+1, y+1)).Grow(radius) }

// star is a polygon as a person might click it, in either direction.
func star(random *rand.Rand) (points []outline.Point) {
	n, turn := 8+random.IntN(30), float64(1-2*random.IntN(2))
	for i := range n {
		sin, cos := math.Sincos(turn * 2 * math.Pi * float64(i) / float64(n))
		r := 45 + 25*random.Float64()
		points = append(points, outline.Point{X: 80 + r*cos, Y: 80 + r*sin})
	}
	return points
}

func TestOutlinesKeepTheVerticesAwayFromAnEdit(t *testing.T) {
	size, random, lost := image.Pt(160, 160), rand.New(rand.NewPCG(1, 2)), 0
	const trials = 400
	for trial := range trials {
		rule, old := outline.Rule(trial%2), star(random)
		at := old[random.IntN(len(old))]
		if trial%8 >= 6 {
			at = outline.Point{X: 80, Y: 80} // a hole
		}
		dab := disc(int(at.X), int(at.Y), 2+random.IntN(10))
		mask := Fill(size, rule, old).Subtract(dab)
		if trial%8 < 2 {
			mask = Fill(size, rule, old).Union(dab).Clip(image.Rectangle{Max: size})
		}
		got := Polygons(Outlines(mask, size, rule, [][]outline.Point{old}))
		if off := Fill(size, rule, got...).Differences(mask).Area(); off > mask.Area()/50 || slices.ContainsFunc(got, func(p []outline.Point) bool { return outline.Area(p) == 0 }) {
			t.Fatalf("trial %d: %d pixels are off, or a polygon has no area", trial, off)
		}
		near := dab.Grow(6)
		far := slices.DeleteFunc(slices.Clone(old), func(p outline.Point) bool { return near.Contains(image.Pt(int(p.X), int(p.Y))) })
		if kept := slices.DeleteFunc(slices.Concat(got...), func(p outline.Point) bool { return !slices.Contains(far, p) }); !slices.Equal(slices.Compact(kept), far) {
			lost++
		}
	}
	if lost > trials/100 {
		t.Errorf("vertices were lost or moved in %d of %d edits", lost, trials)
	}
}

func TestPiecesAndClipAgainstPixels(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		r := Draw(image.Rect(0, 0, 12, 9), func(canvas *image.Gray) {
			for i := range canvas.Pix {
				canvas.Pix[i] = uint8(random.IntN(200))
			}
		})
		var all rle.Mask
		for _, piece := range r.Pieces() {
			reached := rle.New([]rle.Run{piece.Runs()[0]})
			for range 12 * 9 {
				reached = reached.Grow(1).Intersect(r)
			}
			if all = all.Union(piece); !reached.Equal(piece) {
				t.Fatalf("%v is no piece of %v", piece, r)
			}
		}
		box := image.Rect(random.IntN(14)-1, random.IntN(11)-1, random.IntN(14), random.IntN(11))
		if !all.Equal(r) || !r.Clip(box).Equal(r.Subtract(r.Subtract(rle.FromRect(box)))) {
			t.Fatalf("%v in %v", r, box)
		}
	}
}
