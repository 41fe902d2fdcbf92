package autosave

import (
	"image"
	"os"
	"path/filepath"
	"testing"

	"github.com/kerf-cut/kerf/internal/format/project"
)

func work(width int, path string) Work {
	return Work{&project.Project{Picture: "photo.png", Size: image.Pt(width, 1)}, path}
}

func start(t *testing.T, dir string) *Keeper {
	k, err := Start(dir, func(err error) { t.Error(err) })
	if err != nil {
		t.Fatal(err)
	}
	return k
}

func TestTheNewestWorkIsLeftOver(t *testing.T) {
	dir := t.TempDir()
	k := start(t, dir)
	for width := 1; width <= 50; width++ {
		k.Keep(work(width, "old.kerf"))
	}
	k.Keep(work(51, "new.kerf"))
	if err := k.Flush(); err != nil || Find(dir) != nil {
		t.Fatalf("a running window's work was found, or not written: %v", err)
	}
	if err := k.Close(); err != nil {
		t.Fatal(err)
	}
	l := Find(dir)
	if l == nil || l.Project.Size.X != 51 || l.Path != "new.kerf" {
		t.Fatalf("found %+v", l)
	}
	if Find(dir) != nil {
		t.Error("one leftover was offered to two windows")
	}
	err := l.Discard()
	if files, _ := os.ReadDir(dir); err != nil || len(files) > 0 {
		t.Errorf("after Discard: %v, %v", files, err)
	}
}

func TestSavedWorkLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	k := start(t, dir)
	k.Keep(work(1, "a.kerf"))
	k.Keep(Work{})
	err := k.Close()
	if files, _ := os.ReadDir(dir); err != nil || len(files) > 0 {
		t.Errorf("left %v, %v", files, err)
	}
}

func TestAnUnreadableLeftoverStays(t *testing.T) {
	path := filepath.Join(t.TempDir(), "other.kerf")
	if err := os.WriteFile(path, []byte("{"), 0o666); err != nil {
		t.Fatal(err)
	}
	found := Find(filepath.Dir(path))
	if _, err := os.Stat(path); found != nil || err != nil {
		t.Errorf("found %v; the file: %v", found, err)
	}
}

func TestAFailureIsReportedOnce(t *testing.T) {
	failures := 0
	k, err := Start(t.TempDir(), func(error) { failures++ })
	if err != nil || os.Mkdir(k.stem+project.Ext, 0o777) != nil {
		t.Fatal("cannot block the autosave", err)
	}
	for width := 1; width <= 3; width++ {
		k.Keep(work(width, ""))
		_ = k.Flush()
	}
	if err := k.Close(); err == nil || failures != 1 {
		t.Errorf("%d reports, and Close gave %v", failures, err)
	}
}

func TestALeftoverOfVersion1IsFound(t *testing.T) {
	dir := t.TempDir()
	old := `{"version": 1, "picture": {"path": "photo.png", "width": 9, "height": 9}, "box": [1, 1, 8, 8], "object": 1}`
	if os.WriteFile(filepath.Join(dir, "A.kerf"), []byte(old), 0o666) != nil || os.WriteFile(filepath.Join(dir, "A.path"), []byte("own.kerf"), 0o666) != nil {
		t.Fatal("cannot write the leftover")
	}
	l := Find(dir)
	if l == nil || l.Path != "own.kerf" || len(l.Project.Objects) != 1 || l.Project.Objects[0].Frame() != image.Rect(1, 1, 8, 8) {
		t.Fatalf("got %+v", l)
	}
}
