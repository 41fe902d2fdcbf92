package segment

import (
	"errors"
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/testenv"
)

// shape paints one object on a ground, each with a little noise.
func shape(w, h int, object, ground color.NRGBA, inside func(x, y int) bool) (*image.NRGBA, *image.Gray) {
	img, truth := scene(w, h, func(int, int) uint8 { return 0 })
	for i := range truth.Pix {
		c := ground
		if inside(i%w, i/w) {
			c, truth.Pix[i] = object, 1
		}
		noise := (img.Pix[4*i] - sceneColours[0].R) / 4
		copy(img.Pix[4*i:], []uint8{c.R + noise, c.G + noise, c.B + noise})
	}
	return img, truth
}

func overlap(a, b *image.Gray) float64 {
	var both, either float64
	for i, v := range a.Pix {
		both, either = both+float64(v&b.Pix[i]), either+float64(v|b.Pix[i])
	}
	return both / either
}

// checkAwkwardBoxes holds the boxes that an object fills unusually much or little.
func checkAwkwardBoxes(t *testing.T, o Options) {
	red, green, grey, dark := sceneColours[1], sceneColours[0], color.NRGBA{150, 150, 145, 255}, color.NRGBA{70, 68, 66, 255}
	for name, c := range map[string]struct {
		object, ground color.NRGBA
		box            *image.Rectangle
		least          float64
		inside         func(x, y int) bool
	}{
		"a loose box":       {red, green, box(20, 15, 280, 205), 0.95, func(x, y int) bool { return inDisc(x, y, 170, 90, 18) }},
		"the whole picture": {red, green, box(0, 0, 300, 220), 0.95, func(x, y int) bool { return inDisc(x, y, 60, 160, 14) }},
		"a speck":           {red, green, box(94, 95, 108, 108), 0.9, func(x, y int) bool { return inDisc(x, y, 100, 101, 2) }},
		"a ring": {red, green, box(0, 0, 300, 220), 0.98, func(x, y int) bool {
			return inDisc(x, y, 150, 110, 95) && !inDisc(x, y, 150, 110, 55)
		}},
		"a close-up": {red, green, box(0, 0, 300, 220), 0.99, func(x, y int) bool { return inDisc(x, y, 150, 110, 160) }},
		"a crack": {dark, grey, box(28, 20, 272, 200), 0.8, func(x, y int) bool {
			return x >= 30 && x < 270 && math.Abs(float64(y)-5-0.7*float64(x)-6*math.Sin(float64(x)/11)) < 2
		}},
		"white on white": {color.NRGBA{240, 240, 238, 255}, color.NRGBA{250, 250, 250, 255}, box(90, 20, 210, 200), 0.95, func(x, y int) bool {
			return y >= 28 && y < 192 && math.Abs(float64(x-150)) < min(50, float64(y-12)*0.9)
		}},
	} {
		img, truth := shape(300, 220, c.object, c.ground, c.inside)
		r := mustSegment(t, img, Marks{Box: c.box}, o)
		if got := overlap(r.Mask, truth); got < c.least || len(r.Warnings) > 0 {
			t.Errorf("%s: IoU %.3f, want %v; warnings %q", name, got, c.least, r.Warnings)
		}
	}
}

func TestAwkwardBoxes(t *testing.T) { checkAwkwardBoxes(t, Options{}) }

func TestPeerModelCutsEachKindOfMarks(t *testing.T) {
	testenv.NeedPeers(t)
	m, err := DownloadModel(t.Context(), "", nil)
	if err != nil {
		t.Fatal(err)
	}
	o := Options{Model: m}
	checkAwkwardBoxes(t, o)
	img, truth := disc()
	for _, marks := range []Marks{{Box: discBox()}, {Strokes: []Stroke{click(1, 100, 75)}}} {
		r := mustSegment(t, img, marks, o)
		wantMask(t, r.Mask, truth, 20)
		if !slices.ContainsFunc(r.Evidence, func(e Evidence) bool { return e.Name == "pretrained model" }) {
			t.Error("the model is not among the evidence")
		}
	}
	img, truth = scene(240, 120, func(x, _ int) uint8 { return uint8(x / 80) })
	wantMask(t, mustSegment(t, img, Marks{Strokes: []Stroke{click(0, 40, 60), click(1, 120, 60), click(2, 200, 60)}}, o).Mask, truth, 20)
}

func TestOpenModelNeverDownloads(t *testing.T) {
	for _, name := range []string{"HOME", "USERPROFILE", "LocalAppData", "XDG_CACHE_HOME", "HF_HOME", "HF_HUB_CACHE"} {
		t.Setenv(name, t.TempDir())
	}
	t.Setenv("KERF_MODEL_DIR", "")
	if _, err := OpenModel(""); !errors.Is(err, ErrNoModel) {
		t.Errorf("got %v", err)
	}
}

func TestAGuessIsCalledOne(t *testing.T) {
	plain, _ := scene(200, 150, func(int, int) uint8 { return 0 })
	for _, img := range []image.Image{plain, image.NewGray(plain.Rect)} {
		r := mustSegment(t, img, Marks{Box: discBox()}, Options{})
		if len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "stroke") {
			t.Errorf("an empty box gave the warnings %q", r.Warnings)
		}
	}
}

func TestEvidenceSaysWhatEachSourceSaw(t *testing.T) {
	img, _ := disc()
	r := mustSegment(t, img, Marks{Box: discBox()}, Options{})
	for _, name := range []string{"colour", "small network"} {
		i := slices.IndexFunc(r.Evidence, func(e Evidence) bool { return e.Name == name })
		if i < 0 {
			t.Fatalf("there is no evidence of %s", name)
		}
		in, out, beyond := r.Evidence[i].At(100, 75), r.Evidence[i].At(56, 32), r.Evidence[i].At(0, 0)
		if in[1] <= in[0] || out[1] >= out[0] || beyond != nil {
			t.Errorf("%s says %v in the disc, %v in the box's corner and %v beyond", name, in, out, beyond)
		}
	}
}

func TestAClickOnAPartLeavesItsLikeAlone(t *testing.T) {
	// The disc has a foot of the colour of a large slab elsewhere.
	img, labels := scene(400, 300, func(x, y int) uint8 {
		switch {
		case inDisc(x, y, 130, 120, 70):
			return 1
		case inDisc(x, y, 130, 205, 22), x > 260 && x < 370 && y > 60 && y < 260:
			return 2
		}
		return 0
	})
	for i, label := range labels.Pix {
		if label == 2 {
			labels.Pix[i] = uint8(1 - i%400/260)
		}
	}
	wantMask(t, mustSegment(t, img, Marks{Strokes: []Stroke{click(1, 130, 120), click(1, 130, 210)}}, Options{}).Mask, labels, 20)
}
