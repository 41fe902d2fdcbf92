package coco

import (
	"image/color"
	"path/filepath"
	"testing"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/maskimage"
	"github.com/kerf-cut/kerf/internal/testenv"
)

func TestCOCORunLengths(t *testing.T) {
	path := testenv.Data(t, "interop", "coco_rle", "panoptic_coco_detection_format.json")
	f, text, err := load(path, textfile.Encoding{})
	if err != nil {
		t.Fatal(err)
	}
	checked := 0
	for _, img := range f.images {
		m, err := read(&codec.Source{Text: text}, codec.ReadOptions{Picture: img.name()})
		if err != nil {
			t.Fatal(err)
		}
		png, err := imagefile.Read(filepath.Join(filepath.Dir(path), codec.Stem(img.name())+".png"))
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
				t.Fatalf("%s: pixel %d has label %d and colour %v", img.name(), i, id, c)
			}
		}
		asColours, err := maskimage.Indexed.Read(&codec.Source{Picture: png}, codec.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if got, want := len(annotation.Complete(asColours.Labels, asColours.Mask)), len(annotation.Complete(m.Labels, m.Mask)); got != want {
			t.Errorf("%s: the PNG gave %d labels, want %d", img.name(), got, want)
		}
		for _, o := range m.Instances.Objects {
			want := jsonfile.Split(o.Origin.Records[0].Text)
			o.Origin = nil
			got, counts := encodeObject(&o, m.Instances.Size, asRuns), func(f jsonfile.Fields) string { return jsonfile.Split(f.Get("segmentation")).Word("counts") }
			if checked++; counts(got) != counts(want) || counts(got) == "" || got.Word("area") != want.Word("area") || got.Word("bbox") != want.Word("bbox") {
				t.Errorf("annotation %s was encoded differently", want.Word("id"))
			}
		}
	}
	if checked != len(f.annotations) {
		t.Errorf("checked %d of %d annotations", checked, len(f.annotations))
	}
}
