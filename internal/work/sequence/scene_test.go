package sequence

import (
	"context"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/sequence/frames"
)

// palette is the truth's. Its discs have the ids 2 and 5.
var palette = color.Palette{
	color.RGBA{0, 0, 40, 255}, color.RGBA{1, 2, 3, 255}, color.RGBA{200, 0, 0, 255},
	color.RGBA{4, 5, 6, 255}, color.RGBA{7, 8, 9, 255}, color.RGBA{0, 200, 0, 255},
}

// draw returns a frame with two discs that swing to and fro on blue, and its truth.
func draw(size image.Point, frame int) (*image.NRGBA, *image.Paletted) {
	r := image.Rectangle{Max: size}
	img, truth := image.NewNRGBA(r), image.NewPaletted(r, palette)
	w, h, swing := float64(size.X), float64(size.Y), math.Sin(float64(frame)/8)/10
	for i := range truth.Pix {
		x, y, grain := float64(i%size.X), float64(i/size.X), uint8(i*i%17)
		c := color.NRGBA{30, 60 + grain, 200, 255}
		if math.Hypot(x-w*(0.3+swing), y-h*0.3) < h/6 {
			c, truth.Pix[i] = color.NRGBA{220, 40 + grain, 30, 255}, 2
		} else if math.Hypot(x-w*(0.7-swing), y-h*0.7) < h/6 {
			c, truth.Pix[i] = color.NRGBA{40, 200 + grain, 30, 255}, 5
		}
		img.SetNRGBA(i%size.X, i/size.X, c)
	}
	return img, truth
}

func must(t testing.TB, errs ...error) {
	t.Helper()
	for _, err := range errs {
		if err != nil {
			t.Fatal(err)
		}
	}
}

func save(t testing.TB, path string, img image.Image) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o777), files.Write(path, func(w io.Writer) error { return png.Encode(w, img) }))
}

func load(t testing.TB, path string) image.Image {
	t.Helper()
	f, err := os.Open(path)
	must(t, err)
	defer f.Close()
	img, err := png.Decode(f)
	must(t, err)
	return img
}

const sceneFrames = 12

var sceneSize = image.Pt(96, 64)

func name(dir string, frame int) string { return filepath.Join(dir, fmt.Sprintf("f%d.png", frame)) }

// scene moves to a new folder with "frames" and, for the key frames, "keys".
func scene(t *testing.T, keys ...int) {
	t.Chdir(t.TempDir())
	for i := range sceneFrames {
		img, _ := draw(sceneSize, i)
		save(t, name("frames", i), img)
	}
	for _, i := range keys {
		mark(t, i)
	}
}

func mark(t *testing.T, frame int) {
	_, truth := draw(sceneSize, frame)
	save(t, name("keys", frame), truth)
}

func job(out string) Job {
	return Job{Masks: "keys", Out: out, Format: format.Default, Last: sceneFrames - 1, Progress: func(Phase, int, int) {}, Warn: func(...string) {}}
}

func try(ctx context.Context, j Job, path string) (*Report, error) {
	s, err := frames.Open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	return j.Run(ctx, s)
}

// expectDone runs a job that must solve just so many frames.
func expectDone(t *testing.T, j Job, want int) *Report {
	t.Helper()
	r, err := try(t.Context(), j, "frames")
	must(t, err)
	if r.Done != want || r.Pending != 0 {
		t.Errorf("%d done, %d skipped and %d pending; want %d done", r.Done, r.Skipped, r.Pending, want)
	}
	return r
}

// tree returns every file under a folder.
func tree(t *testing.T, dir string) map[string]string {
	contents := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			var data []byte
			data, err = os.ReadFile(filepath.Join(dir, path))
			contents[path] = string(data)
		}
		return err
	}))
	return contents
}

// expectAsUnbroken holds a job's output against that of a first run.
func expectAsUnbroken(t *testing.T, j Job) {
	t.Helper()
	got := tree(t, j.Out)
	j.Out = "unbroken"
	must(t, os.RemoveAll(j.Out))
	expectDone(t, j, j.Last+1)
	want := tree(t, j.Out)
	for path := range want {
		if got[path] != want[path] {
			t.Errorf("%s differs from that of an unbroken run", path)
		}
	}
	if len(got) != len(want) {
		t.Errorf("%d files, and %d after an unbroken run", len(got), len(want))
	}
}
