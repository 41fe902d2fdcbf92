package live

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
)

const frameCount = 9

var bounds = image.Rect(0, 0, 96, 64)

// moving is where a red block is, which moves right.
func moving(frame int) image.Rectangle { return image.Rect(16, 16, 48, 48).Add(image.Pt(2*frame, 0)) }

func picture(_ context.Context, frame int) (image.Image, error) {
	img := image.NewNRGBA(bounds)
	draw.Draw(img, bounds, image.NewUniform(color.Gray{140}), image.Point{}, draw.Src)
	draw.Draw(img, moving(frame), image.NewUniform(color.NRGBA{210, 30, 30, 255}), image.Point{}, draw.Src)
	return img, nil
}

// A film is the owner of a Propagator and an Explainer. Object 7 is marked on frame 0.
type film struct {
	Propagator
	explainer Explainer
	t         *testing.T
	posted    chan func()
	err       error
}

func newFilm(t *testing.T) *film {
	r := &film{t: t, posted: make(chan func(), 1024)}
	post := func(f func()) { r.posted <- f }
	pictures := &Pictures{Read: picture}
	p := &project.Project{Size: bounds.Max, Classes: document.StartingClasses(), Sequence: &project.Sequence{Len: frameCount}}
	r.Propagator = Propagator{Doc: document.New(p, ""), Pictures: pictures, Post: post, OnFrames: func(int) {}, OnEnd: func(_ int, err error) { r.err = err }}
	r.explainer = Explainer{Post: post, OnAnswer: func() {}}
	r.Update()
	r.commit(0, document.NewObject(7, 1).Then(document.Paint(7, rle.FromRect(moving(0)))))
	return r
}

func (r *film) commit(frame int, c document.Change) {
	r.Doc.Show(frame)
	r.Doc.Commit(c)
	r.Doc.Amend(func(p *project.Project) { p.Unsettled = image.Rectangle{} })
	r.Update()
}

func (r *film) settle() {
	for r.Busy() || r.explainer.Busy() {
		select {
		case f := <-r.posted:
			f()
		case <-time.After(time.Minute):
			r.t.Fatal("it never came to rest")
		}
	}
}

// want settles, and takes K for a key frame, c for one that is done, s for a stale one, and - for the rest.
func (r *film) want(states string) {
	r.t.Helper()
	r.settle()
	var got []byte
	for _, s := range NewOverview(r.Doc.Current().Sequence).States {
		got = append(got, "-scK"[s])
	}
	if string(got) != states {
		r.t.Fatalf("the frames are %s, want %s", got, states)
	}
}

func (r *film) propagated() []*project.Propagated { return r.Doc.Current().Sequence.Propagated }

var all = Range{0, frameCount - 1}

func TestMasksFollowTheObjectOverTheRangeAsOneStep(t *testing.T) {
	r := newFilm(t)
	r.want("K--------")
	if n := r.Propagate(Range{2, 6}); n != 5 {
		t.Errorf("%d frames are to do", n)
	}
	r.want("K-ccccc--")
	got, want := r.Doc.Current().Showing(6).Object(7).Mask, rle.FromRect(moving(6))
	if both := got.Intersect(want).Area(); 10*both < 9*got.Union(want).Area() {
		t.Errorf("the mask is at %v, and the block at %v", got.Bounds(), moving(6))
	}
	if n := r.Propagate(Range{0, 6}); n != 1 {
		t.Errorf("%d frames are to do again", n)
	}
	r.want("Kcccccc--")
	r.Doc.Undo()
	r.Doc.Undo()
	r.Update()
	r.want("K--------")
}

func TestAMendRedoesOnlyWhatDependsOnIt(t *testing.T) {
	r := newFilm(t)
	r.Propagate(Range{0, 7})
	r.settle()
	r.commit(3, document.MakeKey())
	r.want("KccKcccc-")
	before := r.propagated()
	r.commit(6, document.Erase(7, rle.FromRect(image.Rect(0, 0, 96, 20))))
	r.want("KccKccKc-")
	if after := r.propagated(); !slices.Equal(after[:3], before[:3]) || after[4] == before[4] || after[7] == before[7] {
		t.Error("other frames than those from 4 on were redone")
	}

	// The same key frames give the same masks, in whatever order they were made.
	redone := r.propagated()
	r.commit(0, document.ClearPropagated(0, 8))
	r.Propagate(Range{0, 7})
	if r.settle(); !reflect.DeepEqual(r.propagated(), redone) {
		t.Error("one propagation gives other masks than the mends did")
	}
	for range 3 {
		r.Doc.Undo()
	}
	if r.Update(); r.Busy() || !slices.Equal(r.propagated(), before) {
		t.Error("undoing the mend did not bring back the masks from before it")
	}
}

func TestStoppingLeavesStaleFramesUntilTheyAreAskedFor(t *testing.T) {
	r := newFilm(t)
	r.Propagate(all)
	r.settle()
	r.Rest = time.Hour
	r.commit(4, document.MakeKey())
	r.Stop()
	r.Update()
	r.want("KsssKssss")
	r.Propagate(Range{4, 8})
	r.want("KsssKcccc")
}

func TestAKeyFrameThatChangesDuringARunIsFollowed(t *testing.T) {
	r := newFilm(t)
	r.Propagate(all)
	r.commit(8, document.Paint(7, rle.FromRect(moving(8))))
	r.want("KcccccccK")
}

