package dataset

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/run"
	"github.com/kerf-cut/kerf/segment"
)

func cutting(f format.Format, out string) Options {
	return Options{Format: f, Out: out, Cut: &segment.Options{}}
}

func TestBoxesBecomeMasks(t *testing.T) {
	for _, f := range format.DataSets() {
		source := boxes(t, 2)
		if f != "masks" { // which holds no boxes
			source = convert(t, source, f)
		}
		out, _ := export(t, open(t, source), cutting(f, ""))
		_, p := entry(t, open(t, out), "1")
		if len(p.Objects) != 2 || iou(p.Objects[0].Mask, rle.FromRect(redBox)) < 0.8 || iou(p.Objects[1].Mask, rle.FromRect(tanBox)) < 0.8 {
			t.Errorf("%s: got\n%s", f, sketch(open(t, out)))
		}
	}
}

func TestMasksAreNotCutAgain(t *testing.T) {
	d := open(t, sample(t))
	cut, _ := export(t, d, cutting("coco", ""))
	if tree(t, cut)["annotations.json"] != tree(t, convert(t, d.Source, "coco"))["annotations.json"] {
		t.Error("the annotations changed")
	}
}

func TestRanking(t *testing.T) {
	dir := boxes(t, 3)
	// Nothing tells this box from the blue around it.
	if err := os.WriteFile(filepath.Join(dir, "labels", "1.txt"), []byte("1 0.75 0.85 0.3 0.2"), 0o666); err != nil {
		t.Fatal(err)
	}
	out, _ := export(t, open(t, dir), cutting("coco", ""))
	objects, pictures := strings.Split(tree(t, out)[ObjectsFile], "\n"), strings.Split(tree(t, out)[PicturesFile], "\n")
	if len(objects) != 7 || !strings.Contains(objects[1], ",1.png,1,'=tan,36,30,54,38,") || len(pictures) != 5 || !strings.Contains(pictures[1], ",1.png,1,") {
		t.Errorf("got %q and %q", objects, pictures)
	}
	var doubts [][]ObjectDoubt
	for i, entry := range open(t, out).Entries {
		p, err := entry.Read()
		if err != nil {
			t.Fatal(err)
		}
		doubts = append(doubts, doubtsOf(i, p, nil))
	}
	if r := newRanking(doubts); len(r.Objects) != 5 || r.Objects[0].Entry != 1 || r.Pictures[0].Entry != 1 || r.Objects[0].Doubt <= r.Objects[1].Doubt {
		t.Errorf("opened again, it ranks as %+v", r)
	}
}

func TestBadPicturesDoNotStopTheOthers(t *testing.T) {
	dir := boxes(t, 4)
	err := errors.Join(os.Remove(filepath.Join(dir, "images", "0.png")), os.Truncate(filepath.Join(dir, "images", "1.png"), 100),
		os.WriteFile(filepath.Join(dir, "labels", "2.txt"), []byte("0 x"), 0o666))
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range format.DataSets() {
		out := t.TempDir()
		r, err := Export(t.Context(), open(t, dir), cutting(f, out))
		if got := fmt.Sprint(r.Failures); err != nil || r.Done != 1 || len(open(t, out).Entries) != 1 ||
			!strings.Contains(got, "0.txt: the picture is missing") || !strings.Contains(got, "1.png: ") || !strings.Contains(got, "2.txt: line 1") {
			t.Errorf("%s: %+v, error %v", f, r, err)
		}
	}
}

func TestCOCOKeepsAPictureThatFails(t *testing.T) {
	dir := folder(t, map[string]string{"a.json": strings.Replace(sampleText, "[2320,80]", "[2320,81]", 1)})
	out := t.TempDir()
	r, err := Export(t.Context(), open(t, dir), Options{Format: "coco", Out: out})
	if _, kept := decodeTokens(tree(t, out)["annotations.json"]); err != nil || len(r.Failures) != 1 || len(kept) != 4 {
		t.Errorf("%+v, %d annotations, error %v", r, len(kept), err)
	}
}

func TestAnInterruptedRunIsTakenUp(t *testing.T) {
	d := open(t, boxes(t, 5))
	for _, f := range format.DataSets() {
		whole, _ := export(t, d, cutting(f, ""))
		ctx, cancel := context.WithCancel(t.Context())
		o := cutting(f, t.TempDir())
		o.Workers.Count, o.Workers.Progress = 1, func(done, _ int) {
			if done == 2 {
				cancel()
			}
		}
		if r, err := Export(ctx, d, o); !errors.Is(err, context.Canceled) || r.Done != 2 || r.Pending != 3 {
			t.Fatalf("%s: %+v, error %v", f, r, err)
		}
		if _, r := export(t, d, o); r.Done != 3 || r.Skipped != 2 || !maps.Equal(tree(t, o.Out), tree(t, whole)) {
			t.Errorf("%s: %+v", f, r)
		}
	}
}

