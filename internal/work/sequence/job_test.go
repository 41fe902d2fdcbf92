package sequence

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/work/run"
)

func TestMasksFollowAndKeyFramesAreUnchanged(t *testing.T) {
	scene(t)
	_, key := draw(sceneSize, 4)
	key.Palette = append(slices.Clone(palette), slices.Repeat(color.Palette{color.RGBA{224, 224, 192, 255}}, 250)...)
	key.Pix[0] = 255
	save(t, name("keys", 4), key)
	r := expectDone(t, job("out"), sceneFrames)
	for i := range sceneFrames {
		_, truth := draw(sceneSize, i)
		got, wrong := load(t, name("out", i)).(*image.Paletted), 0
		for p, v := range truth.Pix {
			if got.Pix[p] != v {
				wrong++
			}
		}
		if wrong > 100 || i == 4 && !slices.Equal(got.Pix, key.Pix) || !slices.Equal(got.Palette, key.Palette) {
			t.Errorf("frame %d has %d wrong pixels, or another palette", i, wrong)
		}
	}
	rows := strings.Split(tree(t, "out")[DoubtFile], "\n")
	if len(rows) != sceneFrames+2 || rows[5] != "4,f4,true,0.0000" || r.Next != nil && r.Next.Key {
		t.Errorf("the doubts are %q, and the next frame %v", rows, r.Next)
	}
}

func TestDeepIDsComeOutAsTheyWentIn(t *testing.T) {
	scene(t)
	_, truth := draw(sceneSize, 0)
	key := image.NewGray16(truth.Rect)
	for p, v := range truth.Pix {
		key.SetGray16(p%sceneSize.X, p/sceneSize.X, color.Gray16{1000 * uint16(v)})
	}
	save(t, name("keys", 0), key)
	expectDone(t, job("out"), sceneFrames)
	if !slices.Equal(load(t, name("out", 0)).(*image.Gray16).Pix, key.Pix) {
		t.Error("the key frame changed")
	}
	if got := load(t, name("out", 1)).(*image.Gray16); got.Gray16At(30, 19).Y != 2000 || got.Gray16At(66, 45).Y != 5000 {
		t.Errorf("the next frame has %v and %v", got.At(30, 19), got.At(66, 45))
	}
}

func TestSecondRunDoesOnlyWhatChanged(t *testing.T) {
	scene(t, 0, 4)
	j := job("out")
	expectDone(t, j, sceneFrames)
	for _, step := range []struct {
		what   string
		change func()
		want   int
	}{
		{"nothing", func() {}, 0},
		{"a key frame saved again", func() { mark(t, 4) }, 0},
		{"a key frame added", func() { mark(t, 8) }, 7},
		{"a key frame with a new object", func() {
			_, truth := draw(sceneSize, 8)
			truth.Pix[0], truth.Pix[1] = 1, 1
			save(t, name("keys", 8), truth)
		}, 7},
		{"a key frame removed", func() { must(t, os.Remove(name("keys", 4))) }, 7},
		{"a frame changed", func() { img, _ := draw(sceneSize, 11); save(t, name("frames", 10), img) }, 3},
		{"outputs lost", func() { must(t, os.Remove(name("out", 3)), os.Truncate(name("out", 10), 900)) }, 2},
		{"a setting", func() { j.Solve.Smoothness = 2 }, 10},
		{"force", func() { j.Force = true }, sceneFrames},
	} {
		t.Log(step.what)
		step.change()
		expectDone(t, j, step.want)
		expectAsUnbroken(t, j)
	}
}

func TestRangesAddUp(t *testing.T) {
	scene(t, 0)
	j := job("out")
	j.First, j.Last = 3, 5
	if r := expectDone(t, j, 3); len(r.Frames) != 3 || tree(t, "out")["f2.png"] != "" {
		t.Errorf("the range gave %v", r.Frames)
	}
	expectDone(t, job("out"), sceneFrames-3)
	expectAsUnbroken(t, job("out"))
}

func TestMendedOutputIsLeftAlone(t *testing.T) {
	scene(t, 0)
	j := job("out")
	expectDone(t, j, sceneFrames)
	_, mended := draw(sceneSize, 0)
	save(t, name("out", 7), mended)
	before := tree(t, "out")[filepath.Base(name("out", 7))]
	for _, done := range []int{0, sceneFrames - 1} {
		if r := expectDone(t, j, done); !slices.Equal(r.Spared, []string{name("out", 7)}) || tree(t, "out")[filepath.Base(name("out", 7))] != before {
			t.Errorf("spared %q", r.Spared)
		}
		j.Solve.Smoothness = 2
	}
	j.Force = true
	expectDone(t, j, sceneFrames)
	expectAsUnbroken(t, j)
}

