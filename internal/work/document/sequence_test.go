package document

import (
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/project"
)

const frameCount = 5

func newSequence() *Document {
	return New(&project.Project{Size: image.Pt(3, 1), Classes: StartingClasses(), Sequence: &project.Sequence{Len: frameCount}}, "")
}

// finish stands in for the solver.
func finish(d *Document) {
	d.Amend(func(p *project.Project) {
		for i, o := range p.Objects {
			if o.Due {
				o = p.Edit(i)
				o.Claim, o.Due = span(1, 3), false
				o.Mask = o.Exactly(o.Claim)
			}
		}
		p.Unsettled = image.Rectangle{}
	})
}

// carryAll gives object n the nth pixel of every frame.
func carryAll(d *Document) {
	d.Grow("carrying", func(p *project.Project) {
		frames := map[int]*project.Propagated{}
		for i := range frameCount {
			frames[i] = &project.Propagated{Doubt: 0.25, Basis: p.Sequence.Basis(i), Masks: map[int]string{}}
			for _, o := range p.Objects {
				text, _ := span((o.ID-1)%3, (o.ID-1)%3+1).MarshalText()
				frames[i].Masks[o.ID] = string(text)
			}
		}
		SetPropagated(p, frames)
	})
}

// twoPropagated has the objects 1 and 2 marked on frame 0, propagated to all others, and shows frame 2.
func twoPropagated() *Document {
	d := newSequence()
	commit(d, NewObject(1, 1).Then(Paint(1, span(0, 1))), NewObject(2, 1).Then(Paint(2, span(1, 2))))
	finish(d)
	carryAll(d)
	d.Show(2)
	return d
}

// states has K for a key frame, c for one that is propagated, s if that is stale, and - for the rest.
func states(p *project.Project) (text string) {
	for i := range frameCount {
		switch c := p.Sequence.PropagatedTo(i); {
		case p.Sequence.Key(i) != nil:
			text += "K"
		case c == nil:
			text += "-"
		case c.Basis == p.Sequence.Basis(i):
			text += "c"
		default:
			text += "s"
		}
	}
	return text
}

func describeFrames(p *project.Project) string {
	text := states(p)
	for i := range frameCount {
		text += "\n" + describe(p.Showing(i))
	}
	return text
}

func TestWhatMakesAKeyFrame(t *testing.T) {
	for _, c := range []struct {
		change Change
		want   string
	}{
		{AddStroke(1, dab(2)), "KsKss"}, {Erase(1, span(0, 1)), "KsKss"}, {Delete(2), "KsKss"}, {MakeKey(), "KsKss"},
		{NewObject(3, 1).Then(SetBox(3, image.Rect(0, 0, 2, 1))), "KsKss"},
		{SetHidden(true, 1), "Kcccc"}, {PutClass(annotation.Class{ID: 2, Name: "b"}).Then(SetClass(2, 1)), "Kcccc"},
		{SetSettings(project.Settings{Stages: 5}, 1), "Kcccc"}, {Erase(1, span(2, 3)), "Kcccc"},
		{ClearPropagated(2, 3), "Kc--c"}, {DeleteThroughout(2), "Kssss"}, {DeleteThroughout(1, 2), "-----"},
	} {
		d := twoPropagated()
		d.Commit(c.change)
		if finish(d); states(d.Current()) != c.want {
			t.Errorf("%s leaves %s, want %s", c.change.Name, states(d.Current()), c.want)
		}
	}
}

func TestAnEditOutdatesOnlyTheFramesBetweenItsNeighbours(t *testing.T) {
	d := twoPropagated()
	d.Commit(MakeKey())
	carryAll(d)
	d.Show(0)
	if got := states(commit(d, Paint(1, span(2, 3)))); got != "KsKcc" {
		t.Errorf("after the edit: %s", got)
	}
	d.Show(4)
	if d.Undo(); states(d.Current()) != "KcKcc" || d.Current().At != 0 {
		t.Errorf("undo leaves %s, at frame %d", states(d.Current()), d.Current().At)
	}
	d.Show(2)
	if got := states(commit(d, UnmakeKey())); got != "Kscss" { // it has the masks that it was made of
		t.Errorf("after unmaking: %s", got)
	}
}

