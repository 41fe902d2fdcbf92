package batch

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/job"
	"github.com/kerf-cut/kerf/internal/work/run"
)

func must(t testing.TB, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// box holds the square of every picture that draw makes.
const box = "6 6 34 34"

// draw saves a picture of a red square on blue. Its width tells it from others.
func draw(t testing.TB, path string, width int) {
	t.Helper()
	img := image.NewNRGBA(image.Rect(0, 0, width, 40))
	for i := range width * 40 {
		img.SetNRGBA(i%width, i/width, color.NRGBA{20, 40, 200, 255})
		if image.Pt(i%width, i/width).In(image.Rect(12, 12, 28, 28)) {
			img.SetNRGBA(i%width, i/width, color.NRGBA{220, 40, 20, 255})
		}
	}
	var file bytes.Buffer
	must(t, png.Encode(&file, img), os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, file.Bytes(), 0o666))
}

func defaults() Options {
	return Options{Source: "jobs.csv", Out: "out", Format: format.Default, Memory: 1 << 30}
}

// rowsFor returns a job for each picture.
func rowsFor(t testing.TB, pictures ...string) []Row {
	t.Helper()
	rows, _, err := Read(strings.NewReader("image,box\n"+strings.Join(pictures, ","+box+"\n")+","+box), ".", textfile.Encoding{})
	must(t, err)
	return rows
}

// expectRun runs the rows, and wants "status name" for each.
func expectRun(t *testing.T, rows []Row, o Options, want ...string) {
	t.Helper()
	results, _, err := Run(t.Context(), rows, o)
	must(t, err)
	var got []string
	for _, r := range results {
		got = append(got, strings.TrimSuffix(string(r.Status)+" "+filepath.Base(r.Output), " ."))
	}
	if !slices.Equal(got, want) {
		t.Fatalf("got %q, want %q\n%+v", got, want, results)
	}
}

// expectMask wants the square's mask, for the picture of the given width.
func expectMask(t *testing.T, path, picture string, width int) {
	t.Helper()
	m, err := format.Load(path, format.ReadOptions{Picture: picture, Size: image.Pt(width, 40)})
	must(t, err)
	if m.Mask.GrayAt(20, 20).Y != 1 || m.Mask.GrayAt(2, 2).Y != 0 {
		t.Errorf("%s does not hold the square", path)
	}
}

func TestOnlyWhatChangedIsDoneAgain(t *testing.T) {
	t.Chdir(t.TempDir())
	draw(t, "a.png", 40)
	draw(t, "c.png", 40)
	rows, o := rowsFor(t, "a.png", "b.png", "c.png"), defaults()
	expectRun(t, rows, o, "done a.png", "failed", "done c.png")

	draw(t, "b.png", 41)
	expectRun(t, rows, o, "skipped a.png", "done b.png", "skipped c.png")

	draw(t, "a.png", 42)
	rows[2].Job.Boxes[0].Max.X++
	expectRun(t, rows, o, "done a.png", "skipped b.png", "done c.png")
	expectMask(t, "out/a.png", "", 42)

	must(t, os.Remove("out/b.png"))
	expectRun(t, rows, o, "skipped a.png", "done b.png", "skipped c.png")

	o.Force, o.Memory = true, 1 // each job is then too large, and runs alone
	expectRun(t, rows, o, "done a.png", "done b.png", "done c.png")
}

func TestSameNamesNeverOverwriteEachOther(t *testing.T) {
	t.Chdir(t.TempDir())
	for i, path := range []string{"a/cat.png", "b/Cat.png", "cat-2.png", "c/cat.png"} {
		draw(t, path, 40+i)
	}
	o := defaults()
	expectRun(t, rowsFor(t, "a/cat.png", "b/Cat.png", "cat-2.png", "a/cat.png"), o, "done cat.png", "done Cat-3.png", "done cat-2.png", "done cat-4.png")
	expectRun(t, rowsFor(t, "c/cat.png", "b/Cat.png", "a/cat.png"), o, "done cat-5.png", "skipped Cat-3.png", "skipped cat.png")
	for name, width := range map[string]int{"cat": 40, "Cat-3": 41, "cat-2": 42, "cat-4": 40, "cat-5": 43} {
		expectMask(t, "out/"+name+".png", "", width)
	}
}