func TestMasksOfOthersAreRefused(t *testing.T) {
	scene(t, 0)
	_, drawn := draw(sceneSize, 0)
	save(t, name("out", 7), drawn)
	before := tree(t, "out")
	if _, err := try(t.Context(), job("out"), "frames"); err == nil || !strings.Contains(err.Error(), "f7.png was not written by Kerf") || !maps.Equal(before, tree(t, "out")) {
		t.Errorf("got %v, or the folder changed", err)
	}
}

func TestInterruptedRunGoesOn(t *testing.T) {
	scene(t, 2, 9)
	j := job("out")
	ctx, cancel := context.WithCancel(t.Context())
	j.Progress = func(_ Phase, done, _ int) {
		if done == 4 {
			cancel()
		}
	}
	r, err := try(ctx, j, "frames")
	if !errors.Is(err, context.Canceled) || r.Done < 4 || r.Pending == 0 {
		t.Fatalf("got %+v and %v", r, err)
	}
	expectDone(t, job("out"), r.Pending)
	expectAsUnbroken(t, job("out"))
}

// TestKilledRunGoesOn runs itself as a child, and kills that twice.
func TestKilledRunGoesOn(t *testing.T) {
	const childFolder = "KERF_TEST_PROPAGATION_FOLDER"
	if dir := os.Getenv(childFolder); dir != "" {
		t.Chdir(dir)
		j := job("out")
		j.Progress = func(_ Phase, done, _ int) { fmt.Println(done) }
		_, err := try(t.Context(), j, "frames")
		must(t, err)
		return
	}
	self, err := os.Executable()
	must(t, err)
	scene(t, 5)
	dir, err := os.Getwd()
	must(t, err)
	for _, after := range []string{"3", "8"} {
		child := exec.Command(self, "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), childFolder+"="+dir)
		progress, err := child.StdoutPipe()
		must(t, err, child.Start())
		for lines := bufio.NewScanner(progress); lines.Scan() && lines.Text() != after; {
		}
		_ = child.Process.Kill() // on a busy machine it may have ended already
		_ = child.Wait()
	}
	must(t, os.WriteFile("out/.kerf-halfwritten.tmp", nil, 0o666))
	r, err := try(t.Context(), job("out"), "frames")
	if must(t, err); r.Skipped < 8 {
		t.Errorf("8 frames were reported done, and %d are skipped", r.Skipped)
	}
	expectAsUnbroken(t, job("out"))
}

func TestDamagedFrameKeepsWhatIsDone(t *testing.T) {
	scene(t, 0, 4)
	must(t, os.Truncate(name("frames", 9), 200))
	r, err := try(t.Context(), job("out"), "frames")
	if err == nil || !strings.Contains(err.Error(), "f9.png") || r.Done == 0 || len(r.Frames) != r.Done {
		t.Fatalf("got %+v and %v", r, err)
	}
	img, _ := draw(sceneSize, 9)
	save(t, name("frames", 9), img)
	_, err = try(t.Context(), job("out"), "frames")
	must(t, err)
	expectAsUnbroken(t, job("out"))
}

func TestInputsAreSpared(t *testing.T) {
	scene(t, 0)
	jobs := []Job{job("keys"), job("frames"), job("keys/../frames/."), job(".")}
	jobs[3].Format = "labelme"
	must(t, os.Mkdir("linked", 0o777))
	if os.Symlink("../frames/f1.png", "linked/f5.png") == nil { // Windows may not allow it
		jobs = append(jobs, job("linked"))
	}
	before := tree(t, ".")
	for _, j := range jobs {
		if _, err := try(t.Context(), j, "frames"); err == nil || !strings.Contains(err.Error(), "cannot write") {
			t.Errorf("%s: got %v", j.Out, err)
		}
	}
	if !maps.Equal(before, tree(t, ".")) {
		t.Error("files changed")
	}
}

func TestOneRunAtATime(t *testing.T) {
	scene(t, 0)
	l, err := run.Open("out", run.Options{})
	must(t, err)
	defer func() { must(t, l.Close(nil)) }()
	if _, err := try(t.Context(), job("out"), "frames"); err == nil || !strings.Contains(err.Error(), "another run") {
		t.Errorf("got %v", err)
	}
}
