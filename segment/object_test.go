package segment

import (
	"context"
	"errors"
	"image"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"
)

func mustObject(tb testing.TB, p *Picture, object Object) *Instance {
	tb.Helper()
	in, err := p.SegmentObject(tb.Context(), object, Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return in
}

// labelMap paints the nth mask as label n.
func labelMap(bounds image.Rectangle, masks ...*image.Alpha) *image.Gray {
	labels := image.NewGray(bounds)
	for i, m := range masks {
		for y := m.Rect.Min.Y; y < m.Rect.Max.Y; y++ {
			for x := m.Rect.Min.X; x < m.Rect.Max.X; x++ {
				if m.AlphaAt(x, y).A != 0 {
					labels.Pix[labels.PixOffset(x, y)] = uint8(i + 1)
				}
			}
		}
	}
	return labels
}

func alphaWhere(bounds image.Rectangle, in func(x, y int) bool) *image.Alpha {
	m := image.NewAlpha(bounds)
	for i := range m.Pix {
		if in(bounds.Min.X+i%m.Stride, bounds.Min.Y+i/m.Stride) {
			m.Pix[i] = 255
		}
	}
	return m
}

func discMask(cx, cy, r int) *image.Alpha {
	return alphaWhere(image.Rect(cx-r, cy-r, cx+r+1, cy+r+1), func(x, y int) bool { return inDisc(x, y, cx, cy, r) })
}

func painted(r image.Rectangle, value uint8) *image.Gray {
	return &image.Gray{Pix: slices.Repeat([]uint8{value}, r.Dx()*r.Dy()), Stride: r.Dx(), Rect: r}
}

func TestABoxIsTheSameAsAnObjectAndAsMarks(t *testing.T) {
	img, _ := sample(300, 0)
	for y := 60; y < 70; y++ {
		clear(img.Pix[img.PixOffset(100, y):][:200])
	}
	p, rng := NewPicture(img), rand.New(rand.NewPCG(3, 4))
	for i := range 12 {
		corner := image.Pt(rng.IntN(280), rng.IntN(180))
		b := image.Rectangle{corner.Sub(image.Pt(i, i)), corner.Add(image.Pt(1+rng.IntN(1+15*i), 1+rng.IntN(150)))}
		want := mustSegment(t, img, Marks{Box: &b}, Options{})
		in := mustObject(t, p, Object{Box: b})
		wantMask(t, labelMap(img.Rect, in.Mask), want.Mask, 0)
		if at := in.Box.Min; !slices.Equal(in.Result.Stages[3].At(at.X, at.Y), want.Stages[3].At(at.X, at.Y)) || in.Result.Unsure(at.X, at.Y) != want.Unsure(at.X, at.Y) {
			t.Errorf("box %v: the stages differ at %v", b, at)
		}
	}
}

func TestEachKindOfObjectFindsTheDisc(t *testing.T) {
	const cx, cy = 900, 700
	img, truth := scene(1600, 1200, func(x, y int) uint8 {
		if inDisc(x, y, cx, cy, 40) {
			return 1
		}
		return 0
	})
	p := NewPicture(img)
	bitten := alphaWhere(image.Rect(800, 600, 2000, 800), func(x, y int) bool { return inDisc(x, y, cx, cy, 40) && x < cx+28 })
	for name, object := range map[string]Object{
		"a box":                       {Box: image.Rect(855, 655, 945, 745)},
		"a click":                     {Strokes: []Stroke{click(255, cx, cy)}},
		"half a box, and a stroke":    {Box: image.Rect(855, 655, 900, 745), Strokes: []Stroke{click(1, cx+37, cy)}},
		"a bitten mask, and a stroke": {Base: bitten, Strokes: []Stroke{click(1, cx+34, cy), click(0, 5, 5)}},
	} {
		t.Run(name, func(t *testing.T) {
			in := mustObject(t, p, object)
			wantMask(t, labelMap(img.Rect, in.Mask), truth, 10)
			if window := in.Result.Mask.Rect; window.Dx() > 600 || in.Mask.Rect.Dx() > 81 {
				t.Errorf("the window is %v and the mask %v", window, in.Mask.Rect)
			}
			if last := in.Result.Stages[len(in.Result.Stages)-1]; last.At(cx+34, cy)[1] < 0.99 || last.At(cx+50, cy)[1] > 0.01 {
				t.Error("the stages are not in the picture's coordinates")
			}
		})
	}
}

func TestAClickFindsAnObjectLargerThanItsFirstWindow(t *testing.T) {
	for _, radius := range []int{200, 450} {
		img, truth := scene(1400, 1200, func(x, y int) uint8 {
			if inDisc(x, y, 700, 600, radius) {
				return 1
			}
			return 0
		})
		in := mustObject(t, NewPicture(img), Object{Strokes: []Stroke{click(1, 700, 600)}})
		wantMask(t, labelMap(img.Rect, in.Mask), truth, radius)
	}
}

func TestAnObjectsMemoryDoesNotDependOnThePicture(t *testing.T) {
	const side = 4000
	img := image.NewNRGBA(image.Rect(0, 0, side, side))
	for i := range img.Pix {
		img.Pix[i] = 255
	}
	p, base := NewPicture(img), discMask(2000, 2000, 10)
	objects := []Object{{Box: base.Rect}, {Base: base, Strokes: []Stroke{click(0, 2000, 2000), click(0, 1, 1)}}}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	if _, err := p.SegmentObjects(t.Context(), objects, Options{}); err != nil {
		t.Fatal(err)
	}
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; used > side*side/4 {
		t.Errorf("two small objects took %d bytes", used)
	}
}

func TestExactPixelsChangeNothingElse(t *testing.T) {
	img, _ := disc()
	p, exact := NewPicture(img), image.NewGray(image.Rect(-5, -5, 120, 80))
	exact.Pix[0], exact.Pix[exact.PixOffset(3, 4)], exact.Pix[exact.PixOffset(100, 75)] = ExactIn, ExactIn, ExactOut
	plain, in := mustObject(t, p, Object{Box: *discBox()}), mustObject(t, p, Object{Box: *discBox(), Exact: exact})
	want := labelMap(img.Rect, plain.Mask)
	want.Pix[want.PixOffset(3, 4)], want.Pix[want.PixOffset(100, 75)] = 1, 0
	wantMask(t, labelMap(img.Rect, in.Mask), want, 0)
	if !reflect.DeepEqual(in.Claim, plain.Claim) {
		t.Error("the claim changed")
	}
	if alone := mustObject(t, p, Object{Exact: exact}); alone.Mask.Rect != image.Rect(3, 4, 4, 5) || alone.Doubt != 0 {
		t.Errorf("exact pixels alone gave %v, with doubt %g", alone.Mask.Rect, alone.Doubt)
	}
}

func TestDoubtIsHigherWhereNothingStandsOut(t *testing.T) {
	img, _ := twoDiscs(1, 0, 40)
	for _, o := range []Options{{}, {Flat: true}, {Stages: 2}} {
		in, err := NewPicture(img).SegmentObjects(t.Context(), []Object{{Box: image.Rect(38, 58, 123, 143)}, {Box: image.Rect(278, 58, 363, 143)}}, o)
		if err != nil {
			t.Fatal(err)
		}
		if clear, blank := in[0].Doubt, in[1].Doubt; !(0 < clear && clear < 0.25 && clear < blank && blank <= 1) {
			t.Errorf("%+v: the disc has doubt %.2f and the blank box %.2f", o, clear, blank)
		}
	}
}

func TestBadObjects(t *testing.T) {
	img, _ := disc()
	p, good := NewPicture(img), Object{Box: *discBox()}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []struct {
		ctx    context.Context
		object Object
		want   error
	}{
		{t.Context(), Object{}, ErrNoMarks},
		{t.Context(), Object{Box: *box(9, 9, 9, 20)}, ErrEmptyBox},
		{t.Context(), Object{Box: *box(300, 0, 400, 20)}, ErrEmptyBox},
		{t.Context(), Object{Strokes: []Stroke{click(0, 5, 5), click(1, -50, 5)}}, nil},
		{t.Context(), Object{Base: new(image.Alpha)}, nil},
		{t.Context(), Object{Base: discMask(500, 500, 9), Exact: painted(image.Rect(-9, -9, 0, 0), ExactIn)}, nil},
		{cancelled, good, context.Canceled},
	} {
		in, err := p.SegmentObjects(c.ctx, []Object{good, c.object}, Options{})
		if !errors.Is(err, c.want) || err == nil && !in[1].Mask.Rect.Empty() {
			t.Errorf("%+v: got %v, want %v or an empty mask", c.object, err, c.want)
		}
	}
	if in, err := p.SegmentObjects(t.Context(), nil, Options{}); len(in) != 0 || err != nil {
		t.Errorf("no objects gave %v, %v", in, err)
	}
	if _, err := p.Settle(t.Context(), []Object{good}, nil, img.Rect); !errors.Is(err, ErrSize) {
		t.Errorf("too few claims: %v", err)
	}
}

// dish has n×n cells, 20 pixels apart, and a box around each.
func dish(n int) (*image.NRGBA, []Object) {
	img, _ := scene(20*n, 20*n, func(x, y int) uint8 {
		if inDisc(x%20, y%20, 10, 10, 7) {
			return 1
		}
		return 0
	})
	objects := make([]Object, n*n)
	for i := range objects {
		objects[i].Box = image.Rect(2, 2, 19, 19).Add(image.Pt(i%n, i/n).Mul(20))
	}
	return img, objects
}

func TestThousandsOfObjects(t *testing.T) {
	img, objects := dish(45)
	instances, err := NewPicture(img).SegmentObjects(t.Context(), objects, Options{})
	if err != nil {
		t.Fatal(err)
	}
	for i, in := range instances {
		b := objects[i].Box
		wantMask(t, labelMap(b, in.Mask), labelMap(b, discMask(b.Min.X+8, b.Min.Y+8, 7)), 4)
	}
}

func TestGraphsOfRecentWindowsAreKept(t *testing.T) {
	img, objects := dish(3)
	p, first, second := NewPicture(img), objects[0].Box, objects[1].Box
	often, once := p.graph(first, first), p.graph(second, second)
	for _, o := range objects[2:] {
		if p.graph(o.Box, o.Box); p.graph(first, first) != often {
			t.Fatal("the graph in use was built again")
		}
	}
	if p.graph(second, second) == once {
		t.Error("the oldest graph is still kept")
	}
}

func TestRandomObjectsKeepTheirMarks(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	for range 150 {
		w, h := 1+rng.IntN(40), 1+rng.IntN(40)
		img, _ := scene(w, h, func(x, y int) uint8 { return uint8(x/9 + y/7) })
		point := func() image.Point { return image.Pt(rng.IntN(w+10)-5, rng.IntN(h+10)-5) }
		var object Object
		for range 1 + rng.IntN(3) {
			object.Strokes = append(object.Strokes, Stroke{Label: uint8(rng.IntN(2)), Erase: rng.IntN(6) == 0, Radius: 3 * rng.Float64(), Points: []image.Point{point(), point()}})
		}
		switch at := point(); rng.IntN(3) {
		case 0:
			object.Base = discMask(at.X, at.Y, rng.IntN(12))
		case 1:
			object.Box = image.Rect(w/2, h/2, w/2+1, h/2+1).Union(image.Rectangle{at, at.Add(image.Pt(1, 1))})
		}
		in := mustObject(t, NewPicture(img), object)
		if !in.Mask.Rect.In(img.Rect) || !(in.Doubt >= 0 && in.Doubt <= 1) {
			t.Fatalf("%+v: the mask is %v in %v, with doubt %g", object, in.Mask.Rect, img.Rect, in.Doubt)
		}
		got := labelMap(img.Rect, in.Mask)
		for i, mark := range (Marks{Strokes: object.Strokes}).Paint(img.Rect).Pix {
			if mark != 0 && got.Pix[i] != mark-1 {
				t.Fatalf("%+v: pixel %d,%d lost its mark", object, i%w, i/w)
			}
		}
	}
}
