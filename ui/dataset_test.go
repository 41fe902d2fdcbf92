package ui

import (
	"encoding/base64"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/testenv"
	"github.com/kerf-cut/kerf/internal/work/dataset"
)

// The first picture has a polygon and a box, and the second a box.
const cocoText = `{"categories": [{"id": 7, "name": "brick"}, {"id": 90, "name": "sky"}],
"images": [{"id": 1, "file_name": "a.png", "width": 240, "height": 160}, {"id": 2, "file_name": "b.png", "width": 240, "height": 160}],
"annotations": [
{"id": 501, "image_id": 1, "category_id": 7, "bbox": [30, 38, 70, 76], "segmentation": [[30.25, 38, 100, 38, 100, 114, 30, 114]], "note": "mine"},
{"id": 502, "image_id": 1, "category_id": 90, "bbox": [132, 36, 88, 96]},
{"id": 503, "image_id": 2, "category_id": 7, "bbox": [20, 28, 88, 96]}]}`

func cocoUser(t *testing.T) *user {
	dir := filepath.Join(t.TempDir(), "set")
	must(t, os.Mkdir(dir, 0o777))
	writePNG(t, filepath.Join(dir, "a.png"), blocks())
	writePNG(t, filepath.Join(dir, "b.png"), blocks())
	must(t, os.WriteFile(filepath.Join(dir, "all.json"), []byte(cocoText), 0o666))
	return launch(t, t.TempDir(), filepath.Join(dir, "all.json"))
}

