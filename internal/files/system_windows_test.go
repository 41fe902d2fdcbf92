package files

import (
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

func TestWaitsForAProgramThatHoldsTheFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a")
	held, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	time.AfterFunc(100*time.Millisecond, func() { held.Close() })
	if err := Write(path, text("new", nil)); err != nil {
		t.Fatal(err)
	}
	wantContents(t, path, "new")
}

func TestFullDiskByWindowsNumbers(t *testing.T) {
	for number, want := range map[syscall.Errno]bool{112: true, 39: true, 5: false} {
		if DiskFull(fmt.Errorf("cannot write: %w", number)) != want {
			t.Errorf("error %d: want %v", number, want)
		}
	}
}
