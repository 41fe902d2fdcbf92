package live

import (
	"context"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"slices"
	"sync"
	"testing"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
)

// The picture is a row of red blocks on grey.
const blocks = 20

func block(n int) image.Rectangle { return image.Rect(12, 12, 36, 36).Add(image.Pt(48*(n-1), 0)) }

// A rig is a solver whose owner is the test.
type rig struct {
	Solver
	*document.Document
	posted chan func()
	cutter Cutter

	mu     sync.Mutex
	solved []int // by colour
}

func newRig(learned Cutter) *rig {
	photo := image.NewNRGBA(image.Rect(0, 0, 48*blocks, 48))
	draw.Draw(photo, photo.Rect, image.NewUniform(color.Gray{140}), image.Point{}, draw.Src)
	for n := 1; n <= blocks; n++ {
		draw.Draw(photo, block(n), image.NewUniform(color.RGBA{210, 30, 30, 255}), image.Point{}, draw.Src)
	}
	picture := segment.NewPicture(photo)
	r := &rig{posted: make(chan func(), 64), cutter: NewCutter(picture, nil)}
	r.Document = document.New(&project.Project{Size: photo.Rect.Max, Classes: document.StartingClasses()}, "")
	r.Solver = Solver{Post: func(f func()) { r.posted <- f }, OnStage: func(*segment.Stage) {}, OnAnswers: func([]*Answer) {}}
	r.Open(r.Document, picture, func(ctx context.Context, p Problem, observe func(*segment.Stage)) *Answer {
		r.mu.Lock()
		r.solved = append(r.solved, p.key)
		r.mu.Unlock()
		return r.cutter(ctx, p, observe)
	}, learned)
	return r
}

func boxed(id int, box image.Rectangle) document.Change {
	return document.NewObject(id, 1).Then(document.SetBox(id, box))
}

func (r *rig) do(c document.Change) {
	r.Commit(c)
	r.Update(c.Object)
}

func (r *rig) until(done func() bool) {
	for !done() {
		(<-r.posted)()
	}
}

// rest returns what has been solved by colour since the last time.
func (r *rig) rest() (solved []int) {
	r.until(func() bool { return !r.Busy() })
	solved, r.solved = r.solved, nil
	return solved
}

func (r *rig) wantMask(t *testing.T, id int, want image.Rectangle) {
	t.Helper()
	if got := r.Mask(r.Current().Object(id)); got.Bounds() != want || got.Area() < want.Dx()*want.Dy()*95/100 {
		t.Errorf("object %d has %d pixels in %v, want %v", id, got.Area(), got.Bounds(), want)
	}
}

func TestOnlyTheEditedObjectIsSolved(t *testing.T) {
	r := newRig(nil)
	for n := 1; n <= blocks; n++ {
		r.Commit(boxed(n, block(n).Inset(-6)))
	}
	want, err := Finish(t.Context(), r.picture, r.cutter, r.Current())
	if err != nil {
		t.Fatal(err)
	}
	r.Update(7)
	if solved := r.rest(); len(solved) != blocks || solved[0] != 7 || !r.Current().Finished() {
		t.Fatalf("solved %v", solved)
	}
	before := r.Current()
	for i, o := range before.Objects {
		if r.wantMask(t, o.ID, block(o.ID)); !o.Mask.Equal(want.Objects[i].Mask) {
			t.Errorf("object %d differs from that of Finish", o.ID)
		}
	}
	r.do(document.AddStroke(3, segment.Stroke{Radius: 2, Points: []image.Point{block(3).Min}}))
	if solved := r.rest(); !slices.Equal(solved, []int{3}) {
		t.Errorf("solved %v", solved)
	}
	for i, o := range r.Current().Objects {
		if (o == before.Objects[i]) != (o.ID != 3) {
			t.Errorf("object %d: replaced or not, wrongly", o.ID)
		}
	}
	r.Undo()
	if r.Update(3); len(r.rest()) > 0 || r.Current() != before {
		t.Error("undo did not just bring the masks back")
	}
}

func TestADragIsFollowedAndItsLastSolveKept(t *testing.T) {
	r := newRig(nil)
	for _, grow := range []int{3, 4, 5, 6} {
		r.Draft(boxed(1, block(1).Inset(-grow)))
		r.Update(1)
	}
	if solved := r.rest(); len(solved) != 2 || len(r.Committed().Objects) > 0 {
		t.Errorf("%d solves, want the first and the last", len(solved))
	}
	r.wantMask(t, 1, block(1))
	if r.do(boxed(1, block(1).Inset(-6))); len(r.rest()) > 0 || !r.Current().Finished() {
		t.Error("the release did not keep the solve")
	}
}

