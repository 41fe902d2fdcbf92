package format

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/segment"
)

const awkwardName = `猫 <b>&"x"`

// sample is a ring (label 1) and a square (label 2), with its picture saved.
func sample(t *testing.T) annotation.Item {
	t.Helper()
	r := image.Rect(0, 0, 120, 80)
	item := annotation.Item{
		PicturePath: filepath.Join(t.TempDir(), "photo #1.png"),
		Picture:     image.NewNRGBA(r),
		Mask:        image.NewGray(r),
		Labels:      label.Set{{ID: 2, Name: awkwardName, Color: color.NRGBA{0, 0, 255, 255}}},
	}
	for i := range item.Mask.Pix {
		x, y := i%120, i/120
		if d := math.Hypot(float64(x-40), float64(y-40)); d > 10 && d < 30 {
			item.Mask.Pix[i] = 1
		} else if x >= 90 && y >= 20 && y < 50 {
			item.Mask.Pix[i] = 2
		}
		id, grain := item.Mask.Pix[i], uint8(i*i%13)
		item.Picture.SetNRGBA(x, y, color.NRGBA{100*id + grain, 200 - 90*id, 50 + grain, 255})
	}
	var file bytes.Buffer
	if err := errors.Join(png.Encode(&file, item.Picture), os.WriteFile(item.PicturePath, file.Bytes(), 0o666)); err != nil {
		t.Fatal(err)
	}
	return item
}

func solved(t *testing.T) annotation.Item {
	t.Helper()
	item := sample(t)
	stroke := func(id uint8, x, y int) segment.Stroke {
		return segment.Stroke{Label: id, Radius: 4, Points: []image.Point{{x, y}}}
	}
	marks := segment.Marks{Strokes: []segment.Stroke{stroke(0, 5, 5), stroke(0, 40, 40), stroke(1, 40, 20), stroke(2, 105, 35)}}
	result, err := segment.Segment(t.Context(), item.Picture, marks, segment.Options{})
	if err != nil {
		t.Fatal(err)
	}
	item.Mask, item.Stages = result.Mask, result.Stages
	return item
}

func write(t *testing.T, f Format, item annotation.Item, o Options) (path, warnings string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "out"+f.Ext())
	list, err := Write(t.Context(), path, f, item, o)
	if err != nil {
		t.Fatal(err)
	}
	return path, strings.Join(list, "\n")
}

func load(t *testing.T, path, picture string) *annotation.Item {
	t.Helper()
	m, err := Load(path, ReadOptions{Picture: picture})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func anyItem(values *rapid.Generator[uint8]) *rapid.Generator[annotation.Item] {
	return rapid.Custom(func(t *rapid.T) annotation.Item {
		w, h := rapid.IntRange(1, 12).Draw(t, "w"), rapid.IntRange(1, 12).Draw(t, "h")
		item := annotation.Item{Mask: image.NewGray(image.Rect(0, 0, w, h))}
		item.Mask.Pix = rapid.SliceOfN(values, w*h, w*h).Draw(t, "pixels")
		text := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{"", "cat", "_background_"}))
		for _, id := range rapid.SliceOfNDistinct(values, 0, 2, rapid.ID).Draw(t, "ids") {
			c := color.NRGBA{rapid.Uint8().Draw(t, "red"), 7, 9, 255}
			item.Labels = append(item.Labels, label.Label{ID: id, Name: text.Draw(t, "name"), Class: text.Draw(t, "class"), Color: c})
		}
		return item
	})
}

func TestLosslessFormatsRoundTrip(t *testing.T) {
	values := rapid.OneOf(rapid.SampledFrom([]uint8{0, 1, 255}), rapid.Uint8())
	for f, items := range map[Format]*rapid.Generator[annotation.Item]{
		"indexed": anyItem(values), "coco": anyItem(values), "binary": anyItem(rapid.Uint8Max(1)),
	} {
		for seed := range 100 {
			item := items.Example(seed)
			path, warnings := write(t, f, item, Options{})
			got := load(t, path, "")
			if got.Mask.Rect != item.Mask.Rect || !bytes.Equal(got.Mask.Pix, item.Mask.Pix) || warnings != "" {
				t.Fatalf("%s: %v came back as %v, with warnings %q", f, item.Mask, got.Mask, warnings)
			}
			for id := range 256 {
				if have, want := got.Labels.Get(uint8(id)), item.Labels.Get(uint8(id)); f != "binary" && have != want {
					t.Fatalf("%s: label %v came back as %v", f, want, have)
				}
			}
		}
	}
}

