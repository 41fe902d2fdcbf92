package learn

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/testenv"
	"github.com/kerf-cut/kerf/segment"
)

var redAndBlue = []Class{{1, "red", color.NRGBA{R: 255, A: 255}}, {7, "blue", color.NRGBA{B: 255, A: 255}}}

func pictureOf(img image.Image) *Picture { return NewPicture(segment.NewPicture(img)) }

func finished(d testenv.Dish) Example {
	e := Example{Picture: pictureOf(d.Image), Finished: true}
	for i, disc := range d.Discs {
		e.Labels = append(e.Labels, Label{Mask: disc.Alpha(), Class: d.Kinds[i]})
	}
	return e
}

func mustTrain(tb testing.TB, examples ...Example) *Classifier {
	tb.Helper()
	c, err := Train(context.Background(), redAndBlue, examples, Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return c
}

func twoKinds(seed uint64) testenv.Dish { return testenv.NewDish(seed, image.Pt(150, 120), 28, 7, 3) }

var trained = sync.OnceValues(func() (*Classifier, error) {
	return Train(context.Background(), redAndBlue, []Example{finished(twoKinds(1))}, Options{})
})

// wantDiscs checks that the finds are the wanted discs, each once and in its class.
func wantDiscs(tb testing.TB, finds []Find, err error, d testenv.Dish, wanted func(disc int) bool) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
	var bounds []image.Rectangle
	for _, f := range finds {
		bounds = append(bounds, f.Mask.Rect)
	}
	index, count := rle.NewIndex(bounds), 0
	for i, disc := range d.Discs {
		if wanted != nil && !wanted(i) {
			continue
		}
		if count++; !slices.ContainsFunc(index.Overlapping(disc.Bounds()), func(n int) bool {
			return finds[n].Class == d.Kinds[i] && disc.IoU(rle.FromAlpha(finds[n].Mask)) > 0.7
		}) {
			tb.Fatalf("disc %d, at %v, is not among the %d finds", i, disc.Bounds(), len(finds))
		}
	}
	if len(finds) != count {
		tb.Errorf("there are %d finds, want %d", len(finds), count)
	}
}

func TestOnePictureTeachesTheClassesOfALargerOneInTiles(t *testing.T) {
	c, _ := trained()
	d := testenv.NewDish(2, image.Pt(4200, 62), 28, 7, 4)
	if tiles := c.network.Zoom.Tiles(d.Image.Rect.Size()); len(tiles) < 2 {
		t.Fatal("the picture is one tile")
	}
	finds, err := c.Predict(t.Context(), pictureOf(d.Image), Options{})
	wantDiscs(t, finds, err, d, nil)
}

func TestHundredsOfTouchingObjectsComeApart(t *testing.T) {
	c := mustTrain(t, finished(testenv.NewDish(1, image.Pt(130, 130), 13, 7, 0)))
	d := testenv.NewDish(2, image.Pt(290, 290), 13, 7, 0)
	finds, err := c.Predict(t.Context(), pictureOf(d.Image), Options{})
	wantDiscs(t, finds, err, d, nil)
}

func TestAFewObjectsAndARejectionFindTheRestOfTheirKind(t *testing.T) {
	d := twoKinds(3)
	known := []*image.Alpha{d.Discs[0].Alpha(), d.Discs[7].Alpha(), d.Discs[13].Alpha()}
	e := Example{Picture: pictureOf(d.Image), Labels: []Label{{Mask: known[0]}, {Mask: known[1]}, {Mask: known[2]}, {Mask: d.Discs[2].Alpha(), Class: Background}}}
	finds, err := mustTrain(t, e).Suggest(t.Context(), e.Picture, known, UsualDoubt, Options{})
	wantDiscs(t, finds, err, d, func(i int) bool { return d.Kinds[i] == 0 && i != 0 && i != 7 && i != 13 })
}