func TestObjectsKeepTheirIDsAndClassesInEveryFrame(t *testing.T) {
	d := twoPropagated()
	p := commit(d, PutClass(annotation.Class{ID: 7, Name: "b"}), SetClass(7, 2), Delete(2))
	if !p.Lacks(p.Object(2)) || p.NextID() != 3 {
		t.Errorf("the frame has %s", describe(p))
	}
	if o := p.Showing(0).Object(2); o.Class != 7 || !o.Mask.Equal(span(1, 2)) {
		t.Errorf("the first frame has %+v", o)
	}
	// The freed ID must not bring the old masks back.
	p = commit(d, DeleteClass(7), NewObject(2, 1).Then(Paint(2, span(2, 3))))
	if o := p.Showing(4).Object(2); !o.Mask.Empty() {
		t.Errorf("the last frame has %+v", o)
	}
}

func TestFramesThatComeAfterASaveAreUnsaved(t *testing.T) {
	d := twoPropagated()
	d.SetSaved(d.Revision())
	if d.Show(3); d.Dirty() {
		t.Error("going to a frame is an edit")
	}
	if d.Grow("", func(p *project.Project) { SetPropagated(p, map[int]*project.Propagated{1: {}}) }); !d.Dirty() {
		t.Error("the new frame would be lost")
	}
}

// Whatever is done on whichever frames, undo restores all frames, and a file holds them all.
func TestSequenceHistoryAgainstAListOfCopies(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.kerf")
	rapid.Check(t, func(t *rapid.T) {
		d := newSequence()
		copies, at := []string{describeFrames(d.Current())}, 0
		record := func(before Revision) {
			if finish(d); d.Revision() != before {
				at++
				copies = append(copies[:at], describeFrames(d.Current()))
			}
		}
		t.Repeat(map[string]func(*rapid.T){
			"commit": func(t *rapid.T) {
				p, before := d.Committed(), d.Revision()
				id, next := rapid.IntRange(1, 3).Draw(t, "object"), p.NextID()
				class := rapid.SampledFrom(p.Classes).Draw(t, "class").ID
				d.Commit(rapid.SampledFrom([]Change{
					NewObject(next, class).Then(SetBox(next, image.Rect(0, 0, 2, 1))), NewShared(next, class).Then(AddStroke(next, dab(0))),
					AddStroke(id, dab(1)), Paint(id, span(0, 2)), Erase(id, span(1, 3)), SetClass(class, id), SetHidden(true, id),
					Delete(id), DeleteThroughout(id), Merge(id, id+1), Clear(), load(0, 1, 2), MakeKey(), UnmakeKey(), ClearPropagated(1, id),
					PutClass(annotation.Class{ID: id, Name: fmt.Sprint(id), Color: p.Classes[0].Color}), DeleteClass(class).Then(Change{Apply: EnsureClass}),
				}).Draw(t, "change"))
				record(before)
			},
			"carry": func(t *rapid.T) {
				if len(d.Current().Objects) == 0 {
					t.Skip()
				}
				before := d.Revision()
				carryAll(d)
				record(before)
			},
			"show": func(t *rapid.T) { d.Show(rapid.IntRange(0, frameCount-1).Draw(t, "frame")) },
			"undo": func(*rapid.T) { d.Undo(); at = max(at-1, 0) },
			"redo": func(*rapid.T) { d.Redo(); at = min(at+1, len(copies)-1) },
			"": func(t *rapid.T) {
				p := d.Current()
				if got := describeFrames(p); got != copies[at] {
					t.Fatalf("step %d is\n%s\nwant\n%s", at, got, copies[at])
				}
				if shown := describe(p.Showing(p.At)); shown != describe(p) {
					t.Fatalf("the frame shows\n%s\nbut holds\n%s", describe(p), shown)
				}
				if slices.ContainsFunc(p.Sequence.Keys, func(k *project.Key) bool { return !k.Work.Finished() }) {
					t.Fatal("a key frame is left unfinished")
				}
			},
		})
		if err := d.Current().Overwrite(path); err != nil {
			t.Fatal(err)
		}
		if p, err := project.Load(path); err != nil {
			t.Fatal(err)
		} else if got := describeFrames(p); got != copies[at] || p.At != d.Current().At {
			t.Fatalf("the file has\n%s\nwant\n%s", got, copies[at])
		}
	})
}
