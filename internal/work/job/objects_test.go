package job

import (
	"bytes"
	"image"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kerf-cut/kerf/segment"
)

func TestScribblesAreForTheirOwnObjectAndAgainstTheOthers(t *testing.T) {
	rng, scribbles := rand.New(rand.NewPCG(1, 2)), image.NewGray(image.Rect(0, 0, 20, 12))
	for i := range scribbles.Pix {
		scribbles.Pix[i] = []uint8{0, 0, 0, 1, 2, 3, 255}[rng.IntN(7)]
	}
	objects, numbers := objectsOf([]image.Rectangle{scribbles.Rect, scribbles.Rect}, segment.Marks{Scribbles: scribbles}, scribbles.Rect)
	if !slices.Equal(numbers, []int{1, 2, 254}) {
		t.Fatalf("the objects have the labels %v", numbers)
	}
	for i, object := range objects {
		want := make([]uint8, len(scribbles.Pix))
		for at, v := range scribbles.Pix {
			if want[at] = min(v, 1); int(v) == numbers[i]+1 {
				want[at] = 2
			}
		}
		if got := (segment.Marks{Strokes: object.Strokes}).Paint(scribbles.Rect); !bytes.Equal(got.Pix, want) {
			t.Errorf("object %d has the marks %v, want %v", numbers[i], got.Pix, want)
		}
	}
}
