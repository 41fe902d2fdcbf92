package session

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/segment"
)

const frameCount = 8

// numbered returns a folder of frames with a bright block, whose ground has the frame's number as its grey.
func numbered(t *testing.T) string {
	dir := t.TempDir()
	for i := range frameCount {
		img := image.NewGray(image.Rect(0, 0, 32, 32))
		draw.Draw(img, img.Rect, image.NewUniform(color.Gray{uint8(i)}), image.Point{}, draw.Src)
		draw.Draw(img, box.Inset(2), image.White, image.Point{}, draw.Src)
		f, err := os.Create(filepath.Join(dir, fmt.Sprint(i, ".png")))
		if err != nil || png.Encode(f, img) != nil || f.Close() != nil {
			t.Fatal("cannot write the frame", err)
		}
	}
	return dir
}

// A user who waits for nothing must still find each frame with its own picture and finished masks.
func TestAHastyUserOfASequence(t *testing.T) {
	dir := numbered(t)
	for seed := range uint64(8) {
		r, random := start(t, t.TempDir(), dir), rand.New(rand.NewPCG(seed, 1))
		r.expected = "of the key frame" // the user boxes one block again and again, under new ids
		r.Open.OpenAs(dir, AsSequence)
		r.settle()
		all := live.Range{Last: frameCount - 1}
		dab := func() document.Change {
			return document.AddStroke(1, segment.Stroke{Label: uint8(random.IntN(2)), Radius: 1, Points: []image.Point{{random.IntN(32), 16}}})
		}
		acts := []func(){
			func() { r.Sequence().GoToFrame(random.IntN(frameCount)) }, func() { r.Sequence().StepFrame(1) }, r.Sequence().TogglePlay, r.Source.NextDoubt,
			func() { r.Commit(dab()) }, func() { r.Draft(dab()); r.Commit(dab()) }, func() { r.Commit(document.Delete(1)) },
			func() {
				id := r.Doc.Current().NextID()
				r.Commit(document.NewObject(id, 1).Then(document.SetBox(id, box)))
			},
			func() { r.Sequence().Propagate(all) }, func() { r.Sequence().Propagate(all) }, r.Sequence().StopPropagating, r.Sequence().ToggleKey, r.Undo, r.Redo,
			func() { r.Explain(random.IntN(2) == 0, false) },
		}
		for range 80 {
			acts[random.IntN(len(acts))]()
			for range random.IntN(4) {
				select {
				case f := <-r.posted:
					f()
				case <-time.After(2 * time.Millisecond):
				}
				p := r.Doc.Current()
				if shown := int(r.Picture.pixels.Pix[0]); shown != p.At {
					t.Fatalf("seed %d: the picture of frame %d has the masks of frame %d", seed, shown, p.At)
				}
				for _, k := range p.Sequence.Keys {
					if k.Frame != p.At && !k.Work.Finished() {
						t.Fatalf("seed %d: key frame %d was left unfinished", seed, k.Frame)
					}
				}
			}
		}
		r.Sequence().Propagate(all)
		r.settle()
		path := filepath.Join(t.TempDir(), "a.kerf")
		r.saveTo(path, nil)
		r.settle()
		saved, err := project.Load(path)
		if err != nil || r.question != "" {
			t.Fatalf("seed %d: %v; asked %q", seed, err, r.question)
		}
		if v := live.NewOverview(saved.Sequence); r.HasKeys() && v.Count[live.Done]+v.Count[live.Key] != frameCount {
			t.Errorf("seed %d: the frames are %v", seed, v.States)
		}
	}
}