func text(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

func readSet(t *testing.T, path string) (*annotation.DataSet, []*annotation.Picture) {
	t.Helper()
	set, err := dataset.Open(t.Context(), path, dataset.OpenOptions{})
	must(t, err)
	var pictures []*annotation.Picture
	for _, e := range set.Entries {
		p, err := e.Read()
		must(t, err)
		pictures = append(pictures, p)
	}
	return set, pictures
}

// exportSet returns the folder that was written.
func (u *user) exportSet(f format.Format) string {
	u.t.Helper()
	form := u.askDataSet()
	form.Formats.SetSelected(f.Title())
	out := form.Target.Path()
	if u.answer("Export as a data set", "Export"); u.dialogs.IsOpen() {
		u.answer("was written, but", "OK")
	}
	return out
}

func TestMendADataSetAndExportIt(t *testing.T) {
	u := cocoUser(t)
	u.wantClasses(7, 90)
	u.press(bare(fyne.KeyD), bare(fyne.Key2))
	u.boxBlue()
	out := u.exportSet("coco")
	equal(t, "the source", text(t, u.path("all.json")), cocoText)

	written := text(t, filepath.Join(out, "annotations.json"))
	contains(t, written, "30.25")
	contains(t, written, `"mine"`)
	_, pictures := readSet(t, out)
	cut, added := pictures[0].Objects[1], pictures[1].Objects[1]
	equal(t, "id and bounds of the box that was cut", fmt.Sprint(cut.ID, cut.Mask.Bounds()), fmt.Sprint(502, blueBlock))
	equal(t, "class and bounds of the new object", fmt.Sprint(added.Class, added.Mask.Bounds()), fmt.Sprint(90, blueBlock))
}

func TestSavingIntoADataSetKeepsTheWork(t *testing.T) {
	u := cocoUser(t)
	u.drag(inRed)
	u.press(bare(fyne.KeyDelete))
	for range 2 {
		u.pick("Save into the data set’s own files…")
		u.answer("Change the data set", "Write")
		equal(t, "prompt", u.promptTitle(), "")
		_, pictures := readSet(t, u.path("all.json"))
		equal(t, "objects", len(pictures[0].Objects), 1)
		equal(t, "its id", pictures[0].Objects[0].ID, 502)
		equal(t, "its box in the window", u.objects()[0].Box, blueBox)
	}
}

func TestAnnotationsThatChangeUnderTheWorkAreReported(t *testing.T) {
	u := cocoUser(t)
	u.press(ctrl(fyne.KeyA), bare(fyne.KeyDelete), ctrl(fyne.KeyS))
	must(t, os.WriteFile(u.path("all.json"), []byte(strings.Replace(cocoText, "[132,", "[130,", 1)), 0o666))
	u = launch(t, t.TempDir(), u.path("all.json"))
	u.answer("The data set has changed", "Take the data set’s")
	u.wantClasses(7, 90)
	u.press(ctrl(fyne.KeyZ))
	equal(t, "objects after undo", len(u.objects()), 0)
}

func TestWorkOnADataSetIsRecovered(t *testing.T) {
	u := cocoUser(t)
	u.press(bare(fyne.KeyD), bare(fyne.KeyN))
	u.enter("glass")
	u.boxBlue()
	must(t, u.work.ShutDown())
	u = launch(t, u.stateDir, "")
	u.answer("Recover", "Recover")
	equal(t, "title", u.win.Title(), "*b.png - Kerf")
	u.wantClasses(7, 91)
	u.press(bare(fyne.KeyA))
	equal(t, "class on another picture", u.project().Classes.Get(91).Name, "glass")
}

func TestOneKeyGoesThroughADataSetByDoubt(t *testing.T) {
	u := cocoUser(t)
	u.pick("Cut the boxes of every picture")
	equal(t, "pictures cut", u.work.Folder().List.CountDone(), 2)
	u.drag(image.Pt(100, 5), image.Pt(170, 70)) // over a corner of the blue block
	var doubts []float64
	seen := map[string]bool{}
	for u.press(bare(fyne.KeyQ)); u.work.Object() != nil && !u.work.Object().Checked; u.press(bare(fyne.KeyQ)) {
		o := u.work.Object()
		doubts, seen[fmt.Sprint(u.work.Source.Name(), o.ID)] = append(doubts, -o.Doubt), true
	}
	equal(t, "objects that were cut, each once", [2]int{len(doubts), len(seen)}, [2]int{3, 3})
	equal(t, "the most doubtful first", slices.IsSorted(doubts), true)
}

func TestADataSetsPicturesCanBeFound(t *testing.T) {
	u, away := cocoUser(t), t.TempDir()
	for _, name := range []string{"a.png", "b.png"} {
		must(t, os.Rename(u.path(name), filepath.Join(away, name)))
	}
	u = launch(t, t.TempDir(), u.path("all.json"))
	u.answer("Cannot open a.png", "Find the pictures…")
	u.browseTo(away)
	u.wantClasses(7, 90)
}

func TestALabelmeFileNeedsNoOtherFile(t *testing.T) {
	picture := text(t, writePNG(t, filepath.Join(t.TempDir(), "gone.png"), blocks()))
	path := filepath.Join(t.TempDir(), "alone.json")
	must(t, os.WriteFile(path, fmt.Appendf(nil, `{"version": "5", "imagePath": "gone.png", "imageWidth": 240, "imageHeight": 160, "imageData": %q,
		"shapes": [{"label": "brick", "shape_type": "polygon", "points": [[32, 40], [96, 40], [96, 112], [32, 112]]}]}`,
		base64.StdEncoding.EncodeToString([]byte(picture))), 0o666))
	u := launch(t, t.TempDir(), path)
	u.boxBlue()
	u.press(ctrl(fyne.KeyS))
	launch(t, t.TempDir(), path).wantClasses(1, 1)
}

func TestRealDataSetsOpenAndExportUnaltered(t *testing.T) {
	sets := testenv.Data(t, "datasets")
	names, err := os.ReadDir(sets)
	must(t, err)
	for _, name := range names {
		t.Run(name.Name(), func(t *testing.T) {
			dir := filepath.Join(t.TempDir(), "set")
			must(t, os.CopyFS(dir, os.DirFS(filepath.Join(sets, name.Name()))))
			u := launch(t, t.TempDir(), dir)
			if u.dialogs.IsOpen() {
				u.answer("The data set was opened, but", "OK")
			}
			set, before := readSet(t, dir)
			equal(t, "pictures and objects", [2]int{u.sidebar.Pictures.Len(), len(u.objects())}, [2]int{len(before), len(before[0].Objects)})
			u.drag(image.Point{}, u.project().Size)
			_, after := readSet(t, u.exportSet(format.Format(set.Format)))
			equal(t, "objects with the new one", len(after[0].Objects), len(before[0].Objects)+1)
			for i, p := range before {
				for j, o := range p.Objects {
					equal(t, "the same pixels", o.Mask.Empty() || o.Mask.Equal(after[i].Objects[j].Mask), true)
				}
			}
		})
	}
}
