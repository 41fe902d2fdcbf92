package dataset

import (
	"image"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/testenv"
	"github.com/kerf-cut/kerf/segment"
)

func lastLine(text string) string {
	text = strings.TrimSpace(text)
	return text[strings.LastIndex(text, "\n")+1:]
}

// TestPeerPycocotoolsScoresCOCO scores the sample, after a trip through each
// format, against itself, and the cuts of boxes against the blocks.
func TestPeerPycocotoolsScoresCOCO(t *testing.T) {
	const script = `
import sys
from pathlib import Path
from pycocotools.coco import COCO
from pycocotools.cocoeval import COCOeval
truth, ours = COCO(sys.argv[1]), COCO(sys.argv[2])
image = {Path(i["file_name"]).stem: i["id"] for i in ours.imgs.values()}
category = {c["name"]: c["id"] for c in ours.cats.values()}
results = [{"image_id": image[Path(truth.imgs[a["image_id"]]["file_name"]).stem], "category_id": category[truth.cats[a["category_id"]]["name"]],
            "segmentation": truth.annToRLE(a), "score": 1} for a in truth.anns.values() if not a.get("iscrowd")]
run = COCOeval(ours, ours.loadRes(results), "segm")
run.evaluate(); run.accumulate(); run.summarize()
print(f"{run.stats[0]:.2f} {run.stats[2]:.2f}", Path(sys.argv[2]).read_bytes().isascii())
`
	testenv.NeedPeers(t)
	check := func(truth, dir, want string) {
		t.Helper()
		if got := lastLine(testenv.Python(t, "pycocotools", script, truth, filepath.Join(dir, "annotations.json"))); !strings.HasSuffix(got, want) {
			t.Errorf("%s: AP, AP at 0.75 and ASCII are %s", dir, got)
		}
	}
	dir := sample(t)
	truth := filepath.Join(convert(t, dir, "coco"), "annotations.json")
	check(truth, filepath.Dir(truth), "1.00 1.00 True")
	check(truth, convert(t, convert(t, dir, "yolo"), "coco"), "1.00 1.00 True")
	check(truth, convert(t, convert(t, dir, "labelme"), "coco"), "1.00 1.00 True")
	check(truth, convert(t, convert(t, dir, "voc"), "coco"), " 1.00 True")

	polygons, _ := export(t, open(t, dir), Options{Format: "coco", Polygons: true, CopyPictures: true})
	check(truth, polygons, "1.00 1.00 True")
	saved := mended(t, convert(t, dir, "coco"))
	check(filepath.Join(saved, "annotations.json"), saved, "1.00 1.00 True")

	blocks := folder(t, map[string]string{"truth.json": `{"images":[{"id":1,"file_name":"0.png","width":60,"height":40}],
		"categories":[{"id":1,"name":"red"},{"id":2,"name":"=tan"}],"annotations":[
		{"id":1,"image_id":1,"category_id":1,"segmentation":[[5,6,25,6,25,30,5,30]]},
		{"id":2,"image_id":1,"category_id":2,"segmentation":[[35,10,55,10,55,25,35,25]]}]}`})
	cut, _ := export(t, open(t, boxes(t, 1)), cutting("coco", ""))
	check(filepath.Join(blocks, "truth.json"), cut, " 1.00 True")
}

