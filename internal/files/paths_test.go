package files

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

// tree makes the working directory a new one, with the files deep/real/a.png and
// café.png (its accent composed), and with link leading to deep/real.
func tree(t *testing.T) {
	t.Helper()
	t.Chdir(Physical(t.TempDir()))
	if err := errors.Join(os.MkdirAll("deep/real", 0o777), os.WriteFile("deep/real/a.png", nil, 0o666), os.WriteFile("caf\u00e9.png", nil, 0o666)); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink("deep/real", "link"); err != nil {
		t.Skip(err)
	}
	if _, err := os.Lstat("link"); err != nil {
		t.Skip("Wine says that it made a link, but does not")
	}
}

func TestRelativeAndBack(t *testing.T) {
	tree(t)
	for _, c := range []struct {
		dir, file string
		want      [3]string // by Links
	}{
		{"deep", "deep/real/a.png", [3]string{"real/a.png", "real/a.png", "real/a.png"}},
		{".", "link/a.png", [3]string{"link/a.png", "link/a.png", "deep/real/a.png"}},
		{"link", "caf\u00e9.png", [3]string{"../caf\u00e9.png", "../../caf\u00e9.png", "../../caf\u00e9.png"}},
	} {
		for i, want := range c.want {
			if got := Relative(c.dir, c.file, Links(i)); got != want {
				t.Errorf("from %s to %s with links %d: got %s, want %s", c.dir, c.file, i, got, want)
			}
			if path, found := Locate(c.dir, Links(i), want); !found || Spare(path, c.file) == nil {
				t.Errorf("%s from %s with links %d leads to %s", want, c.dir, i, path)
			}
		}
	}
}

func TestLocateTriesOtherSpellings(t *testing.T) {
	tree(t)
	for written, want := range map[string]string{
		`deep\real\a.png`:         "deep/real/a.png",
		"cafe\u0301.png":          "caf\u00e9.png",
		Absolute("caf\u00e9.png"): "caf\u00e9.png",
	} {
		if path, found := Locate(".", KeepLinks, written, FromWindows(written)); !found || Spare(path, want) == nil {
			t.Errorf("%q leads to %q, want %q", written, path, want)
		}
	}
	for written, want := range map[string]string{"": "", `no\such.png`: filepath.Join("deep", `no\such.png`)} {
		if path, found := Locate("deep", KeepLinks, written, FromWindows(written)); found || path != want {
			t.Errorf("%q leads to %q, found: %v", written, path, found)
		}
	}
}