func TestAChangeIsNoticed(t *testing.T) {
	dir := boxes(t, 3)
	o := cutting("yolo", t.TempDir())
	for i, c := range []struct {
		change func() error
		done   int
	}{
		{func() error { return nil }, 3},
		{func() error { return nil }, 0},
		{func() error { return os.WriteFile(filepath.Join(dir, "images", "0.png"), photo(false), 0o666) }, 1},
		{func() error {
			return os.WriteFile(filepath.Join(dir, "labels", "1.txt"), []byte("0 .3 .5 .5 .8"), 0o666)
		}, 1},
		{func() error { o.Cut.Smoothness = 2; return nil }, 3},
		{func() error { o.Force = true; return nil }, 3},
	} {
		if err := c.change(); err != nil {
			t.Fatal(err)
		}
		if _, r := export(t, open(t, dir), o); r.Done != c.done {
			t.Errorf("step %d: %+v", i, r)
		}
	}
}

func TestShardsMergeIntoTheWhole(t *testing.T) {
	d := open(t, boxes(t, 5))
	for _, f := range format.DataSets() {
		whole, _ := export(t, d, cutting(f, ""))
		last := cutting(f, t.TempDir())
		last.Merge = []string{t.TempDir()}
		for shard, out := range []string{last.Out, last.Out, last.Merge[0]} {
			o := cutting(f, out)
			o.Shard = run.Shard{Index: shard, Count: 3}
			export(t, d, o)
		}
		if _, r := export(t, d, last); r.Skipped != 5 || !maps.Equal(tree(t, last.Out), tree(t, whole)) {
			t.Errorf("%s: %+v", f, r)
		}
	}
}

func TestAFullDiskLosesNothing(t *testing.T) {
	d, o := open(t, boxes(t, 4)), cutting("labelme", t.TempDir())
	full := filepath.Join(o.Out, "2.json")
	if _, err := os.Stat("/dev/full"); err != nil || os.Symlink("/dev/full", full) != nil {
		t.Skip("there is no /dev/full")
	}
	o.Workers.Count, o.Force = 1, true // or the link would be spared
	if r, err := Export(t.Context(), d, o); !files.DiskFull(err) || r.Done != 2 || r.Pending != 2 {
		t.Fatalf("%+v, error %v", r, err)
	}
	_ = os.Remove(full)
	o.Force = false
	whole, _ := export(t, d, cutting("labelme", ""))
	if _, r := export(t, d, o); r.Skipped < 3 || !maps.Equal(tree(t, o.Out), tree(t, whole)) {
		t.Errorf("%+v", r)
	}
}

// TestAKilledRunLosesNothing starts itself as a process, which kills itself while
// its other workers are busy.
func TestAKilledRunLosesNothing(t *testing.T) {
	const variable = "KERF_TEST_KILLED_EXPORT"
	if paths := filepath.SplitList(os.Getenv(variable)); len(paths) == 2 {
		o := cutting("yolo", paths[1])
		o.Workers.Count, o.Workers.Progress = 4, func(done, _ int) {
			if done == 5 {
				_ = must(os.FindProcess(os.Getpid())).Kill()
			}
		}
		export(t, open(t, paths[0]), o)
		return
	}
	source, out := boxes(t, 20), t.TempDir()
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), variable+"="+source+string(filepath.ListSeparator)+out)
	if err := child.Run(); err == nil {
		t.Fatal("the run was not killed")
	}
	if err := os.WriteFile(filepath.Join(out, "labels", "train", ".kerf-half.tmp"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	whole, _ := export(t, open(t, source), cutting("yolo", ""))
	if _, r := export(t, open(t, source), cutting("yolo", out)); r.Skipped < 5 || r.Done == 0 || !maps.Equal(tree(t, out), tree(t, whole)) {
		t.Errorf("%+v, with %v", r, slices.Sorted(maps.Keys(tree(t, out))))
	}
}

func TestTheModelIsPartOfACutsName(t *testing.T) {
	name := func(o segment.Options) string { return cutsName(nil, &annotation.Picture{}, o, nil) }
	if with := name(segment.Options{Model: &segment.Model{}}); with == name(segment.Options{}) || with != name(segment.Options{Model: &segment.Model{}}) {
		t.Error("the name must tell a model from none, and not one opening of it from another")
	}
}

// BenchmarkSegment shows how time and memory grow with the number of pictures.
func BenchmarkSegment(b *testing.B) {
	for _, n := range []int{100, 1000} {
		source := boxes(b, n)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				export(b, open(b, source), cutting("coco", ""))
			}
		})
	}
}