func TestPeerUltralyticsLoadsYOLO(t *testing.T) {
	// check_det_dataset would fetch a font for its plots.
	const script = `
import json, sys
import ultralytics.data.utils as utils
from ultralytics.data.dataset import YOLODataset
utils.check_font = lambda *args, **kwargs: None
data = utils.check_det_dataset(sys.argv[1], autodownload=False)
pictures = objects = polygons = red = 0
for path in {data[split] for split in ("train", "val", "test") if data.get(split)}:
    loaded = YOLODataset(img_path=path, data=data, task=sys.argv[2], augment=False, imgsz=480)
    for i, label in enumerate(loaded.labels):
        item = loaded[i]
        pictures, objects, polygons = pictures + 1, objects + len(label["cls"]), polygons + len(label["segments"])
        if "turned" in label["im_file"]:
            red = float(item["img"][0, ::4, ::4][item["masks"][0] > 0].float().mean())
print(pictures, objects, polygons, red > 200, json.dumps(data["names"][0]))
`
	testenv.NeedPeers(t)
	t.Setenv("YOLO_OFFLINE", "true")
	t.Setenv("YOLO_AUTOINSTALL", "false")
	t.Setenv("YOLO_CONFIG_DIR", t.TempDir())
	task := "segment"
	check := func(t *testing.T, dir, want string) {
		t.Helper()
		if got := lastLine(testenv.Python(t, "ultralytics", script, filepath.Join(dir, "data.yaml"), task)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	check(t, convert(t, sample(t), "yolo"), `3 3 3 True "no: \u732b <b>&\"x\" #1"`)
	cut, _ := export(t, open(t, boxes(t, 2)), cutting("yolo", ""))
	check(t, cut, `2 4 4 False "red"`)
	split, _ := export(t, open(t, boxes(t, 10)), Options{Format: "yolo", Split: Shares{80, 10, 10}, Cut: &segment.Options{}})
	check(t, split, `10 20 20 False "red"`)
	check(t, mended(t, convert(t, sample(t), "yolo")), `3 4 4 True "no: \u732b <b>&\"x\" #1"`)
	t.Run("real", func(t *testing.T) {
		check(t, convert(t, testenv.Data(t, "datasets", "coco-val2017-crowd"), "yolo"), `50 377 377 False "person"`)
	})
	task = "detect"
	partly := open(t, convert(t, boxes(t, 5), "yolo"))
	e, p := entry(t, partly, "0")
	p.Objects[0].Mask = rle.FromRect(redBox)
	e.Set(p)
	must(Save(t.Context(), partly))
	check(t, filepath.Dir(partly.Source), `5 10 0 False "red"`)
}

func TestPeerLabelmeRendersOnATurnedPhoto(t *testing.T) {
	const script = `
import sys, numpy as np, labelme
from labelme.label_file import LabelFile
def render(path):
    file = LabelFile(path)
    picture = labelme.utils.img_data_to_arr(file.imageData)
    names = {s["label"]: 1 + (s["label"] == "ring") for s in file.shapes}
    return picture, *labelme.utils.shapes_to_label(picture.shape, file.shapes, names)
picture, classes, instances = render(sys.argv[1])
warm = picture[..., 0] > 128
print(picture.shape, (warm & (classes > 0)).sum() / (warm | (classes > 0)).sum() > 0.97, instances.max())
_, classes, _ = render(sys.argv[2])
ring = np.zeros((40, 23), bool)
ring[6:30, 5:] = True
ring[12:24, 11:19] = False
print(((classes[:, :23] == 2) != ring).sum() < 15)  # the hole has 96 pixels
`
	testenv.NeedPeers(t)
	out := mended(t, convert(t, sample(t), "labelme"))
	got := testenv.Python(t, "labelme", script, filepath.Join(out, "train", "turned.json"), filepath.Join(out, "val", "b.json"))
	if want := "(40, 60, 3) True 1\nTrue\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

// mended saves over a set of the sample, as the window does after a dab of the eraser and a new object.
func mended(t *testing.T, dir string) string {
	d := open(t, dir)
	e, p := entry(t, d, "turned")
	p.Objects[0].Mask = p.Objects[0].Mask.Subtract(rle.FromRect(image.Rect(4, 5, 7, 8)))
	e.Set(p)
	e, p = entry(t, d, "empty")
	p.Objects = append(p.Objects, annotation.Object{ID: 1, Class: d.Classes[0].ID, Box: tanBox, Mask: rle.FromRect(tanBox)})
	e.Set(p)
	must(Save(t.Context(), d))
	return dir
}

func TestPeerOpenCVAndPillowReadMasksByValue(t *testing.T) {
	const script = `
import sys, cv2, numpy, PIL.Image
print(numpy.unique(cv2.imread(sys.argv[1], 0)), numpy.unique(PIL.Image.open(sys.argv[1])))
`
	testenv.NeedPeers(t)
	got := testenv.Python(t, "cv2,PIL", script, filepath.Join(convert(t, sample(t), "masks"), "masks", "val", "b.png"))
	if want := "[  0   1   3 255] [  0   1   3 255]\n"; got != want {
		t.Errorf("got %s", got)
	}
}
