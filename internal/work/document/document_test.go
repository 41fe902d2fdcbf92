package document

import (
	"fmt"
	"image"
	"path/filepath"
	"testing"

	"pgregory.net/rapid"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
)

func newDocument() *Document {
	return New(&project.Project{Size: image.Pt(3, 1), Classes: StartingClasses()}, "")
}

func dab(x int) segment.Stroke {
	return segment.Stroke{Label: 1, Radius: 0.5, Points: []image.Point{{x, 0}}}
}

func span(x0, x1 int) rle.Mask { return rle.FromRect(image.Rect(x0, 0, x1, 1)) }

func load(values ...uint8) Change { return Load(&annotation.Item{Mask: gray(values...)}) }

func commit(d *Document, changes ...Change) *project.Project {
	for _, c := range changes {
		d.Commit(c)
	}
	return d.Current()
}

func gray(values ...uint8) *image.Gray {
	return &image.Gray{Pix: values, Stride: len(values), Rect: image.Rect(0, 0, len(values), 1)}
}

// describe spells out all that a version holds, behind its pointers too.
func describe(p *project.Project) string {

	text := fmt.Sprint(p.Classes, p.Labels, p.Settings, p.Ignore, p.Unsettled, p.Background)
	for _, o := range p.Objects {
		text += fmt.Sprint(*o)
	}
	return text
}

// Every change can be undone, leaves older versions alone, and gives a project that can be saved.
func TestHistoryAgainstAListOfCopies(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.kerf")
	rapid.Check(t, func(t *rapid.T) {
		d := newDocument()
		copies, at := []string{describe(d.Current())}, 0
		change := func(t *rapid.T) Change {
			p := d.Committed()
			id, next := rapid.IntRange(1, 4).Draw(t, "object"), p.NextID()
			class := rapid.SampledFrom(p.Classes).Draw(t, "class").ID
			return rapid.SampledFrom([]Change{
				NewObject(next, class).Then(SetBox(next, image.Rect(0, 0, 2, 1))), NewShared(next, class).Then(AddStroke(next, dab(0))),
				AddStroke(id, dab(1)), AddBackground(dab(2)), EraseStrokes(id, dab(1)), SetBox(id, image.Rect(1, 0, 3, 1)),
				Paint(id, span(0, 2)), Erase(id, span(1, 3)), SetClass(class, id), SetHidden(true, id), SetChecked(true, id),
				Delete(id), Merge(id, id+1), CutAgain(id), SetSettings(project.Settings{Stages: id + 1}, id), Clear(),
				load(0, 1, 2), LoadScribbles(gray(1, 2, 3), nil), SetSnap(id > 1),
				PutClass(annotation.Class{ID: id, Name: fmt.Sprint(id)}), DeleteClass(class).Then(Change{Apply: EnsureClass}), NoChange(),
			}).Draw(t, "change")
		}
		t.Repeat(map[string]func(*rapid.T){
			"commit": func(t *rapid.T) {
				d.Draft(change(t))
				d.Commit(change(t))
				if now := describe(d.Current()); now != copies[at] {
					at++
					copies = append(copies[:at], now)
				}
			},
			"undo": func(*rapid.T) { d.Undo(); at = max(at-1, 0) },
			"redo": func(*rapid.T) { d.Redo(); at = min(at+1, len(copies)-1) },
			"": func(t *rapid.T) {
				if got := describe(d.Current()); got != copies[at] || d.Dirty() != (at > 0) {
					t.Fatalf("step %d is %s, dirty %v; want %s", at, got, d.Dirty(), copies[at])
				}
			},
		})
		if err := d.Current().Overwrite(path); err != nil {
			t.Fatal(err)
		}
	})
}

func TestDeletingALabelUncoversNothing(t *testing.T) {
	p := commit(newDocument(), load(2, 1, 0), LoadScribbles(gray(0, 3, 2), nil), AddStroke(1, dab(0)), AddStroke(2, dab(0)), Delete(2))
	if o := p.Objects[0]; len(p.Objects) != 1 || !o.For.Equal(span(2, 3)) || !o.Base.Equal(span(1, 2)) || (segment.Marks{Strokes: o.Strokes}).Paint(p.Bounds()).Pix[0] != 0 {
		t.Errorf("got %s", describe(p))
	}
}

func TestAFirstStrokeNotesTheNeighboursThatItIsNotOn(t *testing.T) {
	d := newDocument()
	commit(d, NewObject(1, 1), Paint(1, span(0, 3)))
	if o := commit(d, NewObject(2, 1), AddStroke(2, segment.Stroke{Label: 1, Points: []image.Point{{4, 0}}})).Object(2); !o.Avoid.Equal(span(0, 3)) {
		t.Errorf("beside the neighbour it avoids %v", o.Avoid.Runs())
	}
	if o := commit(d, NewObject(3, 1), AddStroke(3, segment.Stroke{Label: 1, Points: []image.Point{{1, 0}}})).Object(3); !o.Avoid.Empty() {
		t.Errorf("on the neighbour it avoids %v", o.Avoid.Runs())
	}
}

func TestExactPixelsNeedNoSolveAndYieldToALaterStroke(t *testing.T) {
	d := newDocument()
	if o := commit(d, NewObject(1, 1), Paint(1, span(0, 3)), Erase(1, span(2, 3))).Object(1); o.Due || !o.Mask.Equal(span(0, 2)) {
		t.Errorf("got %+v", o)
	}
	if o := commit(d, AddStroke(1, dab(2))).Object(1); !o.Due || !o.Base.Equal(span(0, 2)) || !o.Erased.Empty() {
		t.Errorf("got %+v", o)
	}
}

func TestMergingKeepsEveryPixel(t *testing.T) {
	p := commit(newDocument(), load(0, 0, 7), NewObject(9, 7), Paint(9, span(0, 1)), Merge(9, 7))
	if len(p.Objects) != 1 || !p.Objects[0].Mask.Equal(span(0, 1).Union(span(2, 3))) {
		t.Errorf("got %s", describe(p))
	}
}

func TestAnAnswerIsNoEdit(t *testing.T) {
	d := newDocument()
	commit(d, NewObject(1, 1))
	d.SetSaved(d.Revision())
	d.Draft(SetHidden(true, 1))
	d.Amend(func(p *project.Project) { p.Edit(0).Doubt = 0.5 })
	if o := d.Current().Object(1); !o.Hidden || o.Doubt != 0.5 || d.Dirty() {
		t.Errorf("the draft has %+v; dirty: %v", o, d.Dirty())
	}
	d.Undo()
	if d.Redo(); d.Current().Object(1).Doubt != 0.5 {
		t.Error("redo lost the answer")
	}
}
