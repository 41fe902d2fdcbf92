package dataset

import (
	"encoding/json"
	"fmt"
	"image"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/testenv"
)

// TestEveryFormat is the suite that each data set format must pass.
func TestEveryFormat(t *testing.T) {
	for _, f := range format.DataSets() {
		for name, check := range map[string]func(*testing.T, format.Format){
			"read back": checkReadBack, "unedited": checkUnedited, "save": checkSave, "boxes": checkBoxes,
			"many": checkManyObjects, "names": checkNames, "input": checkInputIsSpared,
		} {
			if f == "masks" && (name == "save" || name == "boxes") { // it is only exported, and has no boxes
				continue
			}
			t.Run(string(f)+"/"+name, func(t *testing.T) { check(t, f) })
		}
	}
}

func checkReadBack(t *testing.T, f format.Format) {
	want := open(t, sample(t))
	got := open(t, convert(t, want.Source, f))
	if len(got.Entries) != 3 || len(got.Classes) != 3 || got.Classes[0].Name != awkwardName || got.Classes[2].Name != "ring" || got.Warnings != nil {
		t.Fatalf("%d pictures, classes %v, warnings %q", len(got.Entries), got.Classes, got.Warnings)
	}
	for _, stem := range []string{"turned", "b", "empty"} {
		wantEntry, wantPicture := entry(t, want, stem)
		e, p := entry(t, got, stem)
		if photo, err := LoadPicture(e); err != nil || photo.NRGBAAt(15, 15).R < 200 || p.Size != size || e.Split != wantEntry.Split {
			t.Fatalf("%s: size %v, split %q, error %v", stem, p.Size, e.Split, err)
		}
		if f == "yolo" || f == "voc" || f == "masks" {
			wantPicture.Objects = slices.DeleteFunc(wantPicture.Objects, func(o annotation.Object) bool { return o.Crowd })
		}
		if len(p.Objects) != len(wantPicture.Objects) {
			t.Fatalf("%s: %d objects", stem, len(p.Objects))
		}
		for i, o := range p.Objects {
			// labelme paints a polygon's edge, and in VOC the ring covers its neighbour.
			w := wantPicture.Objects[i]
			if iou(o.Mask, w.Mask) < 0.92 || o.Crowd != w.Crowd || got.Classes.Get(o.Class).Name != want.Classes.Get(w.Class).Name {
				t.Errorf("%s: object %d has IoU %.3f and class %d", stem, i, iou(o.Mask, w.Mask), o.Class)
			}
		}
	}
}

func checkUnedited(t *testing.T, f format.Format) {
	first := convert(t, sample(t), f)
	if before, after := tree(t, first), tree(t, convert(t, first, f)); !maps.Equal(before, after) {
		t.Errorf("%v became %v", slices.Sorted(maps.Keys(before)), slices.Sorted(maps.Keys(after)))
	}
}

func checkSave(t *testing.T, f format.Format) {
	dir := convert(t, sample(t), f)
	d, drawn := open(t, dir), rle.FromRect(tanBox).Subtract(rle.FromRect(tanBox.Inset(5)))
	e, p := entry(t, d, "empty")
	p.Objects = append(p.Objects, annotation.Object{ID: 1, Class: d.Classes.Add("new").ID, Box: tanBox, Mask: drawn})
	e.Set(p)
	for _, name := range []string{"first", "second"} {
		d.Classes[0].Name = name
		if _, err := Save(t.Context(), d.Clone()); err != nil {
			t.Fatal(err)
		}
		saved := open(t, dir)
		_, edited := entry(t, saved, "empty")
		_, other := entry(t, saved, "turned")
		if len(edited.Objects) != 1 || iou(edited.Objects[0].Mask, drawn) < 0.98 || saved.Classes.Index(edited.Objects[0].Class) != 3 || !sameBoxes(saved, d) ||
			saved.Classes.Get(other.Objects[0].Class).Name != name {
			t.Fatalf("%s save gave\n%s\nwant\n%s", name, sketch(saved), sketch(d))
		}
		e, p = entry(t, d, "b")
		p.Objects = p.Objects[1:]
		e.Set(p)
	}
}

// sameBoxes passes over the areas, which polygons keep only nearly.
func sameBoxes(a, b *annotation.DataSet) bool {
	area := regexp.MustCompile(`=\d+`)
	return area.ReplaceAllString(sketch(a), "") == area.ReplaceAllString(sketch(b), "")
}

func checkBoxes(t *testing.T, f format.Format) {
	want := "0.png red(3,4)-(27,32)=0 =tan(33,8)-(57,27)=0"
	if got := sketch(open(t, convert(t, boxes(t, 1), f))); strings.TrimPrefix(strings.Replace(got, ".jpg", ".png", 1), "train ") != want {
		t.Errorf("got %s", got)
	}
}

func checkManyObjects(t *testing.T, f format.Format) {
	d := open(t, boxes(t, 1))
	p := &annotation.Picture{Size: size}
	for i := range 400 {
		box := image.Rect(0, 0, 2, 2).Add(image.Pt(i%20*3, i/20*2))
		p.Objects = append(p.Objects, annotation.Object{ID: i + 1, Class: 1 + i%2, Box: box, Mask: rle.FromRect(box)})
	}
	d.Entries[0].Set(p)
	out, _ := export(t, d, Options{Format: f})
	_, got := entry(t, open(t, out), "0")
	if !slices.EqualFunc(got.Objects, p.Objects, func(a, b annotation.Object) bool { return a.Mask.Equal(b.Mask) && a.Class == b.Class }) {
		t.Errorf("%d objects came back, not all as they were", len(got.Objects))
	}
}

