package dataset

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"image/png"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/testenv"
	"github.com/kerf-cut/kerf/internal/work/run"
)

func TestClassEdits(t *testing.T) {
	for want, edits := range map[string]ClassEdits{
		"3 a, 9 unused, 18 ring: ring a ring": {Rename: map[string]string{awkwardName: "a"}},
		"9 unused, 18 ring: ring ring ring":   {Rename: map[string]string{awkwardName: "ring"}},
		"3 ring, 18 b: b ring b":              {Rename: map[string]string{awkwardName: "ring", "ring": "b"}, Drop: []string{"unused"}},
		"1 ring, 2 unused: ring ring":         {Drop: []string{awkwardName}, Order: []string{"ring"}},
	} {
		out, _ := export(t, must(edits.Apply(open(t, sample(t)))), Options{Format: "coco"})
		d := open(t, out)
		var classes, objects []string
		for _, c := range d.Classes {
			classes = append(classes, fmt.Sprint(c.ID, " ", c.Name))
		}
		_, p := entry(t, d, "b")
		for _, o := range p.Objects {
			objects = append(objects, d.Classes.Get(o.Class).Name)
		}
		if got := strings.Join(classes, ", ") + ": " + strings.Join(objects, " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if _, err := (ClassEdits{Drop: []string{"rung"}}).Apply(open(t, sample(t))); err == nil {
		t.Error("a misspelt class was taken")
	}
}

func TestScore(t *testing.T) {
	square := func(class, x int) string {
		return fmt.Sprintf("%d %[2]f 0 %[3]f 0 %[3]f .25 %[2]f .25\n", class, float64(x)/60, float64(x+10)/60)
	}
	set := func(names, a, b string) *annotation.DataSet {
		return open(t, folder(t, map[string]string{"classes.txt": names, "a.png": "", "b.png": "", "a.txt": a, "b.txt": b}))
	}
	truth := set("cat\ndog", square(0, 0)+square(0, 20)+square(1, 40), square(1, 0))
	s := must(Compare(t.Context(), set("dog\ncat", square(1, 22)+square(1, 0)+square(1, 40), square(0, 8)), truth, nil, run.Workers{}))
	got := fmt.Sprintf("%.3f", s.IoU)
	for _, c := range s.Classes {
		got += fmt.Sprintf(", %s %.3f %d %d %d", c.Name, c.IoU, c.Objects, c.Missed, c.Extra)
	}
	// The IoUs are 1 and 8/12 for the cats, and 0 and 2/18 for the dogs.
	if want := "0.444, dog 0.056 2 2 1, cat 0.833 2 0 1"; got != want || s.Cases[0].Verdict() != "missed" || s.Cases[4].IoU != 1 {
		t.Errorf("got %s and %+v", got, s.Cases)
	}
}

func TestATurnedBoxIsCutInsideItsCorners(t *testing.T) {
	const head = `{"images":[{"id":1,"file_name":"a.png","width":60,"height":40}],"annotations":[{"id":1,"image_id":1,"category_id":1,`
	corners := [][]outline.Point{outline.Turned(outline.Point{X: -1, Y: 9}, outline.Point{X: 31, Y: 27}, 80)}
	for name, record := range map[string]string{
		"a rotation":   `"bbox":[-1,9,32,18],"attributes":{"rotation":80}`,
		"four corners": `"segmentation":[` + strings.NewReplacer("{", "", "}", "", " ", ",").Replace(fmt.Sprint(corners[0])) + `]`,
	} {
		out, _ := export(t, open(t, folder(t, map[string]string{"a.json": head + record + "}]}", "a.png": ""})), cutting("coco", ""))
		_, p := entry(t, open(t, out), "a")
		inside, b := annotation.FromPolygons(size, corners...), p.Objects[0].Mask.Bounds()
		if mask := p.Objects[0].Mask; !mask.Subtract(inside).Empty() || iou(mask, inside.Clip(redBox)) < 0.9 ||
			!strings.Contains(tree(t, out)["annotations.json"], fmt.Sprintf(`"bbox":[%d,%d,%d,%d]`, b.Min.X, b.Min.Y, b.Dx(), b.Dy())) {
			t.Errorf("%s: %s", name, tree(t, out)["annotations.json"])
		}
	}
}

func TestOnlyCVATsOwnCrowdsAreCrowds(t *testing.T) {
	for attributes, want := range map[string]bool{``: true, `,"attributes":{"occluded":false}`: false, `,"attributes":{"occluded":false,"is_crowd":true}`: true} {
		text := strings.Replace(sampleText, `"iscrowd":1`, `"iscrowd":1`+attributes, 1)
		if _, p := entry(t, open(t, folder(t, map[string]string{"a.json": text})), "b"); p.Objects[2].Crowd != want {
			t.Errorf("with %s, Crowd is %v", attributes, !want)
		}
	}
}

func TestSavingKeepsTheShapeOfAYOLOSet(t *testing.T) {
	const box, outlineRow = "0 0.25 0.45 0.4 0.7", "0 0.083333 0.150000 0.416667 0.150000 0.416667 0.750000 0.083333 0.750000\n"
	for name, c := range map[string]struct{ config, a, b, want string }{
		"some boxes are left": {"", box, box, box + "\n"},
		"all are cut":         {"", box, "", outlineRow},
		"poses":               {"kpt_shape: [1, 3]\n", box + " .1 .2 2", "", box + " .1 .2 2\n"},
	} {
		dir := folder(t, map[string]string{"data.yaml": c.config + "train: images\nnames: [red]", "images/a.png": "", "images/b.png": "", "labels/a.txt": c.a, "labels/b.txt": c.b})
		d := open(t, dir)
		e, p := entry(t, d, "a")
		p.Objects[0].Mask = rle.FromRect(redBox)
		e.Set(p)
		if must(Save(t.Context(), d)); tree(t, dir)["labels/a.txt"] != c.want {
			t.Errorf("%s: got %s", name, tree(t, dir)["labels/a.txt"])
		}
	}
}

func TestASmallEditChangesLittleOfALabelmeFile(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(testenv.Data(t, "datasets", "labelme-instances"))); err != nil {
		t.Fatal(err)
	}
	d := open(t, dir)
	e, p := entry(t, d, "2011_000025")
	var before, after struct {
		Shapes []struct{ Points [][2]float64 }
	}
	_ = json.Unmarshal(must(os.ReadFile(e.File)), &before)
	at := before.Shapes[0].Points[3]
	p.Objects[0].Mask = p.Objects[0].Mask.Subtract(rle.FromRect(image.Rect(-4, -4, 4, 4).Add(image.Pt(int(at[0]), int(at[1])))))
	e.Set(p)
	must(Save(t.Context(), d))
	_ = json.Unmarshal(must(os.ReadFile(e.File)), &after)
	gone := slices.DeleteFunc(before.Shapes[0].Points, func(q [2]float64) bool { return slices.Contains(after.Shapes[0].Points, q) })
	if !reflect.DeepEqual(before.Shapes[1:], after.Shapes[1:]) || len(gone) != 1 {
		t.Errorf("the vertices %v are gone, and the shapes are %v", gone, after.Shapes)
	}
}

// BenchmarkOpenVOC shows how the time grows with the objects of a picture.
func BenchmarkOpenVOC(b *testing.B) {
	for _, side := range []int{32, 101} {
		p := &annotation.Picture{Size: image.Pt(10*side, 10*side)}
		for i := range side * side {
			box := image.Rect(1, 1, 9, 9).Add(image.Pt(i%side*10, i/side*10))
			p.Objects = append(p.Objects, annotation.Object{ID: i + 1, Class: 1, Box: box, Mask: rle.FromRect(box)})
		}
		var picture bytes.Buffer
		_ = png.Encode(&picture, image.NewGray(p.Bounds()))
		d := open(b, folder(b, map[string]string{"a.png": picture.String(), "a.txt": "0 .5 .5 .1 .1"}))
		d.Entries[0].Set(p)
		out, _ := export(b, d, Options{Format: "voc"})
		b.Run(fmt.Sprint(len(p.Objects)), func(b *testing.B) {
			for b.Loop() {
				entry(b, open(b, out), "a")
			}
		})
	}
}