func TestStrokesTeachARegion(t *testing.T) {
	img, sky := twoKinds(1).Image, image.Rect(0, 0, 150, 45)
	for i := range sky.Dx() * sky.Dy() {
		img.SetNRGBA(i%150, i/150, color.NRGBA{200, 220, 250, 255})
	}
	e := Example{Picture: pictureOf(img), Labels: []Label{
		{rle.FromRect(image.Rect(30, 20, 100, 23)).Alpha(), 1, true}, {rle.FromRect(image.Rect(20, 66, 120, 70)).Alpha(), Background, true},
	}}
	finds, err := mustTrain(t, e).Predict(t.Context(), e.Picture, Options{})
	if err != nil || len(finds) != 1 {
		t.Fatalf("got %d finds, and %v", len(finds), err)
	} else if iou := rle.FromRect(sky).IoU(rle.FromAlpha(finds[0].Mask)); finds[0].Class != 1 || iou < 0.8 {
		t.Errorf("got class %d in %v, with an IoU of %.2f", finds[0].Class, finds[0].Mask.Rect, iou)
	}
}

func TestTrainingIsTheSameOnAnyNumberOfCores(t *testing.T) {
	c, _ := trained()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + 3))
	want, _ := c.MarshalBinary()
	if got, _ := mustTrain(t, finished(twoKinds(1))).MarshalBinary(); !bytes.Equal(got, want) {
		t.Error("the files differ")
	}
}

// The file was written by the first release that had classifiers, and must find the same in all later ones.
func TestAFileOfVersion1StillFinds(t *testing.T) {
	c, err := Load("testdata/version1.classifier")
	if err != nil || !slices.Equal(c.Classes, redAndBlue) || c.NeedsModel() {
		t.Fatal(c, err)
	}
	d := twoKinds(4)
	finds, err := c.Predict(t.Context(), pictureOf(d.Image), Options{})
	wantDiscs(t, finds, err, d, nil)
}

func TestBadFilesSayWhy(t *testing.T) {
	c, _ := trained()
	path := filepath.Join(t.TempDir(), "a.classifier")
	if err := c.Save(path); err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile(path)
	text, at := string(data), bytes.Index(data, []byte(`"weights": "`))+500
	for bad, want := range map[string]string{
		"": "not a classifier", "\x89PNG": "not a classifier", `{"images": []}`: "not a classifier", text[:len(text)/2]: "damaged", text + "}": "damaged",
		strings.Replace(text, `"version": 1`, `"version": 2`, 1):   "newer Kerf",
		strings.Replace(text, `"patches": 0`, `"patches": 0.1`, 1): "do not fit",
		strings.Replace(text, `"pixels": `, `"pixels": -`, 1):      "scale",
		text[:at] + "AAAAAAAA" + text[at+8:]:                       "weights have changed",
	} {
		if err := os.WriteFile(path, []byte(bad), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := Load(path); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestDegenerateInputIsAnErrorOrNothing(t *testing.T) {
	d := twoKinds(1)
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := Train(stopped, redAndBlue, []Example{finished(d)}, Options{}); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
	for _, examples := range [][]Example{nil, {{Picture: pictureOf(d.Image), Finished: true}}} {
		if _, err := Train(t.Context(), redAndBlue, examples, Options{}); !errors.Is(err, ErrNothing) {
			t.Error(err)
		}
	}
	if _, err := Train(t.Context(), redAndBlue[:1], []Example{finished(d)}, Options{}); err == nil {
		t.Error("a label of no class was taken")
	}
	c, _ := trained()
	for _, size := range []image.Point{{1, 1}, {1, 900}, {3, 2}} {
		if finds, err := c.Predict(t.Context(), pictureOf(testenv.NewDish(1, size, 28, 7, 0).Image), Options{}); err != nil || len(finds) > 0 {
			t.Errorf("%v: %d finds, and %v", size, len(finds), err)
		}
	}
}

// BenchmarkPredict shows how time and memory grow with the objects, and with the pixels.
func BenchmarkPredict(b *testing.B) {
	for _, c := range []struct {
		size          image.Point
		pitch, radius int
	}{{image.Pt(200, 200), 13, 7}, {image.Pt(600, 600), 13, 7}, {image.Pt(1860, 1860), 13, 7}, {image.Pt(6000, 4000), 34, 5}} {
		d := testenv.NewDish(2, c.size, c.pitch, c.radius, 0)
		b.Run(fmt.Sprintf("%d objects in %v", len(d.Discs), c.size), func(b *testing.B) {
			classifier, picture := mustTrain(b, finished(testenv.NewDish(1, image.Pt(260, 260), c.pitch, c.radius, 0))), pictureOf(d.Image)
			var finds []Find
			var err error
			for b.Loop() {
				finds, err = classifier.Predict(b.Context(), picture, Options{})
			}
			wantDiscs(b, finds, err, d, nil)
		})
	}
}
