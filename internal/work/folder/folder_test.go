package folder

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/project"
)

func folderOf(t *testing.T, names ...string) string {
	dir := t.TempDir()
	for _, name := range names {
		path := filepath.Join(dir, name)
		if os.MkdirAll(filepath.Dir(path), 0o777) != nil || os.WriteFile(path, nil, 0o666) != nil {
			t.Fatal("cannot write", path)
		}
	}
	return dir
}

func TestOrderAndMaskNames(t *testing.T) {
	f, err := Open(t.Context(), folderOf(t, "p10.jpg", "p9.jpg", "a.jpg", "A.png", "a.jpg.png", "notes.txt", "._p9.jpg", "sub.png/x.png"))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, e := range f.Entries {
		got = append(got, filepath.Base(e.Picture)+" "+filepath.Base(e.Mask))
	}
	want := []string{"a.jpg a.jpg.png", "a.jpg.png a.jpg.png.png", "A.png A.png.png", "p9.jpg p9.png", "p10.jpg p10.png"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestDoneNeedsProjectAndMask(t *testing.T) {
	dir := folderOf(t, "a.jpg", "b.jpg", "kerf-masks/a.jpg.kerf", "kerf-masks/a.png", "kerf-masks/b.jpg.kerf")
	f, index, _ := Owning(t.Context(), filepath.Join(dir, OutputName, "b.jpg.kerf"), &project.Project{})
	if f == nil || index != 1 || f.CountDone() != 1 || f.FirstToDo() != 1 {
		t.Errorf("got %+v at %d", f, index)
	}
	if f, _, _ := Owning(t.Context(), filepath.Join(dir, "b.jpg.kerf"), &project.Project{}); f != nil {
		t.Error("a project beside the pictures was taken for the folder's")
	}
}

func TestAFolderWithoutPictures(t *testing.T) {
	if _, err := Open(t.Context(), folderOf(t, "notes.txt")); err == nil {
		t.Error("no error")
	}
}

func TestNoNameLeadsAProjectOutOfItsFolder(t *testing.T) {
	seen := map[string]bool{}
	for _, name := range []string{"a.jpg", "A.jpg", "x/a.jpg", "../../a.jpg", `..\\a.jpg`, "C:a.jpg", "猫.jpg", "犬.jpg", "", strings.Repeat("é", 300)} {
		own := projectName(name, 1)
		if !filepath.IsLocal(own) || strings.ContainsAny(own, `/\:`) || len(own) > 100 || seen[strings.ToLower(own)] {
			t.Errorf("%q gives %q", name, own)
		}
		seen[strings.ToLower(own)] = true
	}
}

func TestTheTableKnowsAClassByItsFormerName(t *testing.T) {
	old := annotation.Classes{{ID: 1, Name: "dog"}, {ID: 2, Name: "cat"}}
	f, err := Open(t.Context(), folderOf(t, "a.jpg"))
	if err != nil {
		t.Fatal(err)
	}
	f.Table = f.Table.Join(old).With(annotation.Classes{{ID: 1, Name: "hound"}, {ID: 2, Name: "cat"}, {ID: 3, Name: "dog"}})
	if err := f.SaveTable(); err != nil {
		t.Fatal(err)
	}
	if f, err = Open(t.Context(), f.Path); err != nil {
		t.Fatal(err)
	}
	for own, want := range map[annotation.Class]int{{ID: 1, Name: "dog"}: 1, {ID: 3, Name: "dog"}: 3, {ID: 1, Name: "cat"}: 2, {ID: 1, Name: "emu"}: 4} {
		p := &project.Project{Classes: annotation.Classes{own}, Objects: []*project.Object{{Class: own.ID}}}
		if f.Table.Adopt(p); p.Objects[0].Class != want {
			t.Errorf("%+v became class %d, want %d", own, p.Objects[0].Class, want)
		}
	}
}