func TestLabelmeKeepsLabelsApart(t *testing.T) {
	item := annotation.Item{
		Mask:   &image.Gray{Pix: []uint8{9, 9, 0, 4, 4, 255, 7}, Stride: 7, Rect: image.Rect(0, 0, 7, 1)},
		Labels: label.Set{label.Default(0), label.Default(4), label.Default(7), label.Default(9), label.Default(255)},
	}
	item.Labels[1].Class, item.Labels[3].Class = "cat", "cat"
	path, _ := write(t, "labelme", item, Options{})
	if got := load(t, path, ""); !bytes.Equal(got.Mask.Pix, item.Mask.Pix) || !slices.Equal(got.Labels, item.Labels) {
		t.Errorf("got %v with %v", got.Mask.Pix, got.Labels)
	}
}

func TestLossesAreSaid(t *testing.T) {
	item := sample(t)
	item.Mask.Pix[0] = segment.Ignore
	for f, want := range map[Format][]string{
		"indexed": nil, "coco": nil, "cutout": nil, "overlay": nil,
		"binary":        {"all 2 are white", "1 pixel became"},
		"labelme":       nil,
		"yolo":          {"1 pixel became", `1 is "猫`},
		"svg":           {"1 pixel became"},
		"probabilities": {"all 0 or 1", "[0 1 2 255]"},
	} {
		_, got := write(t, f, item, Options{})
		if !slices.EqualFunc(slices.Collect(strings.Lines(got)), want, strings.Contains) {
			t.Errorf("%s warned %q, want %q", f, got, want)
		}
	}
}

func TestYOLO(t *testing.T) {
	item := annotation.Item{Mask: &image.Gray{Pix: []uint8{0, 0, 0, 0, 0, 3, 3, 0}, Stride: 4, Rect: image.Rect(0, 0, 4, 2)}}
	path, _ := write(t, "yolo", item, Options{})
	const want = "2 0.250000 0.500000 0.750000 0.500000 0.750000 1.000000 0.250000 1.000000\n"
	if got, _ := os.ReadFile(path); string(got) != want {
		t.Errorf("got %q", got)
	}
}

func TestCutoutReadsBackAndCrops(t *testing.T) {
	item := sample(t)
	path, _ := write(t, "cutout", item, Options{})
	for i, v := range load(t, path, "").Mask.Pix {
		if v != min(item.Mask.Pix[i], 1) {
			t.Fatalf("pixel %d came back as %d", i, v)
		}
	}
	path, _ = write(t, "cutout", item, Options{Crop: true})
	// The objects span 109×59 pixels, and a soft edge may add one on each side.
	if img, err := imagefile.Load(path); err != nil || !img.Rect.Max.In(image.Rect(109, 59, 111, 62)) {
		t.Errorf("cropped to %v, error %v", img.Bounds(), err)
	}
}

func TestCollectionTellsNamesakesApart(t *testing.T) {
	dir, c := t.TempDir(), NewCollection("coco")
	names := []string{"set/b/x.jpg", "set/a/x.jpg", "set/x.jpg"}
	for i, name := range names {
		mask := &image.Gray{Pix: []uint8{uint8(i + 1)}, Stride: 1, Rect: image.Rect(0, 0, 1, 1)}
		if err := c.Add(&annotation.Item{PicturePath: filepath.Join(dir, name), Mask: mask}); err != nil {
			t.Fatal(err)
		}
	}
	path := filepath.Join(dir, "set", "all.json")
	if err := errors.Join(os.Mkdir(filepath.Dir(path), 0o777), os.WriteFile(path, c.Encode(nil), 0o666)); err != nil {
		t.Fatal(err)
	}
	for i, name := range names {
		if m := load(t, path, filepath.Join(dir, name)); int(m.Mask.Pix[0]) != i+1 || m.PicturePath != filepath.Join(dir, name) {
			t.Errorf("%s has label %d and picture %s", name, m.Mask.Pix[0], m.PicturePath)
		}
	}
}

func TestFailuresLoseNothing(t *testing.T) {
	item := sample(t)
	dir := filepath.Dir(item.PicturePath)
	old, link := filepath.Join(dir, "old"), filepath.Join(dir, "link.png")
	if err := errors.Join(os.WriteFile(old, []byte("old"), 0o666), os.Link(item.PicturePath, link)); err != nil {
		t.Fatal(err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []struct {
		ctx  context.Context
		path string
		f    Format
		want string
	}{
		{t.Context(), link, "overlay", "would overwrite the input"},
		{t.Context(), filepath.Join(dir, "a.jpg"), "indexed", "ends in .png"},
		{t.Context(), old, "gpkg", "unknown format"},
		{t.Context(), old, "probabilities", "no stage 9"},
		{cancelled, old, "indexed", "canceled"},
	} {
		if _, err := Write(c.ctx, c.path, c.f, item, Options{Stage: 9}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("error %v should say %q", err, c.want)
		}
	}
	kept, _ := os.ReadFile(old)
	if left, _ := os.ReadDir(dir); len(left) != 3 || string(kept) != "old" {
		t.Errorf("the folder holds %v, and the old file %q", left, kept)
	}
}
