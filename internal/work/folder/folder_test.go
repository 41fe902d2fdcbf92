package folder

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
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
	f, err := Open(folderOf(t, "p10.jpg", "p9.jpg", "a.jpg", "A.png", "a.jpg.png", "notes.txt", "._p9.jpg", "sub.png/x.png"))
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
	f, index := Owning(filepath.Join(dir, OutputName, "b.jpg.kerf"))
	if f == nil || index != 1 || f.CountDone() != 1 || f.FirstToDo() != 1 {
		t.Errorf("got %+v at %d", f, index)
	}
	if f, _ := Owning(filepath.Join(dir, "b.jpg.kerf")); f != nil {
		t.Error("a project beside the pictures was taken for the folder's")
	}
}

func TestAFolderWithoutPictures(t *testing.T) {
	if _, err := Open(folderOf(t, "notes.txt")); err == nil {
		t.Error("no error")
	}
}
