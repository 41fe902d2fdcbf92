package coco

import (
	"encoding/json"
	"image/color"
	"os"
	"path/filepath"
	"testing"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/maskimage"
	"github.com/kerf-cut/kerf/internal/testenv"
)

func readJSON[T any](t *testing.T, path string) (v T) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(data, &v)
	}
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestCOCORunLengths(t *testing.T) {
	path := testenv.Data(t, "interop", "coco_rle", "panoptic_coco_detection_format.json")
	f := readJSON[file](t, path)
	checked := 0
	for _, img := range f.Images {
		m, err := f.mask(codec.ReadOptions{Picture: img.FileName})
		if err != nil {
			t.Fatal(err)
		}
		png, err := imagefile.Read(filepath.Join(filepath.Dir(path), stem(img.FileName)+".png"))
		if err != nil {
			t.Fatal(err)
		}
		segments, black := png.Picture(), color.NRGBA{A: 255}
		// Labels and the PNG's colours must match one to one.
		colours, labels := map[uint8]color.NRGBA{0: black}, map[color.NRGBA]uint8{black: 0}
		for i, id := range m.Mask.Pix {
			c := segments.NRGBAAt(i%m.Mask.Stride, i/m.Mask.Stride)
			if _, ok := colours[id]; !ok && labels[c] == 0 {
				colours[id], labels[c] = c, id
			}
			if colours[id] != c || labels[c] != id {
				t.Fatalf("%s: pixel %d has label %d and colour %v", img.FileName, i, id, c)
			}
		}
		asColours, err := maskimage.Indexed.Read(&codec.Source{Picture: png}, codec.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if got, want := len(annotation.Complete(asColours.Labels, asColours.Mask)), len(annotation.Complete(m.Labels, m.Mask)); got != want {
			t.Errorf("%s: the PNG gave %d labels, want %d", img.FileName, got, want)
		}
		entry, err := newEntry(img.FileName, m.Mask, m.Labels)
		if err != nil {
			t.Fatal(err)
		}
		for i, got := range entry.annotations {
			want := f.Annotations[checked]
			checked++
			var gotRuns, wantRuns struct{ Counts string }
			_, _ = json.Unmarshal(got.Segmentation, &gotRuns), json.Unmarshal(want.Segmentation, &wantRuns)
			if gotRuns != wantRuns || gotRuns.Counts == "" || got.Area != want.Area || got.Box != want.Box || entry.categories[i] != f.category(want.CategoryID) {
				t.Errorf("annotation %s was encoded differently", want.ID)
			}
		}
	}
	if checked != len(f.Annotations) {
		t.Errorf("checked %d of %d annotations", checked, len(f.Annotations))
	}
}