func TestOtherFilesAreNeverOverwritten(t *testing.T) {
	t.Chdir(t.TempDir())
	draw(t, "cat.png", 40)
	before, _ := os.ReadFile("cat.png")
	o := defaults()
	o.Out, o.Force = ".", true
	for range 2 {
		expectRun(t, rowsFor(t, "cat.png"), o, "done cat-2.png")
	}
	if after, _ := os.ReadFile("cat.png"); !bytes.Equal(before, after) {
		t.Error("the picture was overwritten")
	}
}

func TestAMendedOutputIsSpared(t *testing.T) {
	t.Chdir(t.TempDir())
	draw(t, "a.png", 40)
	rows, o := rowsFor(t, "a.png"), defaults()
	expectRun(t, rows, o, "done a.png")
	draw(t, "out/a.png", 9)
	mended, _ := os.ReadFile("out/a.png")
	rows[0].Job.Boxes[0].Max.X++
	_, spared, err := Run(t.Context(), rows, o)
	if now, _ := os.ReadFile("out/a.png"); err != nil || len(spared) != 1 || !bytes.Equal(now, mended) {
		t.Fatalf("spared %v, error %v", spared, err)
	}
	o.Force = true
	expectRun(t, rows, o, "done a.png")
	expectMask(t, "out/a.png", "", 40)
}

func TestAChangedClassListIsNoticed(t *testing.T) {
	t.Chdir(t.TempDir())
	draw(t, "a.png", 40)
	must(t, os.WriteFile("a.txt", []byte("0 .1 .1 .9 .1 .5 .9"), 0o666))
	rows, o := []Row{{Job: job.Job{Picture: "a.png", Mask: "a.txt"}}}, defaults()
	for _, name := range []string{"cat", "lynx"} {
		must(t, os.WriteFile("classes.txt", []byte(name), 0o666))
		expectRun(t, rows, o, "done a.png")
		if m, err := format.Load("out/a.png", format.ReadOptions{}); err != nil || m.Labels.Get(1).Name != name {
			t.Fatalf("%+v, %v", m, err)
		}
	}
}

func TestShardsAgreeOnNamesAndGatherIntoOneCOCOFile(t *testing.T) {
	t.Chdir(t.TempDir())
	pictures := []string{"a/x.png", "b/x.png", "c/x.png"}
	for i, path := range pictures {
		draw(t, path, 40+i)
	}
	rows, o := rowsFor(t, pictures...), defaults()
	o.Format, o.Shard = "coco", run.Shard{Index: 1, Count: 2}
	expectRun(t, rows, o, "done x-2.part")
	o.Shard = run.Shard{}
	expectRun(t, rows, o, "done annotations.json", "skipped annotations.json", "done annotations.json")
	for i, path := range pictures {
		expectMask(t, "out/annotations.json", path, 40+i)
	}
	o.Source = "other.csv"
	expectRun(t, rows[:1], o, "skipped annotations-2.json")
}

func TestInterruptedRunGoesOn(t *testing.T) {
	t.Chdir(t.TempDir())
	draw(t, "a.png", 40)
	rows, o := rowsFor(t, "a.png", "a.png"), defaults()
	ctx, cancel := context.WithCancel(t.Context())
	o.Workers.Count, o.Workers.Progress = 1, func(int, int) { cancel() }
	results, _, err := Run(ctx, rows, o)
	if !errors.Is(err, context.Canceled) || results[0].Status != Done || results[1].Status != Pending {
		t.Fatalf("got %+v, %v", results, err)
	}
	expectRun(t, rows, defaults(), "skipped a.png", "done a-2.png")
}

func TestFullDiskStopsTheBatch(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("there is no /dev/full")
	}
	t.Chdir(t.TempDir())
	draw(t, "a.png", 40)
	rows, o := rowsFor(t, "a.png", "a.png", "a.png"), defaults()
	o.Workers.Count = 1
	expectRun(t, rows[:2], o, "done a.png", "done a-2.png")
	must(t, os.Remove("out/a-2.png"), os.Symlink("/dev/full", "out/a-2.png"))
	o.Force = true // or the link would be spared
	results, _, err := Run(t.Context(), rows, o)
	if got := fmt.Sprintln(results[0].Status, results[1].Status, results[2].Status, files.DiskFull(err)); got != "done failed pending true\n" {
		t.Fatal(got)
	}
	must(t, os.Remove("out/a-2.png"))
	o.Force = false
	expectRun(t, rows, o, "skipped a.png", "done a-2.png", "done a-3.png")
}

func TestMemoryIsEstimatedFromTheHeader(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.png")
	draw(t, path, 50)
	if got := (inputs{picture: path}).memory(); got != 50*40*bytesPerPixel {
		t.Errorf("got %d", got)
	}
}
