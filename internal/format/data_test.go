package format

import (
	"image"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/testenv"
)

func TestLabelmeAgreesWithItsRendering(t *testing.T) {
	got := mustLoad(t, testenv.Data(t, "interop", "labelme", "apc2016_obj3.json"), ReadOptions{})
	want := mustLoad(t, testenv.Data(t, "interop", "labelme", "apc2016_obj3_label.png"), ReadOptions{})
	n := mistakes(got.Mask, want.Mask)
	if t.Logf("%d of %d pixels differ", n, len(want.Mask.Pix)); n > 100 {
		t.Fail()
	}
	for _, l := range want.Labels {
		if name := got.Labels.Get(l.ID).Name; name != l.Name {
			t.Errorf("label %d is %q, want %q", l.ID, name, l.Name)
		}
	}
}

func TestCOCOPolygonsAgreeWithTheirRendering(t *testing.T) {
	m := mustLoad(t, testenv.Data(t, "interop", "coco_polygon", "annotations.json"), ReadOptions{Picture: "2011_000003.jpg"})
	want := mustLoad(t, testenv.Data(t, "interop", "voc", "2011_000003.png"), ReadOptions{})
	wrong := 0
	for i, id := range m.Mask.Pix {
		if v := want.Mask.Pix[i]; v != annotation.Ignore && m.Labels.Get(id).Category() != want.Labels.Get(v).Name {
			wrong++
		}
	}
	// The rendering paints each polygon's edge too.
	if len(m.Labels) != 4 || m.Labels[2].Name != "person 2" || wrong > len(m.Mask.Pix)/100 {
		t.Errorf("%d wrong pixels; labels %v", wrong, m.Labels)
	}
}

func TestRealMasksLoadAsTheyAre(t *testing.T) {
	paths, _ := filepath.Glob(testenv.Data(t, "photos", "*", "truth", "*0.png"))
	for _, path := range append(paths, testenv.Data(t, "interop", "voc", "2007_000129.png")) {
		f, err := imagefile.Read(path)
		if err != nil {
			t.Fatal(err)
		}
		if n := mistakes(mustLoad(t, path, ReadOptions{}).Mask, f.Image.(*image.Gray)); n > 0 {
			t.Errorf("%s: %d pixels changed", path, n)
		}
	}
}

func TestPhotosAreNotMasks(t *testing.T) {
	for _, name := range []string{"voc/2007_000129.jpg", "labelme/2011_000006.jpg", "coco_rle/000000142238.jpg", "coco_rle/000000439180.jpg", "labelme/apc2016_obj3.jpg"} {
		if m, err := Load(testenv.Data(t, "interop", name), ReadOptions{}); err == nil {
			t.Errorf("%s gave %d labels", name, len(m.Labels))
		} else if !strings.Contains(err.Error(), "photo") {
			t.Error(err)
		}
	}
}
