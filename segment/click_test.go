package segment

import (
	"image"
	"testing"

	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/testenv"
)

func middleOf(m rle.Mask) image.Point { return m.Bounds().Min.Add(m.Bounds().Max).Div(2) }

func TestAClickTakesOneOfManyLikeThingsInOnePiece(t *testing.T) {
	dish := testenv.NewDish(1, image.Pt(300, 200), 40, 9, 0)
	p := NewPicture(dish.Image)
	for i := 0; i < len(dish.Discs); i += 4 {
		in, err := p.SegmentObject(t.Context(), Object{Strokes: []Stroke{Click(middleOf(dish.Discs[i]), 1)}}, Options{})
		if err != nil {
			t.Fatal(err)
		} else if mask := rle.FromAlpha(in.Mask); mask.IoU(dish.Discs[i]) < 0.8 || len(mask.Pieces()) != 1 {
			t.Errorf("disc %d: IoU %.2f, in %d pieces", i, mask.IoU(dish.Discs[i]), len(mask.Pieces()))
		}
	}
}

func TestALoneClickOffersThePartAndTheWhole(t *testing.T) {
	img, labels := scene(300, 220, func(x, y int) uint8 {
		if inDisc(x, y, 135, 100, 34) {
			return 2
		} else if inDisc(x, y, 150, 110, 70) {
			return 1
		}
		return 0
	})
	p, object, parts := NewPicture(img), Object{Strokes: []Stroke{Click(image.Pt(135, 100), 1)}}, rle.Split(labels)
	choices, err := p.Choices(t.Context(), object, Options{})
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]rle.Mask{"part": parts[2], "whole": parts[1].Union(parts[2])} {
		var best float64
		for _, c := range choices {
			best = max(best, want.IoU(rle.FromAlpha(c.Mask)))
		}
		if best < 0.9 {
			t.Errorf("the nearest of %d choices to the %s has an IoU of %.2f", len(choices), name, best)
		}
	}
	last := choices[len(choices)-1]
	object.Size = last.Size
	if again, _ := NewPicture(img).SegmentObject(t.Context(), object, Options{}); !rle.FromAlpha(again.Mask).Equal(rle.FromAlpha(last.Mask)) {
		t.Error("a choice's size gives another mask")
	}
}

func TestAPictureThatHeardEachClickGivesWhatANewOneDoes(t *testing.T) {
	img, _ := twoDiscs(1, 1, 40)
	p, m := NewPicture(img), Marks{}
	for _, s := range []Stroke{click(1, 50, 75), click(1, 150, 75), click(0, 100, 20), click(0, 150, 100)} {
		m.Strokes = append(m.Strokes, s)
		r, err := p.Segment(t.Context(), m, Options{})
		if err != nil {
			t.Fatal(err)
		}
		wantMask(t, r.Mask, mustSegment(t, img, m, Options{}).Mask, 0)
	}
}
