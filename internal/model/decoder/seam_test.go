package decoder

import (
	"image"
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/kerf-cut/kerf/assets"
	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/encoder"
	"github.com/kerf-cut/kerf/internal/model/store"
)

// someMarks returns marks in the wanted planes.
func someMarks(side int, wanted ...int) (marks marks) {
	for i, r := range []image.Rectangle{image.Rect(3, 4, 29, 27), image.Rect(15, 15, 17, 17), image.Rect(5, 21, 7, 23), image.Rect(8, 8, 24, 22), image.Rect(0, 0, 6, 9)} {
		marks[i] = make([]float32, side*side)
		for j := range marks[i] {
			if slices.Contains(wanted, i) && image.Pt(j%side*32/side, j/side*32/side).In(r) {
				marks[i][j] = 1
			}
		}
	}
	return marks
}

// The answers are those of window_round in training/photo/views.py.
func TestWindowRound(t *testing.T) {
	bounds := image.Rect(0, 0, 640, 480)
	for box, want := range map[image.Rectangle]image.Rectangle{
		image.Rect(100, 100, 300, 200): image.Rect(70, 78, 330, 222),
		image.Rect(20, 470, 620, 472):  image.Rect(0, 444, 640, 480),
	} {
		if got := Small.Window(box, bounds); got != want {
			t.Errorf("round %v: got %v, want %v", box, got, want)
		}
	}
}

func TestOddsDependOnlyOnTheMarks(t *testing.T) {
	img := assets.Sample()
	view := smallLayers().encode(img, img.Rect, nil).plain
	boxed, clicked := someMarks(view.network.Side, inRegion), someMarks(view.network.Side, markedFor, markedAgainst)
	want := scored(view.Odds(boxed))
	var wg sync.WaitGroup
	for range 3 {
		wg.Go(func() {
			if slices.Equal(scored(view.Odds(clicked)), want) || !slices.Equal(scored(view.Odds(boxed)), want) {
				t.Error("the odds do not follow the marks")
			}
		})
	}
	wg.Wait()
}

func TestAFlatPixelWithNoMarksHasFiniteOdds(t *testing.T) {
	img := image.NewNRGBA(image.Rect(0, 0, 1, 1))
	view := smallLayers().encode(img, img.Rect, nil).plain
	for _, v := range scored(view.Odds(someMarks(view.network.Side))) {
		if !(math.Abs(float64(v)) < 1e6) {
			t.Fatalf("got %v", v)
		}
	}
}

// BenchmarkEncoder times one crop. A new process also pays for opening the
// weights and for the first touch of each page, which "first" includes.
func BenchmarkEncoder(b *testing.B) {
	path, err := store.Encoder.Find("")
	if err != nil {
		b.Skip(err)
	}
	img := assets.Sample()
	rgb := model.Stretch(img, img.Rect, 224, 224)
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

// BenchmarkNetwork times a new window, and a further prompt on it.
func BenchmarkNetwork(b *testing.B) {
	img, window := assets.Sample(), image.Rect(100, 100, 400, 400)
	networks := []model.Network{Small}
	if path, err := store.Encoder.Find(""); err == nil {
		if n, err := Open(path); err == nil {
			networks = append(networks, n)
		}
	}
	for _, n := range networks {
		var e model.Encoding
		var err error
		b.Run(n.Traits().Name+"/encode", func(b *testing.B) {
			for b.Loop() {
				if e, err = n.Encode(b.Context(), img, window); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(n.Traits().Name+"/answer", func(b *testing.B) {
			for b.Loop() {
				e.Answer(model.Prompt{Box: window.Inset(30)})
			}
		})
	}
}