func checkNames(t *testing.T, f format.Format) {
	d := open(t, boxes(t, 9))
	top := t.TempDir()
	for i, name := range []string{"../../up.png", filepath.Join(top, "root.png"), `..\..\back.png`, "a.png", "A.jpg", "x/images/a.png", "x/../../y/..", "", "C:/con.png"} {
		d.Entries[i].Name, d.Entries[i].Split = name, []string{"", "../.."}[i%2]
	}
	out, _ := export(t, d, cutting(f, filepath.Join(top, "a", "b", "out")))
	for name := range tree(t, top) {
		if !strings.HasPrefix(name, "a/b/out/") {
			t.Errorf("%s was written", name)
		}
	}
	if got := sketch(open(t, out)); strings.Count(got, "red") != 9 {
		t.Errorf("got\n%s", got)
	}
}

func checkInputIsSpared(t *testing.T, f format.Format) {
	dir := convert(t, sample(t), f)
	before, d := tree(t, dir), open(t, dir)
	e, p := entry(t, d, "b")
	p.Objects = nil
	e.Set(p)
	r, err := Export(t.Context(), d, Options{Format: f, Out: dir})
	if !strings.Contains(fmt.Sprint(r, err), "would overwrite") || !maps.Equal(before, tree(t, dir)) {
		t.Errorf("%+v, %v", r, err)
	}
}

type tokens = map[string]json.RawMessage

func decodeTokens(text string) (top tokens, annotations []tokens) {
	_ = json.Unmarshal([]byte(strings.NewReplacer("\n", "", "\t", "", "猫", `\u732b`).Replace(text)), &top)
	_ = json.Unmarshal(top["annotations"], &annotations)
	return top, annotations
}

func TestCOCOChangesOnlyWhatWasEdited(t *testing.T) {
	wantTop, want := decodeTokens(sampleText)
	d := open(t, sample(t))
	out, r := export(t, d, Options{Format: "coco"})
	if got, _ := decodeTokens(tree(t, out)["annotations.json"]); !reflect.DeepEqual(got, wantTop) || r.Losses != nil {
		t.Errorf("got %s with losses %q", got, r.Losses)
	}

	e, p := entry(t, d, "b")
	p.Objects[1].Class = 9
	p.Objects = append(p.Objects[1:], annotation.Object{ID: p.NextID(), Class: 3, Box: redBox})
	e.Set(p)
	e, p = entry(t, d, "turned")
	p.Objects[0].Mask = rle.FromRect(image.Rect(0, 0, 1, 2))
	e.Set(p)
	out, _ = export(t, d, Options{Format: "coco"})
	want[1]["segmentation"], want[1]["area"], want[1]["bbox"] = []byte(`[[0,0,1,0,1,2,0,2]]`), []byte("2"), []byte("[0,0,1,2]")
	want[2]["category_id"] = []byte("9")
	_, added := decodeTokens(`{"annotations":[{"id":901,"image_id":5,"category_id":3,"area":480,"bbox":[5,6,20,24],"iscrowd":0}]}`)
	if _, got := decodeTokens(tree(t, out)["annotations.json"]); !reflect.DeepEqual(got, append(want[1:], added...)) {
		t.Errorf("got %s", got)
	}
}

func TestLossesAreSaidOnceWithACount(t *testing.T) {
	for f, want := range map[format.Format][]string{
		"labelme": {"classes numbered.*: 3", "ids.*: 7", "objects' extra.*: 1", "pictures' extra.*: 1"},
		"yolo":    {"classes numbered.*: 3", "crowds.*: 1", "ids.*: 7", "objects' extra.*: 1", "pictures' extra.*: 1"},
		"voc": {
			"classes numbered.*: 3", "crowds.*: 1", "ids.*: 7", "objects partly.*: 1", "objects' extra.*: 1", "pictures written again.*: 3", "pictures' extra.*: 1",
		},
	} {
		_, r := export(t, open(t, sample(t)), Options{Format: f})
		if !slices.EqualFunc(r.Losses, want, func(got, want string) bool {
			head, tail, _ := strings.Cut(want, ".*")
			return strings.HasPrefix(got, head) && strings.HasSuffix(got, tail)
		}) {
			t.Errorf("%s: %q", f, r.Losses)
		}
	}
}

func TestRealDataSetsConvertToEachFormat(t *testing.T) {
	for _, set := range must(os.ReadDir(testenv.Data(t, "datasets"))) {
		path := testenv.Data(t, "datasets", set.Name())
		if !set.IsDir() {
			continue
		} else if !Recognise(path) {
			t.Errorf("%s is not recognised", path)
		}
		d := open(t, path)
		if d.Format != "coco" { // whose writer keeps the pictures that are left out here
			d.Entries = d.Entries[:min(len(d.Entries), 10)]
		}
		objects, crowds := 0, 0
		for _, e := range d.Entries {
			for _, o := range must(e.Read()).Objects {
				if objects++; o.Crowd {
					crowds++
				}
			}
		}
		for _, f := range format.DataSets() {
			out, _ := export(t, d, Options{Format: f})
			_, r := export(t, open(t, out), Options{Format: "coco"})
			if r.Done != len(d.Entries) || r.Objects != objects && r.Objects != objects-crowds {
				t.Errorf("%s as %s has %d of %d objects in %d pictures", set.Name(), f, r.Objects, objects, r.Done)
			}
		}
	}
}