func TestOtherSettingsAreRedoneButTheModelsMasksStand(t *testing.T) {
	r := newFilm(t)
	r.Propagate(all)
	r.settle()
	r.Doc.Amend(func(p *project.Project) {
		learned := *p.Sequence.Propagated[1]
		learned.Settings.Model = "dinov2"
		document.SetPropagated(p, map[int]*project.Propagated{1: &learned})
	})
	r.commit(0, document.SetSettings(project.Settings{Smoothness: 2}))
	if r.Busy() {
		t.Error("finished masks did not stand")
	}
	if n := r.Propagate(all); n != frameCount-2 {
		t.Errorf("%d frames are to do", n)
	}
	r.settle()
}

func TestADamagedFrameEndsTheRunAndKeepsTheRest(t *testing.T) {
	r, damaged := newFilm(t), errors.New("damaged")
	r.Propagate(Range{0, 3})
	r.settle()
	r.Pictures.Read = func(ctx context.Context, frame int) (image.Image, error) {
		if frame == 4 {
			return nil, damaged
		}
		return picture(ctx, frame)
	}
	r.Propagate(all)
	if r.want("Kccc-----"); !errors.Is(r.err, damaged) || r.Active() {
		t.Errorf("got %v; active: %v", r.err, r.Active())
	}
}

func TestAnIDPastTheLabelsIsRefused(t *testing.T) {
	r := newFilm(t)
	r.commit(0, document.NewObject(255, 1).Then(document.Paint(255, rle.FromRect(image.Rect(0, 0, 4, 4)))))
	r.Propagate(all)
	if r.want("K--------"); r.err == nil || !strings.Contains(r.err.Error(), "#255") {
		t.Errorf("got %v", r.err)
	}
}

func TestStagesAreShownOnlyIfTheyEndInTheFramesMasks(t *testing.T) {
	r := newFilm(t)
	r.Propagate(all)
	r.settle()
	r.Doc.Show(5)
	good, e := *r.propagated()[5], &r.explainer
	e.Ask(Question{Project: r.Doc.Current(), Frames: r.Pictures})
	if r.settle(); e.Err != nil || len(e.Result.Stages) == 0 || !maps.Equal(masksOf(e.Result.Mask), good.Masks) {
		t.Fatalf("got %+v, %v", e.Result, e.Err)
	}
	for want, spoil := range map[error]func(*project.Propagated){
		ErrStale:     func(c *project.Propagated) { c.Basis = "" },
		ErrNeedModel: func(c *project.Propagated) { c.Settings.Model = "dinov2" },
		ErrDiffers:   func(c *project.Propagated) { c.Masks = r.propagated()[1].Masks },
	} {
		spoilt := good
		spoil(&spoilt)
		r.Doc.Amend(func(p *project.Project) { document.SetPropagated(p, map[int]*project.Propagated{5: &spoilt}) })
		e.Ask(Question{Project: r.Doc.Current(), Frames: r.Pictures})
		if r.settle(); !errors.Is(e.Err, want) || e.Result != nil {
			t.Errorf("got %v, want %v", e.Err, want)
		}
	}
}

func TestMarkingANewcomerEndsNoOtherObject(t *testing.T) {
	r, corner := newFilm(t), rle.FromRect(image.Rect(80, 2, 94, 14))
	has := func(frame, id int) bool { return !r.Doc.Current().Showing(frame).Object(id).Mask.Empty() }
	r.commit(4, document.NewObject(8, 1).Then(document.Paint(8, corner)))
	path := filepath.Join(t.TempDir(), "film.kerf")
	saved := r.Doc.Current().Clone()
	saved.Picture = "film.mp4"
	if err := saved.Save(path); err != nil {
		t.Fatal(err)
	}
	if p, err := project.Load(path); err != nil || fmt.Sprint(p.Sequence.Key(0).Undecided, p.Sequence.Key(4).Undecided) != "[8] [7]" {
		t.Errorf("a saved project forgets what is undecided: %v", err)
	}
	r.Propagate(all)
	r.want("KcccKcccc")
	if !has(4, 7) || !has(8, 7) || !r.Doc.Current().Showing(4).Object(8).Mask.Equal(corner) || r.Doc.Current().Sequence.Key(4).Undecided != nil {
		t.Error("the first object did not go on through the newcomer's key frame")
	}

	r.commit(6, document.End(7))
	r.want("KcccKcKcc")
	if has(6, 7) || has(8, 7) || !slices.Contains(r.Conflicts, segment.Conflict{From: 4, Key: 6, Label: 7}) {
		t.Errorf("ending it gave the conflicts %v", r.Conflicts)
	}
}

func TestAnObjectCanBeEndedWhereNothingWasPropagated(t *testing.T) {
	r := newFilm(t)
	r.commit(3, document.MakeKey())
	r.commit(6, document.End(7))
	r.Propagate(all)
	r.want("KccKccKcc")
	for frame, want := range map[int]bool{3: false, 5: false, 6: true, 8: true} {
		if got := r.Doc.Current().Showing(frame).Object(7).Mask.Empty(); got != want {
			t.Errorf("in frame %d, absent is %v", frame, got)
		}
	}
}
