package encoder

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/kerf-cut/kerf/internal/model/weights"
)

func picture(cols, rows int) []float32 {
	r, rgb := rand.New(rand.NewPCG(3, 4)), make([]float32, cols*rows*patchValues)
	for i := range rgb {
		rgb[i] = r.Float32()
	}
	return rgb
}

func open(t *testing.T, path string) *Encoder {
	t.Helper()
	e, err := Open(path, tiny)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// The sizes run at once and in turn on one encoder, so each meets the others' scratch.
func TestEncodeMatchesTheSlowTwin(t *testing.T) {
	twin, path := newTwin(t)
	e := open(t, path)
	var wg sync.WaitGroup
	for _, size := range [][2]int{{1, 1}, {4, 4}, {3, 2}, {23, 1}, {4, 6}, {7, 9}} {
		wg.Go(func() {
			cols, rows := size[0], size[1]
			rgb := picture(cols, rows)
			want := twin.encode(rgb, cols, rows)
			var first []float32
			for range 3 {
				got, err := e.Encode(t.Context(), rgb, cols*Patch, rows*Patch)
				if err != nil || got.Width != cols || got.Height != rows || got.Channels != 2*tiny.Width {
					t.Errorf("%v: %d channels of %d×%d, %v", size, got.Channels, got.Width, got.Height, err)
				}
				if !slices.EqualFunc(got.Data, want, func(a, b float32) bool { return math.Abs(float64(a-b)) < 2e-4 }) {
					t.Errorf("%v: the tokens differ from the twin's", size)
				}
				if first != nil && !slices.Equal(got.Data, first) {
					t.Errorf("%v: the tokens differ from run to run", size)
				}
				first = got.Data
			}
		})
	}
	wg.Wait()
}

func TestEncodeRefusesOtherSizes(t *testing.T) {
	_, path := newTwin(t)
	e := open(t, path)
	for _, size := range [][2]int{{0, 14}, {-14, -14}, {15, 14}, {28, 14}, {81 * Patch, 80 * Patch}} {
		if _, err := e.Encode(t.Context(), picture(1, 1), size[0], size[1]); err == nil {
			t.Errorf("%v was accepted", size)
		}
	}
}

func TestEncodeIsCancelled(t *testing.T) {
	_, path := newTwin(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := open(t, path).Encode(ctx, picture(1, 1), Patch, Patch); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestOpenNamesTheFileOfAnotherModel(t *testing.T) {
	_, path := newTwin(t)
	if _, err := Open(path, Small); err == nil || !strings.Contains(err.Error(), path) {
		t.Errorf("got %v", err)
	}
}

func TestAFileChangedInUseIsAnError(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a mapped file cannot be cut short")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for name, spoil := range map[string]func(path string) error{
		"emptied":   func(path string) error { return os.Truncate(path, 0) },
		"cut short": func(path string) error { return os.Truncate(path, 32<<10) },
		"rewritten": func(path string) error { return os.Chtimes(path, time.Time{}, time.Now().Add(time.Hour)) },
	} {
		_, path := newTwin(t)
		e := open(t, path)
		if err := spoil(path); err != nil {
			t.Fatal(err)
		}
		if _, err := e.Encode(t.Context(), picture(9, 9), 9*Patch, 9*Patch); !errors.Is(err, weights.ErrChanged) || e.Reads(path) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
