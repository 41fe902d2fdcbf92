package files

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func text(s string, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, werr := io.WriteString(w, s)
		return errors.Join(werr, err)
	}
}

func TestFailureKeepsOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a.txt")
	if err := Write(path, text("old", nil)); err != nil {
		t.Fatal(err)
	}
	err := Write(path, text(strings.Repeat("new", 1<<16), io.ErrShortWrite))
	if !errors.Is(err, io.ErrShortWrite) || !strings.Contains(err.Error(), path) {
		t.Errorf("error %v should name the file and the cause", err)
	}
	if got, _ := os.ReadFile(path); string(got) != "old" {
		t.Errorf("file holds %.10q", got)
	}
	if left, _ := os.ReadDir(dir); len(left) != 1 {
		t.Errorf("folder holds %v", left)
	}
}

func create(t *testing.T, path, contents string) *os.File {
	t.Helper()
	f, err := os.Create(path)
	if err == nil {
		_, err = f.WriteString(contents)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	return f
}

func wantContents(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("the file holds %q (%v), want %q", got, err, want)
	}
}

func TestReadOnlyFileIsLeftAlone(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a")
	if err := os.WriteFile(path, []byte("old"), 0o444); err != nil {
		t.Fatal(err)
	}
	if err := Write(path, text("new", nil)); !errors.Is(err, ErrReadOnly) {
		t.Errorf("got %v", err)
	}
	wantContents(t, path, "old")
}

func TestStandardOutputKeepsItsLines(t *testing.T) {
	t.Chdir(t.TempDir())
	defer func(stdout *os.File) { os.Stdout = stdout }(os.Stdout)
	os.Stdout = create(t, "log", "earlier\n")
	for _, path := range []string{Stdout, "log"} {
		if err := Write(path, text(path+"\n", nil)); err != nil || !IsStdout(path) {
			t.Errorf("%s: %v", path, err)
		}
	}
	_, _ = os.Stdout.WriteString("later\n")
	wantContents(t, "log", "earlier\n-\nlog\nlater\n")
	if _, err := os.Stat(Stdout); err == nil {
		t.Error("there is a file named -")
	}
}

func TestRetryGivesUp(t *testing.T) {
	for passes, want := range map[bool]int{true: 4, false: 1} {
		tries := 0
		err := retry(func() error { tries++; return os.ErrPermission }, func(error) bool { return passes }, 7*time.Millisecond)
		if err == nil || tries != want {
			t.Errorf("%d tries, want %d; error %v", tries, want, err)
		}
	}
}
