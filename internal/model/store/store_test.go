package store

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

const sound, spoilt = "the weights", "the weighs."

var file = File{"maker/net", "abc", "model.safetensors", int64(len(sound)), fmt.Sprintf("%x", sha256.Sum256([]byte(sound)))}

// newHome gives the test an empty home folder, and no other cache.
func newHome(t *testing.T) string {
	home := t.TempDir()
	for _, name := range []string{"HOME", "USERPROFILE", "LocalAppData"} {
		t.Setenv(name, home)
	}
	for _, name := range []string{"XDG_CACHE_HOME", "HF_HOME", "HF_HUB_CACHE", "HUGGINGFACE_HUB_CACHE", FolderVariable} {
		t.Setenv(name, "")
	}
	return home
}

func put(t *testing.T, content string, parts ...string) string {
	t.Helper()
	path := filepath.Join(parts...)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)); err != nil {
		t.Fatal(err)
	}
	return path
}

func expectFound(t *testing.T, folder, want string) {
	t.Helper()
	if got, err := file.Find(folder); got != want || err != nil {
		t.Errorf("found %q, %v; want %s", got, err, want)
	}
}

func TestFindLooksInTheCaches(t *testing.T) {
	home := newHome(t)
	const snapshot = "models--maker--net/snapshots/abc/model.safetensors"
	put(t, spoilt, home, ".cache/huggingface/hub", snapshot)
	if _, err := file.Find(""); !errors.Is(err, ErrMissing) {
		t.Errorf("with no sound copy: %v", err)
	}
	expectFound(t, "", put(t, sound, home, ".cache/huggingface/hub/models--maker--net/blobs", file.SHA256))
	t.Setenv("HF_HOME", "~/hf")
	expectFound(t, "", put(t, sound, home, "hf/hub", snapshot))
	t.Setenv("HF_HUB_CACHE", filepath.Join(home, "hub"))
	theirs := put(t, sound, home, "hub", snapshot)
	expectFound(t, "", theirs)
	ours, _ := file.CachePath()
	expectFound(t, "", put(t, sound, ours))
	put(t, sound[1:], ours)
	expectFound(t, "", theirs)
	put(t, "", theirs)
	if _, err := file.Find(""); !errors.Is(err, ErrDamaged) || !strings.Contains(err.Error(), ours) {
		t.Errorf("with a truncated download: %v", err)
	}
}

func TestANamedFolderIsTheOnlyPlace(t *testing.T) {
	home, empty := newHome(t), t.TempDir()
	cached, _ := file.CachePath()
	put(t, sound, cached)
	path := put(t, sound, home, "mine", file.Name)
	expectFound(t, filepath.Dir(path), path)
	expectFound(t, path, path)
	t.Setenv(FolderVariable, filepath.Dir(path))
	expectFound(t, "", path)
	if _, err := file.Find(empty); err == nil || errors.Is(err, ErrMissing) || !strings.Contains(err.Error(), empty) {
		t.Errorf("in an empty folder: %v", err)
	}
}

func TestAFolderHoldsSeveralFilesOfOneName(t *testing.T) {
	folder := newHome(t)
	other := put(t, "", folder, file.Name)
	if err := os.Truncate(other, Encoder.Size); err != nil {
		t.Fatal(err)
	}
	own := filepath.Join(folder, "net", file.Name)
	if _, err := file.Find(folder); err == nil || errors.Is(err, ErrDamaged) || !strings.Contains(err.Error(), own) {
		t.Errorf("beside another model: %v", err)
	}
	put(t, sound, own)
	expectFound(t, folder, own)
	expectFound(t, other, own)
}

func TestACheckIsRememberedBySizeAndTime(t *testing.T) {
	path, then := filepath.Join(newHome(t), file.Name), time.Now().Add(-time.Hour)
	check := func(content string, at time.Time) error {
		if err := os.Chtimes(put(t, content, path), at, at); err != nil {
			t.Fatal(err)
		}
		return file.Check(path)
	}
	if err := check(sound, then); err != nil {
		t.Fatal(err)
	}
	if err := check(spoilt, then); err != nil {
		t.Errorf("the file was read again: %v", err)
	}
	if err := check(sound[1:], then); !errors.Is(err, ErrDamaged) {
		t.Errorf("truncated: %v", err)
	}
	if err := check(spoilt, time.Now()); !errors.Is(err, ErrDamaged) {
		t.Errorf("changed: %v", err)
	}
}

func TestAFolderNeedsNoCache(t *testing.T) {
	path := put(t, sound, newHome(t), file.Name)
	t.Setenv("HOME", "")
	t.Setenv("LocalAppData", "")
	expectFound(t, filepath.Dir(path), path)
}
