package files

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

func TestFullDisk(t *testing.T) {
	if err := Write("/dev/full", text("a", nil)); !DiskFull(err) || DiskFull(os.ErrPermission) {
		t.Errorf("got %v", err)
	}
}

func TestAnOpenDescriptorIsAppendedTo(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log")
	log := create(t, path, "earlier\n")
	if err := Write(fmt.Sprintf("/dev/fd/%d", log.Fd()), text("new", nil)); err != nil {
		t.Fatal(err)
	}
	wantContents(t, path, "earlier\nnew")
}

func TestKeepsLinkAndPermissions(t *testing.T) {
	dir := t.TempDir()
	path, link := filepath.Join(dir, "a"), filepath.Join(dir, "link")
	if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Symlink(path, link), Write(link, text("new", nil))); err != nil {
		t.Fatal(err)
	}
	wantContents(t, path, "new")
	if info, _ := os.Stat(path); info.Mode().Perm() != 0o600 {
		t.Errorf("mode %v", info.Mode())
	}
}
