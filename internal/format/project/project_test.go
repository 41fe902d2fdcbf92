package project

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
)

// keptFile is in format 1. It must load forever, and is never rewritten.
const keptFile = "testdata/version1.kerf"

func kept() *Project {
	return &Project{
		Picture: filepath.Join("testdata", "photos", "café #1.png"),
		Hash:    "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad", // of "abc"
		Size:    image.Pt(3, 2),
		Labels: label.Set{
			{ID: 0, Name: "background", Color: color.NRGBA{0x3b, 0x2f, 0xa0, 255}},
			{ID: 4, Name: `Zoë's "cat", [left]`, Color: color.NRGBA{255, 0, 16, 255}, Class: "cat", Hidden: true},
		},
		Settings: Settings{Smoothness: 1.25, Stages: 12, Flat: true},
		Classes:  annotation.Classes{{ID: 4, Name: "cat", Color: color.NRGBA{255, 0, 16, 255}}},
		Objects: []*Object{{
			ID: 4, Class: 4, Label: 4, Hidden: true, Due: true, Given: true, Shared: true, Snap: true,
			Box: image.Rect(-1, 0, 3, 2), Base: pixels(1, 0, 3, 1).Union(pixels(2, 1, 3, 2)),
			Marks: Marks{For: pixels(0, 1, 1, 2), Against: pixels(2, 0, 3, 1), Strokes: []segment.Stroke{
				{Label: 1, Radius: 1.5, Points: []image.Point{{0, 0}, {2, 1}}},
				{Erase: true, Radius: 0.5, Points: []image.Point{{1, 1}}},
			}},
		}},
		Ignore: pixels(1, 1, 2, 2),
	}
}

// keptFile2 is the same for format 2.
const keptFile2 = "testdata/version2.kerf"

func pixels(x0, y0, x1, y1 int) rle.Mask {
	return rle.FromRect(image.Rect(x0, y0, x1, y1))
}

func kept2() *Project {
	p := kept()
	p.DataSet, p.Settings.Model = Link{Path: filepath.Join("testdata", "cats.json"), Digest: "00ff"}, "dinov2"
	p.Classes = append(p.Classes, annotation.Class{Name: "dog", Color: color.NRGBA{1, 2, 3, 255}})
	p.Ignore, p.Unsettled = pixels(1, 1, 2, 2), image.Rect(0, 0, 1, 1)
	p.Objects = append(p.Objects,
		&Object{
			ID: 5, Source: 2, Crowd: true, Hidden: true, Checked: true, Given: true, Box: image.Rect(0, 0, 3, 2), Doubt: 0.25,
			Marks: Marks{Strokes: []segment.Stroke{{Label: 1, Radius: 1, Points: []image.Point{{2, 0}}}}}, Settings: p.Settings,
			Base: pixels(0, 0, 2, 1), Painted: pixels(0, 1, 1, 2), Erased: pixels(0, 0, 1, 1),
			Claim: pixels(0, 0, 3, 1), Mask: pixels(1, 0, 3, 1).Union(pixels(0, 1, 1, 2)),
		},
		&Object{ID: 6, Class: 4, Box: image.Rect(1, 0, 3, 2), Settings: p.Settings}) // cut, and found empty
	return p
}

// keptFile3 is the same for format 3.
const keptFile3 = "testdata/version3.kerf"

func kept3() *Project {
	p := kept2()
	p.Background = p.Objects[0].Marks
	p.Empty, p.Objects[1].Lasso = true, []image.Point{{0, 0}, {3, 0}, {0, 2}}
	p.Rejected, p.Undecided, p.Guessed = pixels(0, 0, 1, 1), pixels(2, 1, 3, 2), true
	o := p.Objects[1]
	o.Locked, o.Attributes, o.Size, o.Avoid, o.Spared = true, map[string]string{"occluded": "true"}, 3, pixels(2, 1, 3, 2), pixels(1, 1, 3, 2)
	o.Outline = Outline{[][]outline.Point{{{X: 0, Y: 1}, {X: 1.5, Y: 0}, {X: 2, Y: 0}}}, outline.Edges}
	return p
}

