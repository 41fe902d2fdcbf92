package maskfile

import (
	"encoding/json"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/testenv"
)

func TestLabelmeAgreesWithItsRendering(t *testing.T) {
	got := mustLoad(t, testenv.Data(t, "interop", "labelme", "apc2016_obj3.json"), Options{})
	want := mustLoad(t, testenv.Data(t, "interop", "labelme", "apc2016_obj3_label.png"), Options{})
	n := mistakes(got.Pixels, want.Pixels)
	if t.Logf("%d of %d pixels differ", n, len(want.Pixels.Pix)); n > 100 {
		t.Fail()
	}
	for _, l := range want.Labels {
		if name := got.Labels.Get(l.ID).Name; name != l.Name {
			t.Errorf("label %d is %q, want %q", l.ID, name, l.Name)
		}
	}
}

const labelmeRendering = `
import json, sys, numpy as np
from labelme.utils import shape_to_mask, img_b64_to_arr
data = json.load(open(sys.argv[1]))
names = sorted({s["label"] for s in data["shapes"]} - {"__ignore__"})
out = np.zeros((data["imageHeight"], data["imageWidth"]), "uint8")
for s in data["shapes"]:
    value = names.index(s["label"]) + 1 if s["label"] in names else 255
    if s["shape_type"] == "mask":
        crop, (x, y) = img_b64_to_arr(s["mask"]) > 0, map(int, s["points"][0])
        out[y:y + crop.shape[0], x:x + crop.shape[1]][crop] = value
    else:
        out[shape_to_mask(out.shape, s["points"], s["shape_type"])] = value
sys.stdout.buffer.write(out.tobytes())
`

func TestEveryShapeAgreesWithLabelme(t *testing.T) {
	for _, name := range []string{"primitives.json", "2011_000006.json"} {
		path := testenv.Data(t, "interop", "labelme", name)
		got := mustLoad(t, path, Options{})
		want := testenv.Python(t, "labelme", labelmeRendering, path)
		var both, either [256]int
		for i, v := range got.Pixels.Pix {
			if either[v]++; v == want[i] {
				both[v]++
			} else {
				either[want[i]]++
			}
		}
		for _, l := range got.Labels {
			iou := float64(both[l.ID]) / float64(either[l.ID])
			if t.Logf("%s: %s has IoU %.4f", name, l.Name, iou); !(iou > 0.9) {
				t.Fail()
			}
		}
	}
}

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
	file := readJSON[cocoFile](t, path)
	checked := 0
	for _, img := range file.Images {
		m := mustLoad(t, path, Options{Picture: img.FileName})
		segments, err := imagefile.Load(filepath.Join(filepath.Dir(path), stem(img.FileName)+".png"))
		if err != nil {
			t.Fatal(err)
		}
		// Labels and the PNG's colours must match one to one.
		colours, labels := map[uint8]color.NRGBA{0: black}, map[color.NRGBA]uint8{black: 0}
		for i, id := range m.Pixels.Pix {
			c := pixel(segments, i)
			if _, ok := colours[id]; !ok && labels[c] == 0 {
				colours[id], labels[c] = c, id
			}
			if colours[id] != c || labels[c] != id {
				t.Fatalf("%s: pixel %d has label %d and colour %v", img.FileName, i, id, c)
			}
		}
		if asColours := mustLoad(t, filepath.Join(filepath.Dir(path), stem(img.FileName)+".png"), Options{}); len(asColours.Labels) != len(m.Labels) {
			t.Errorf("%s: the PNG gave %d labels, want %d", img.FileName, len(asColours.Labels), len(m.Labels))
		}
		entry, err := NewCOCOEntry(img.FileName, m.Pixels, m.Labels)
		if err != nil {
			t.Fatal(err)
		}
		for i, got := range entry.annotations {
			want := file.Annotations[checked]
			checked++
			var gotRuns, wantRuns struct{ Counts string }
			_, _ = json.Unmarshal(got.Segmentation, &gotRuns), json.Unmarshal(want.Segmentation, &wantRuns)
			if gotRuns != wantRuns || gotRuns.Counts == "" || got.Area != want.Area || got.Box != want.Box || entry.categories[i] != file.category(want.CategoryID) {
				t.Errorf("annotation %s was encoded differently", want.ID)
			}
		}
	}
	if checked != len(file.Annotations) {
		t.Errorf("checked %d of %d annotations", checked, len(file.Annotations))
	}
}

func TestCOCOPolygonsAgreeWithTheirRendering(t *testing.T) {
	m := mustLoad(t, testenv.Data(t, "interop", "coco_polygon", "annotations.json"), Options{Picture: "2011_000003.jpg"})
	want := mustLoad(t, testenv.Data(t, "interop", "voc", "2011_000003.png"), Options{})
	wrong := 0
	for i, id := range m.Pixels.Pix {
		if v := want.Pixels.Pix[i]; v != ignore && Category(m.Labels.Get(id)) != want.Labels.Get(v).Name {
			wrong++
		}
	}
	// The rendering paints each polygon's edge too.
	if len(m.Labels) != 4 || m.Labels[2].Name != "person 2" || wrong > len(m.Pixels.Pix)/100 {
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
		if n := mistakes(mustLoad(t, path, Options{}).Pixels, f.Image.(*image.Gray)); n > 0 {
			t.Errorf("%s: %d pixels changed", path, n)
		}
	}
}

func TestPhotosAreNotMasks(t *testing.T) {
	for _, name := range []string{"voc/2007_000129.jpg", "labelme/2011_000006.jpg", "coco_rle/000000142238.jpg", "coco_rle/000000439180.jpg", "labelme/apc2016_obj3.jpg"} {
		if m, err := Load(testenv.Data(t, "interop", name), Options{}); err == nil {
			t.Errorf("%s gave %d labels", name, len(m.Labels))
		} else if !strings.Contains(err.Error(), "photo") {
			t.Error(err)
		}
	}
}