func TestOnlyTheSolveThatMadeAMaskIsShown(t *testing.T) {
	r := newRig(nil)
	r.do(document.SetSettings(project.Settings{Stages: 5}).Then(boxed(1, block(1).Inset(-6))))
	r.rest()
	r.do(document.SetSettings(project.Settings{Stages: 9}))
	made := *r.Current().Object(1)
	result, err := Replay(t.Context(), r.picture, nil, r.Current(), &made)
	if err != nil || len(result.Stages) != 5+2 {
		t.Errorf("with other settings since, the replay gives %v", err)
	}
	for want, spoil := range map[error]func(*project.Object){
		ErrNeedModel: func(o *project.Object) { o.Settings.Model = "dinov2" },
		ErrDiffers:   func(o *project.Object) { o.Claim = rle.FromRect(block(1).Inset(4)) },
	} {
		spoilt := made
		spoil(&spoilt)
		if result, err := Replay(t.Context(), r.picture, nil, r.Current(), &spoilt); !errors.Is(err, want) || result != nil || r.Answer(&spoilt) != nil {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestNeighboursGiveWayButImportsDoNot(t *testing.T) {
	r := newRig(nil)
	imported := &annotation.Picture{Size: r.Current().Size, Objects: []annotation.Object{{Class: 1, Mask: rle.FromRect(block(1))}}}
	r.do(document.Replace("", project.Imported(imported), rle.Mask{}))
	r.do(boxed(2, block(1).Inset(-6)))
	r.rest()
	whole, corner := r.Current().Object(2).Mask, image.Rect(12, 12, 18, 18)
	r.do(document.NewObject(3, 1).Then(document.Paint(3, rle.FromRect(corner))))
	r.rest()
	if p := r.Current(); !p.Object(1).Mask.Equal(imported.Objects[0].Mask) || !p.Object(2).Mask.Equal(whole.Subtract(p.Object(3).Mask)) {
		t.Errorf("the import has %d pixels and the cut object %d of %d", p.Object(1).Mask.Area(), p.Object(2).Mask.Area(), whole.Area())
	}
	r.do(document.Delete(3))
	if r.rest(); !r.Current().Object(2).Mask.Equal(whole) {
		t.Error("the cut object did not get its pixels back")
	}
}

func TestAStrokeBringsBackWhatWasErasedFromAnImport(t *testing.T) {
	r, middle := newRig(nil), block(1).Inset(10)
	imported := &annotation.Picture{Size: r.Current().Size, Objects: []annotation.Object{{Class: 1, Mask: rle.FromRect(block(1))}}}
	r.do(document.Replace("", project.Imported(imported), rle.Mask{}))
	for _, c := range []document.Change{
		document.AddStroke(1, segment.Stroke{Label: 1, Points: []image.Point{block(1).Min}}),
		document.Erase(1, rle.FromRect(middle)),
		document.AddStroke(1, segment.Stroke{Label: 1, Radius: 8, Points: []image.Point{middle.Min}}),
	} {
		r.do(c)
		r.rest()
	}
	if !r.Current().Object(1).Mask.Equal(imported.Objects[0].Mask) {
		t.Errorf("it has %d pixels", r.Current().Object(1).Mask.Area())
	}
}

func TestColourShowsAtOnceAndTheModelFollows(t *testing.T) {
	gate := make(chan struct{})
	r := newRig(func(_ context.Context, p Problem, _ func(*segment.Stage)) *Answer {
		<-gate
		return &Answer{Problem: p, claims: map[int]rle.Mask{p.ID(): rle.FromRect(p.objects[0].Box)}}
	})
	for n := 1; n <= 2; n++ { // the second does not wait for the model's answer to the first
		r.do(boxed(n, block(n).Inset(-6)))
		r.until(func() bool { return r.quick.running == nil })
		if r.wantMask(t, n, block(n)); !r.Current().Object(n).Due {
			t.Error("the colour answer was made final")
		}
	}
	close(gate)
	r.rest()
	r.wantMask(t, 1, block(1).Inset(-6))
	r.wantMask(t, 2, block(2).Inset(-6))
	r.do(document.AddStroke(1, segment.Stroke{Label: 1, Points: []image.Point{block(1).Min}}))
	if solved := r.rest(); len(solved) > 0 || !r.Current().Finished() {
		t.Error("colour stood in for a learned mask")
	}
}
