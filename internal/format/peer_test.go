package format

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/testenv"
)

func TestPeerPillowReadsPictures(t *testing.T) {
	const script = `
import json, sys, numpy as np
from PIL import Image
indexed, binary, cutout, overlay = map(Image.open, sys.argv[1:])
print(indexed.mode, np.bincount(np.ravel(indexed)).tolist(), indexed.getpalette()[:9])
print(json.dumps(json.loads(indexed.text["kerf_labels"])[2]["name"]) == json.dumps('` + awkwardName + `'))
print(binary.mode, (np.array(binary) == 255).sum(), cutout.mode, (np.array(cutout)[..., 3] > 127).sum(), overlay.mode, overlay.size)
`
	item := sample(t)
	var paths []string
	for _, f := range []Format{"indexed", "binary", "cutout", "overlay"} {
		path, _ := write(t, f, item, Options{})
		paths = append(paths, path)
	}
	if file, _ := os.ReadFile(paths[0]); file[24] != 8 {
		t.Errorf("the indexed mask has %d bits a pixel", file[24])
	}
	a := annotation.Areas(item.Mask)
	want := fmt.Sprintf("P [%d, %d, %d] [0, 0, 0, 230, 159, 0, 0, 0, 255]\nTrue\nL %d RGBA %[4]d RGB (120, 80)\n", a[0], a[1], a[2], a[1]+a[2])
	if got := testenv.Python(t, "PIL, numpy", script, paths...); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestPeerLabelmeReadsPolygons(t *testing.T) {
	const script = `
import sys, labelme
from labelme.label_file import LabelFile
file = LabelFile(sys.argv[1])
picture = labelme.utils.img_data_to_arr(file.imageData)
mask, _ = labelme.utils.shapes_to_label(picture.shape, file.shapes, {"object": 1, '` + awkwardName + `': 2})
sys.stdout.buffer.write(mask.astype("uint8").tobytes())
`
	item := sample(t)
	unsaved := item
	unsaved.PicturePath = ""
	for _, item := range []annotation.Item{item, unsaved} {
		path, _ := write(t, "labelme", item, Options{})
		got := testenv.Python(t, "labelme", script, path)
		wrong := 0
		for i, v := range item.Mask.Pix {
			if got[i] != v {
				wrong++
			}
		}
		if t.Logf("%d pixels differ", wrong); wrong > 100 { // of 3,700
			t.Fail()
		}
	}
}

func TestPeerNumPyReadsProbabilities(t *testing.T) {
	const script = `
import sys, numpy as np
soft, first, last = map(np.load, sys.argv[2:])
mask = np.fromfile(sys.argv[1], "uint8").reshape(80, 120)
print(soft.dtype, soft.shape, np.allclose(soft.sum(2), 1, atol=1e-3), (soft.max(2) < 0.99).any(), (soft.argmax(2) == mask).mean() > 0.95)
print(np.median(first.max(2)) < 0.5, (last.argmax(2) == mask).mean() > 0.99)
`
	item := solved(t)
	args := []string{filepath.Join(t.TempDir(), "mask")}
	if err := os.WriteFile(args[0], item.Mask.Pix, 0o666); err != nil {
		t.Fatal(err)
	}
	for _, stage := range []int{0, 1, len(item.Stages)} {
		path, _ := write(t, "probabilities", item, Options{Stage: stage})
		args = append(args, path)
	}
	if got := testenv.Python(t, "numpy", script, args...); got != "float32 (80, 120, 3) True True True\nTrue True\n" {
		t.Errorf("got\n%s", got)
	}
}

func TestPeerRendererDrawsSVG(t *testing.T) {
	item := sample(t)
	path, _ := write(t, "svg", item, Options{})
	f, err := imagefile.Parse([]byte(testenv.Run(t, "rsvg-convert", path)))
	if err != nil {
		t.Fatal(err)
	}
	drawn, wrong := f.Picture(), 0
	for i, v := range item.Mask.Pix {
		if c := drawn.NRGBAAt(i%120, i/120); (c.A >= 128) != (v > 0) || v > 0 && c.A == 255 && c != item.Labels.Get(v).Color {
			wrong++
		}
	}
	if t.Logf("%d pixels differ", wrong); wrong > 100 { // the hole alone has 317
		t.Fail()
	}
	if text, _ := os.ReadFile(path); !strings.Contains(string(text), "<title>猫 &lt;b&gt;&amp;&#34;x&#34;</title>") {
		t.Errorf("the name is not escaped in\n%s", text)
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

func TestPeerEveryShapeAgreesWithLabelme(t *testing.T) {
	for _, name := range []string{"primitives.json", "2011_000006.json"} {
		path := testenv.Data(t, "interop", "labelme", name)
		got := mustLoad(t, path, ReadOptions{})
		want := testenv.Python(t, "labelme", labelmeRendering, path)
		var both, either [256]int
		for i, v := range got.Mask.Pix {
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
