package segment

import (
	"context"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/kerf-cut/kerf/segment/internal/refine"
)

func TestEachKindOfMarksFindsTheDisc(t *testing.T) {
	img, truth := disc()
	for name, m := range map[string]Marks{
		"box":              {Box: discBox()},
		"overhanging box":  {Box: box(-50, -50, 150, 124)},
		"box fills":        {Box: box(0, 0, 200, 150)},
		"one click":        {Strokes: []Stroke{click(1, 100, 75)}},
		"two clicks":       {Strokes: []Stroke{click(1, 100, 75), click(0, 20, 20)}},
		"box and a click":  {Box: discBox(), Strokes: []Stroke{click(1, 100, 75)}},
		"box, background":  {Box: discBox(), Strokes: []Stroke{click(0, 58, 34)}},
		"erased mistake":   {Box: discBox(), Strokes: []Stroke{click(0, 99, 75), {Erase: true, Radius: 9, Points: []image.Point{{99, 75}}}}},
		"scribble picture": {Scribbles: Marks{Strokes: []Stroke{click(1, 90, 70)}}.Paint(img.Rect)},
	} {
		t.Run(name, func(t *testing.T) {
			wantMask(t, mustSegment(t, img, m, Options{}).Mask, truth, 5)
			wantMask(t, mustSegment(t, img, m, Options{Flat: true}).Mask, truth, 60)
		})
	}
}

func TestManyLabelsWithGaps(t *testing.T) {
	label := func(x, y int) uint8 { return uint8(3 * (y/40*8 + (x/40+y/40*3)%8)) }
	img, truth := scene(320, 160, label)
	var m Marks
	for y := 20; y < 160; y += 40 {
		for x := 20; x < 320; x += 40 {
			m.Strokes = append(m.Strokes, click(label(x, y), x, y))
		}
	}
	wantMask(t, mustSegment(t, img, m, Options{}).Mask, truth, 50)
}

func TestMoreLabelsThanColumnsShareOneCut(t *testing.T) {
	label := func(x, y int) uint8 { return uint8(y/40*10 + x/40) }
	_, truth := scene(400, 320, label)
	img, _ := scene(400, 320, func(x, y int) uint8 { return uint8(x/40%2 + y/40%2*2) })
	var m Marks
	for y := 20; y < 320; y += 40 {
		for x := 20; x < 400; x += 40 {
			m.Strokes = append(m.Strokes, click(label(x, y), x, y))
		}
	}
	wantMask(t, mustSegment(t, img, m, Options{}).Mask, truth, 400)
}

func TestObjectsWithoutBackgroundMarks(t *testing.T) {
	strokes := []Stroke{click(1, 50, 75), click(2, 150, 75)}
	img, truth := scene(200, 150, func(x, y int) uint8 {
		if inDisc(x%100, y, 50, 75, 30) {
			return uint8(1 + x/100)
		}
		return 0
	})
	wantMask(t, mustSegment(t, img, Marks{Strokes: strokes}, Options{}).Mask, truth, 5)
	wantMask(t, mustSegment(t, img, Marks{Strokes: strokes, Box: box(10, 35, 190, 115)}, Options{}).Mask, truth, 5)

	// Where the marked things fill the picture, the rim must not invent a background.
	img, truth = scene(200, 150, func(x, _ int) uint8 { return uint8(1 + x/100) })
	wantMask(t, mustSegment(t, img, Marks{Strokes: strokes}, Options{}).Mask, truth, 5)
}

func TestTwoClicksAtTheRimMeetAtTheStep(t *testing.T) {
	for _, size := range []image.Point{{40, 20}, {600, 400}, {400, 100}, {1440, 30}} {
		w, img, truth := size.X, image.NewGray(image.Rectangle{Max: size}), image.NewGray(image.Rectangle{Max: size})
		for i := range img.Pix {
			truth.Pix[i] = uint8(i % w / (w / 2))
			img.Pix[i] = 60 + 120*truth.Pix[i]
		}
		t.Run(size.String(), func(t *testing.T) {
			wantMask(t, mustSegment(t, img, Marks{Strokes: []Stroke{click(0, 0, 10), click(1, w-1, 10)}}, Options{}).Mask, truth, 0)
		})
	}
}

func TestBoxKeepsItsLabelBesideAMarkedPart(t *testing.T) {
	img, truth := scene(200, 150, func(x, y int) uint8 {
		if inDisc(x, y, 100, 75, 40) {
			return uint8(2 + min(y/60, 1)*3)
		}
		return 0
	})
	wantMask(t, mustSegment(t, img, Marks{Box: discBox(), Object: 5, Strokes: []Stroke{click(2, 100, 48)}}, Options{}).Mask, truth, 20)
}

func TestFlatPictureKeepsPartOfTheBox(t *testing.T) {
	img := image.NewGray(image.Rect(0, 0, 120, 90))
	for _, b := range []*image.Rectangle{box(20, 20, 90, 70), box(0, 0, 120, 90), box(5, 5, 8, 7), box(60, 40, 61, 41)} {
		mask := mustSegment(t, img, Marks{Box: b}, Options{}).Mask
		if centre := b.Min.Add(b.Max).Div(2); mask.GrayAt(centre.X, centre.Y).Y != 1 {
			t.Errorf("box %v: its centre is background", *b)
		}
	}
}

func TestSmoothnessShortensTheOutline(t *testing.T) {
	img, marks := sample(480, 6)
	for _, m := range []Marks{marks, {Box: box(40, 120, 440, 290)}} {
		outline := func(smoothness float64) int {
			return len(refine.Edges(mustSegment(t, img, m, Options{Smoothness: smoothness}).Mask).Number())
		}
		if rough, smooth := outline(0.25), outline(4); smooth >= rough {
			t.Errorf("the outline has %d pixels at 0.25 and %d at 4", rough, smooth)
		}
	}
}