func must(t testing.TB, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func contents(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

func TestEachVersionLoads(t *testing.T) {
	for path, want := range map[string]*Project{keptFile: kept(), keptFile2: kept2(), keptFile3: kept3()} {
		got, err := Load(path)
		must(t, err)
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v\nwant %+v", path, got, want)
		}
	}
}

func TestVersion1LabelsOfOneNameBecomeOneClass(t *testing.T) {
	p, err := decode([]byte(`{"version": 1, "picture": {"path": "", "width": 9, "height": 9},
		"labels": [{"id": 3, "name": "dog", "color": "#000003"}, {"id": 5, "name": "dog", "color": "#000005"}],
		"strokes": [{"label": 7, "radius": 1, "points": [[1, 1]]}, {"label": 3, "radius": 1, "points": [[4, 4]]}, {"label": 5, "radius": 1, "points": [[7, 7]]}]}`))
	must(t, err)
	var got []string
	for _, o := range p.Objects {
		name, colour := p.Look(o)
		got = append(got, fmt.Sprint(o.Label, " ", name, " ", o.Class, " ", label.Hex(colour)))
	}
	if want := []string{"3 dog 3 #000003", "5 dog 3 #000005", "7 object 7 7 #0072b2"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnObjectWithNoPixelsIsInNoLabelMap(t *testing.T) {
	p := &Project{Size: image.Pt(2, 1), Classes: annotation.Classes{{ID: 1}}}
	p.Objects = []*Object{{ID: 1, Class: 1, Box: image.Rect(0, 0, 2, 1)}, {ID: 2, Class: 1, Mask: pixels(1, 0, 2, 1)}}
	if got := p.Item(nil).Mask.Pix; !bytes.Equal(got, []uint8{0, 2}) {
		t.Errorf("got %v", got)
	}
}

func TestDamagedFileIsKept(t *testing.T) {
	path, damaged := filepath.Join(t.TempDir(), "a.kerf"), contents(t, keptFile)[:300]
	must(t, os.WriteFile(path, damaged, 0o666))
	if err := kept().Save(path); !errors.Is(err, ErrDamaged) || !bytes.Equal(contents(t, path), damaged) {
		t.Errorf("got %v, or the file changed", err)
	}
}

func TestAnUneditedImportComesBackAsItWas(t *testing.T) {
	source := &annotation.Picture{Size: image.Pt(9, 9), Objects: []annotation.Object{
		{ID: 900, Class: 1, Box: image.Rect(0, 0, 6, 6), Mask: pixels(1, 1, 5, 5), Score: new(0.5), Origin: &annotation.Origin{Format: "coco"}},
		{ID: 0, Class: 1, Box: image.Rect(3, 3, 8, 8), Mask: pixels(3, 3, 8, 8), Crowd: true},
	}}
	data, err := encode(&Project{Size: source.Size, Classes: annotation.Classes{{ID: 1}}, Objects: Imported(source)})
	must(t, err)
	p, err := decode(data)
	must(t, err)
	if got := p.Annotations(source); !reflect.DeepEqual(got, source) {
		t.Errorf("got %+v", got)
	}
	p.Objects = append(p.Objects, &Object{ID: 3, Class: 1, Box: image.Rect(0, 0, 9, 9), Mask: pixels(0, 0, 2, 2)})
	if added := p.Annotations(source).Objects[2]; added.ID <= 900 || added.Box != image.Rect(0, 0, 2, 2) {
		t.Errorf("the new object is %+v", added)
	}
}

// A field that is added to the marks must be added to the file.
func TestKeptProjectSetsEveryMark(t *testing.T) {
	for field, value := range reflect.ValueOf(kept().Objects[0].Marks).Fields() {
		if value.IsZero() {
			t.Errorf("Marks.%s is not covered", field.Name)
		}
	}
	objects := kept3().Objects
	for field, value := range reflect.ValueOf(*objects[1]).Fields() {
		if value.IsZero() && reflect.ValueOf(*objects[0]).FieldByName(field.Name).IsZero() {
			t.Errorf("Object.%s is not covered", field.Name)
		}
	}
}

func TestLayoutIsStable(t *testing.T) {
	p := kept3()
	p.Picture, p.DataSet.Path = "photos/café #1.png", "cats.json"
	got, err := encode(p)
	must(t, err)
	if !bytes.Equal(got, contents(t, keptFile3)) {
		t.Errorf("got\n%s", got)
	}
}

func TestNewerFileIsRefusedAndKept(t *testing.T) {
	for _, newer := range []string{
		`{"version": 4, "picture": "of another shape", "layers": []}`,
		"\ufeff" + `{"layers": [{"version": 1}], "version": 3.5}`,
		`{"version": 4, // with comments`,
	} {
		path := filepath.Join(t.TempDir(), "a.kerf")
		must(t, os.WriteFile(path, []byte(newer), 0o666))
		_, loadErr := Load(path)
		for _, err := range []error{loadErr, kept().Save(path)} {
			if !errors.Is(err, ErrNewer) || !strings.Contains(err.Error(), path) {
				t.Errorf("%s: got %v", newer, err)
			}
		}
		if string(contents(t, path)) != newer {
			t.Errorf("%s was overwritten", newer)
		}
	}
}

func TestSaveRefusesWhatLoadWould(t *testing.T) {
	for name, spoil := range map[string]func(*Project){
		"NaN radius":      func(p *Project) { p.Objects[0].Strokes[0].Radius = math.NaN() },
		"another size":    func(p *Project) { p.Size.X-- },
		"a repeated ID":   func(p *Project) { p.Labels[1].ID = 0 },
		"a distant point": func(p *Project) { p.Objects[0].Strokes[0].Points[0].X = 1 << 30 },
	} {
		path, p := filepath.Join(t.TempDir(), "a.kerf"), kept()
		must(t, p.Save(path))
		before := contents(t, path)
		spoil(p)
		if err := p.Save(path); err == nil || !bytes.Equal(contents(t, path), before) {
			t.Errorf("%s: got %v, or the old file changed", name, err)
		}
	}
}

func TestHugeFileIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.kerf")
	must(t, os.WriteFile(path, nil, 0o666), os.Truncate(path, maxBytes+1))
	if _, err := Load(path); !errors.Is(err, errTooLarge) {
		t.Errorf("got %v", err)
	}
}

func TestCheckPicture(t *testing.T) {
	p := kept()
	p.Picture = filepath.Join(t.TempDir(), "a.png")
	if err := p.CheckPicture(); !errors.Is(err, ErrPictureMissing) {
		t.Errorf("no picture: got %v", err)
	}
	must(t, os.WriteFile(p.Picture, []byte("abd"), 0o666))
	if err := p.CheckPicture(); !errors.Is(err, ErrPictureChanged) {
		t.Errorf("another picture: got %v", err)
	}
	must(t, os.WriteFile(p.Picture, []byte("abc"), 0o666), p.CheckPicture())
	if err := p.Save(p.Picture); err == nil || p.CheckPicture() != nil {
		t.Errorf("saving over the picture: got %v", err)
	}
}

func TestPictureIsFoundAfterAMove(t *testing.T) {
	for _, c := range []struct{ save, picture, load string }{
		{"a.kerf", "a.png", "a.kerf"},
		{"deep/er/a.kerf", "100% 写真.png", "deep/er/a.kerf"},
		{"a.kerf", "deep/latin-\xe9.png", "a.kerf"},
		{"link/a.kerf", "a.png", "deep/er/a.kerf"},
		{"deep/er/a.kerf", "a.png", "link/a.kerf"},
		{"deep/er/a.kerf", "deep/er/a.png", "alias.kerf"},
	} {
		old, moved := filepath.Join(t.TempDir(), "old"), filepath.Join(t.TempDir(), "new")
		p := kept()
		p.Picture = filepath.Join(old, c.picture)
		must(t, os.MkdirAll(filepath.Join(old, "deep/er"), 0o777),
			os.Symlink("deep/er", filepath.Join(old, "link")),
			os.Symlink("deep/er/a.kerf", filepath.Join(old, "alias.kerf")))
		if err := os.WriteFile(p.Picture, []byte("abc"), 0o666); err != nil {
			t.Logf("this file system refuses %q: %v", c.picture, err)
			continue
		}
		must(t, p.Save(filepath.Join(old, c.save)), os.Rename(old, moved))
		got, err := Load(filepath.Join(moved, c.load))
		must(t, err)
		if err := got.CheckPicture(); err != nil {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

func TestPictureIsFoundWithItsAccentsDecomposed(t *testing.T) {
	t.Chdir(t.TempDir())
	p := kept()
	p.Picture = "caf\u00e9.png"
	must(t, p.Save("a.kerf"), os.WriteFile("cafe\u0301.png", []byte("abc"), 0o666))
	got, err := Load("a.kerf")
	must(t, err)
	must(t, got.CheckPicture())
}
