package model

import (
	"context"
	"errors"
	"image"
	"image/draw"
	"image/png"
	"math"
	"os"
	"slices"
	"sync"
	"testing"

	xdraw "golang.org/x/image/draw"

	"github.com/kerf-cut/kerf/internal/model/encoder"
	"github.com/kerf-cut/kerf/internal/model/store"
)

const samplePath = "../../assets/sample.png"

func sample(t testing.TB) *image.NRGBA {
	file, err := os.Open(samplePath)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	picture, err := png.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	img := image.NewNRGBA(picture.Bounds())
	draw.Draw(img, img.Rect, picture, image.Point{}, draw.Src)
	return img
}

// someMarks returns a box, a click for and a click against, where wanted says so.
func someMarks(side int, wanted ...bool) (marks [3][]float32) {
	for i, r := range []image.Rectangle{image.Rect(3, 4, 29, 27), image.Rect(15, 15, 17, 17), image.Rect(5, 21, 7, 23)} {
		marks[i] = make([]float32, side*side)
		for j := range marks[i] {
			if wanted[i] && image.Pt(j%side*32/side, j/side*32/side).In(r) {
				marks[i][j] = 1
			}
		}
	}
	return marks
}

// The answers are those of window_round in training/crops.py.
func TestWindowRound(t *testing.T) {
	bounds := image.Rect(0, 0, 640, 480)
	for box, want := range map[image.Rectangle]image.Rectangle{
		image.Rect(100, 100, 300, 200): image.Rect(70, 78, 330, 222),
		image.Rect(20, 470, 620, 472):  image.Rect(0, 444, 640, 480),
	} {
		if got := WindowRound(box, bounds); got != want {
			t.Errorf("round %v: got %v, want %v", box, got, want)
		}
	}
}

func TestStretchMatchesAnotherTriangleFilter(t *testing.T) {
	whole := sample(t)
	img := whole.SubImage(whole.Rect.Inset(5)).(*image.NRGBA)
	for _, window := range []image.Rectangle{img.Rect, img.Rect.Inset(101), image.Rect(300, 200, 301, 201), image.Rect(290, 9, 313, 400)} {
		for _, size := range []image.Point{{64, 64}, {98, 14}, {3, 1}} {
			want := image.NewRGBA64(image.Rectangle{Max: size})
			xdraw.BiLinear.Scale(want, want.Rect, img, window, draw.Src, nil)
			for i, v := range Stretch(img, window, size.X, size.Y) {
				c := want.RGBA64At(i%size.X, i/size.X%size.Y)
				if want := float32([]uint16{c.R, c.G, c.B}[i/(size.X*size.Y)]) / 0xffff; math.Abs(float64(v-want)) > 2.0/255 {
					t.Fatalf("%v to %v: value %d is %v, want %v", window, size, i, v, want)
				}
			}
		}
	}
}

func TestOddsDependOnlyOnTheMarks(t *testing.T) {
	img := sample(t)
	view, err := Look(t.Context(), nil, img, img.Rect)
	if err != nil {
		t.Fatal(err)
	}
	boxed, clicked := someMarks(view.Side, true, false, false), someMarks(view.Side, false, true, true)
	want := view.Odds(boxed)
	var wg sync.WaitGroup
	for range 3 {
		wg.Go(func() {
			if slices.Equal(view.Odds(clicked), want) || !slices.Equal(view.Odds(boxed), want) {
				t.Error("the odds do not follow the marks")
			}
		})
	}
	wg.Wait()
}

func TestAFlatPixelWithNoMarksHasFiniteOdds(t *testing.T) {
	img := image.NewNRGBA(image.Rect(0, 0, 1, 1))
	view, err := Look(t.Context(), nil, img, img.Rect)
	if err != nil {
		t.Fatal(err)
	}
	for _, v := range view.Odds(someMarks(view.Side, false, false, false)) {
		if !(math.Abs(float64(v)) < 1e6) {
			t.Fatalf("got %v", v)
		}
	}
}

func TestLookRefuses(t *testing.T) {
	img := image.NewNRGBA(image.Rect(0, 0, 9, 9))
	for _, window := range []image.Rectangle{{}, img.Rect.Inset(-1)} {
		if _, err := Look(t.Context(), nil, img, window); err == nil {
			t.Errorf("the window %v was accepted", window)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Look(ctx, nil, img, img.Rect); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

// BenchmarkEncoder times one crop. A new process also pays for opening the
// weights and for the first touch of each page, which "first" includes.
func BenchmarkEncoder(b *testing.B) {
	path, err := store.Encoder.Find("")
	if err != nil {
		b.Skip(err)
	}
	img := sample(b)
	rgb := Stretch(img, img.Rect, 224, 224)
	for _, name := range []string{"first", "again"} {
		b.Run(name, func(b *testing.B) {
			var e *encoder.Encoder
			for b.Loop() {
				if e == nil || name == "first" {
					if e, err = encoder.Open(path, encoder.Small); err != nil {
						b.Fatal(err)
					}
				}
				if _, err := e.Encode(b.Context(), rgb, 224, 224); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkView times a new window, and a further click on it.
func BenchmarkView(b *testing.B) {
	img, window := sample(b), image.Rect(100, 100, 400, 400)
	for _, name := range []string{"small", "full"} {
		look := func(b *testing.B) *View {
			var enc *encoder.Encoder
			var err error
			if name == "full" {
				if enc, err = Encoder(""); err != nil {
					b.Skip(err)
				}
			}
			view, err := Look(b.Context(), enc, img, window)
			if err != nil {
				b.Fatal(err)
			}
			return view
		}
		b.Run(name+"/look", func(b *testing.B) {
			for b.Loop() {
				look(b)
			}
		})
		b.Run(name+"/odds", func(b *testing.B) {
			view := look(b)
			marks := someMarks(view.Side, true, true, true)
			for b.Loop() {
				view.Odds(marks)
			}
		})
	}
}

func BenchmarkStretch24Megapixels(b *testing.B) {
	img := image.NewNRGBA(image.Rect(0, 0, 6000, 4000))
	for i := range img.Pix {
		img.Pix[i] = byte(i)
	}
	for b.Loop() {
		Stretch(img, img.Rect, 64, 64)
	}
}