func TestBadMarksSayWhich(t *testing.T) {
	img, _ := disc()
	small := image.NewGray(image.Rect(0, 0, 5, 5))
	for name, c := range map[string]struct {
		marks Marks
		want  error
	}{
		"nothing":         {Marks{}, ErrNoMarks},
		"blank scribbles": {Marks{Scribbles: image.NewGray(img.Rect)}, ErrNoMarks},
		"stroke outside":  {Marks{Strokes: []Stroke{click(1, -50, 900)}}, ErrNoMarks},
		"no area":         {Marks{Box: box(5, 5, 5, 50)}, ErrEmptyBox},
		"inside out":      {Marks{Box: box(50, 50, 5, 5)}, ErrEmptyBox},
		"box outside":     {Marks{Box: box(300, 0, 400, 50)}, ErrEmptyBox},
		"small scribbles": {Marks{Scribbles: small}, ErrSize},
		"small mask":      {Marks{Base: small}, ErrSize},
		"label 255":       {Marks{Strokes: []Stroke{click(255, 5, 5)}}, ErrTooManyLabels},
	} {
		if _, err := Segment(t.Context(), img, c.marks, Options{}); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
	for _, o := range []Options{{Smoothness: -1}, {Smoothness: math.NaN()}, {Stages: 1}, {Stages: 101}} {
		if _, err := Segment(t.Context(), img, Marks{Box: discBox()}, o); err == nil {
			t.Errorf("%+v: no error", o)
		}
	}
}

func TestStagesRunFromUniformToHardAndAreObserved(t *testing.T) {
	img, _ := disc()
	var seen []*Stage
	r := mustSegment(t, img, Marks{Box: discBox()}, Options{Observe: func(s *Stage) { seen = append(seen, s) }})
	if !slices.Equal(seen, r.Stages) {
		t.Error("the observer saw other stages than the result holds")
	}
	if first, last := seen[0].At(100, 75)[1], seen[len(seen)-1].At(100, 75)[1]; math.Abs(float64(first)-0.5) > 0.05 || last != 1 {
		t.Errorf("p runs from %v to %v", first, last)
	}
}

func TestResultDependsOnNeitherCoresNorHistory(t *testing.T) {
	img, _ := scene(900, 700, func(x, y int) uint8 { return uint8((x*x/9000 + y*y/7000) % 3) })
	m := Marks{Strokes: []Stroke{click(0, 30, 30), click(1, 400, 300), click(2, 700, 500)}}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := mustSegment(t, img, m, Options{})

	runtime.GOMAXPROCS(4)
	p := NewPicture(img)
	var got *Result
	for _, marks := range []Marks{{Box: box(9, 9, 300, 300)}, {Strokes: m.Strokes[1:]}, m} {
		var err error
		if got, err = p.Segment(t.Context(), marks, Options{}); err != nil {
			t.Fatal(err)
		}
	}
	wantMask(t, got.Mask, want.Mask, 0)
	for i, s := range got.Stages {
		if !slices.Equal(s.p, want.Stages[i].p) || s.FreeEnergy != want.Stages[i].FreeEnergy {
			t.Errorf("stage %d differs", i)
		}
	}
}

func TestCancelling(t *testing.T) {
	img, _ := disc()
	ctx, cancel := context.WithCancel(t.Context())
	stages := 0
	_, err := Segment(ctx, img, Marks{Box: discBox()}, Options{Observe: func(*Stage) { stages++; cancel() }})
	if !errors.Is(err, context.Canceled) || stages != 1 {
		t.Errorf("%v after %d stages", err, stages)
	}
}

func TestSubImageAndOtherTypes(t *testing.T) {
	img, truth := disc()
	bounds := img.Rect.Add(image.Pt(17, -9))
	for _, large := range []interface {
		draw.Image
		SubImage(image.Rectangle) image.Image
	}{image.NewNRGBA(bounds.Inset(-20)), image.NewRGBA(bounds.Inset(-20)), image.NewRGBA64(bounds.Inset(-20))} {
		draw.Draw(large, bounds, img, image.Point{}, draw.Src)
		wantMask(t, mustSegment(t, large.SubImage(bounds), Marks{Box: discBox()}, Options{}).Mask, truth, 5)
	}
}

func TestTransparentPixelsAreBackground(t *testing.T) {
	img, truth := disc()
	for y := 60; y < 80; y++ {
		for x := 90; x < 110; x++ {
			img.Pix[img.PixOffset(x, y)+3] = 0
			truth.SetGray(x, y, color.Gray{})
		}
	}
	before := slices.Clone(img.Pix)
	wantMask(t, mustSegment(t, img, Marks{Box: discBox()}, Options{}).Mask, truth, 5)
	wantMask(t, mustSegment(t, img, Marks{Strokes: []Stroke{click(1, 100, 100)}}, Options{}).Mask, truth, 5)
	if !slices.Equal(before, img.Pix) {
		t.Error("the caller's picture was changed")
	}
}

func TestLargePictureKeepsEdgesAndThinParts(t *testing.T) {
	img, truth := scene(3200, 2500, func(x, y int) uint8 {
		whisker := y > 1250 && y < 1900 && x-y/3 >= 1200 && x-y/3 < 1202
		if inDisc(x, y, 1600, 1000, 600) || whisker {
			return 1
		}
		return 0
	})
	wantMask(t, mustSegment(t, img, Marks{Strokes: []Stroke{click(1, 1600, 1000)}}, Options{}).Mask, truth, 100)
}
