package document

import (
	"fmt"
	"image"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/segment"
)

func newDocument() *Document { return New(&project.Project{Labels: StartingLabels()}, "") }

func click(id uint8, x int) Change {
	return AddStroke(segment.Stroke{Label: id, Radius: 0.5, Points: []image.Point{{x, 0}}})
}

func gray(values ...uint8) *image.Gray {
	return &image.Gray{Pix: values, Stride: len(values), Rect: image.Rect(0, 0, len(values), 1)}
}

// describe spells out all that a version holds, behind its pointers too.
func describe(p *project.Project) string {
	m := p.Marks
	return fmt.Sprint(p.Labels, p.Settings, m.Box, m.Object, m.Strokes, m.Base, m.Scribbles, m.Snap)
}

func TestHistoryAgainstAListOfCopies(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := newDocument()
		copies, at := []string{describe(d.Current())}, 0
		change := func(t *rapid.T) Change {
			id := rapid.Uint8Range(0, 3).Draw(t, "label")
			return rapid.SampledFrom([]Change{
				click(id, 1), AddStroke(segment.Stroke{Erase: true}), NewBox(image.Rect(0, 0, 2, 1), id), RemoveBox(), ClearMarks(),
				LoadMask(gray(0, 1, 2), StartingLabels()), LoadScribbles(gray(1, 2, 3), nil), SetSnap(id > 1),
				SetLabel(label.Label{ID: id, Hidden: true}), DeleteLabel(id), NoChange(),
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
	})
}

func TestDeletingALabelUncoversNothing(t *testing.T) {
	d := newDocument()
	for _, c := range []Change{LoadMask(gray(2, 1, 0), nil), LoadScribbles(gray(0, 3, 2), nil), click(1, 0), click(2, 0), DeleteLabel(2)} {
		d.Commit(c)
	}
	m := d.Current().Marks
	if painted := m.Paint(m.Base.Rect).Pix; !slices.Equal(painted, []uint8{0, 0, 2}) || !slices.Equal(m.Base.Pix, []uint8{0, 1, 0}) {
		t.Errorf("marks are %v over the mask %v", painted, m.Base.Pix)
	}
}

func TestALoadedMaskHasRoomForMoreLabels(t *testing.T) {
	d := newDocument()
	d.Commit(LoadMask(gray(0), nil))
	for l, ok := FreeLabel(d.Current()); ok; l, ok = FreeLabel(d.Current()) {
		d.Commit(SetLabel(l))
	}
	if n := len(d.Current().Labels); n != 255 {
		t.Errorf("got %d labels, want 255", n)
	}
}

func TestFreeLabelFillsGaps(t *testing.T) {
	if l, ok := FreeLabel(&project.Project{Labels: label.Set{{ID: 0}, {ID: 1}, {ID: 3}}}); !ok || l.ID != 2 {
		t.Errorf("got %v, %v", l, ok)
	}
}
