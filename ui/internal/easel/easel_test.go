package easel

import (
	"image"
	"reflect"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
)

// A rig is an easel on a 100×100 picture that has one stroke.
type rig struct {
	*Easel
	doc     *document.Document
	locked  bool
	commits int
}

var (
	from, to = image.Pt(20, 30), image.Pt(60, 70)
	old      = segment.Stroke{Label: 1, Radius: 2, Points: []image.Point{to}}
)

func newRig(t *testing.T, tool Tool) *rig {
	test.NewTempApp(t)
	p := &project.Project{Size: image.Pt(100, 100), Labels: document.StartingLabels()}
	p.Marks.Strokes = []segment.Stroke{old}
	r := &rig{Easel: New(), doc: document.New(p, "")}
	r.CanEdit, r.OnLook, r.OnDraft = func() bool { return !r.locked }, func() {}, r.doc.Draft
	r.OnCommit = func(c document.Change) { r.doc.Commit(c); r.commits++ }
	r.Resize(fyne.NewSize(424, 424))
	r.SetPicture(p.Size)
	r.Display(overlay.Scene{Labels: p.Labels}, nil, Hand{Tool: tool, Label: 1, Diameter: 6})
	return r
}

func (r *rig) at(p image.Point) fyne.PointEvent {
	return fyne.PointEvent{Position: r.View.Position(p).AddXY(1, 1)}
}

func (r *rig) drag(button desktop.MouseButton, from, to image.Point) {
	r.MouseDown(&desktop.MouseEvent{PointEvent: r.at(from), Button: button})
	r.Dragged(&fyne.DragEvent{PointEvent: r.at(to)})
	r.MouseUp(nil)
	r.DragEnd()
}

func (r *rig) wantStroke(t *testing.T, want segment.Stroke) {
	t.Helper()
	if got := r.doc.Current().Marks.Strokes; !reflect.DeepEqual(got, []segment.Stroke{old, want}) {
		t.Errorf("strokes are %+v, want the last to be %+v", got, want)
	}
}

func TestEveryToolKeepsTheRules(t *testing.T) {
	for _, tool := range Tools {
		traits := tool.Traits()
		t.Run(traits.Name, func(t *testing.T) {
			if traits.Name == "" || traits.Key == "" || traits.Icon == nil || tool.Advice(Situation{}) == "" {
				t.Errorf("a name, key, icon or advice is missing: %+v", traits)
			}
			r := newRig(t, tool)
			r.locked = true
			if r.drag(desktop.MouseButtonPrimary, from, to); r.commits != 0 || r.doc.Drafting() {
				t.Error("it edits marks that are locked")
			}

			r = newRig(t, tool)
			if r.drag(desktop.MouseButtonPrimary, from, to); r.commits > 1 || r.doc.Drafting() {
				t.Errorf("one drag gave %d commits; still drafting: %v", r.commits, r.doc.Drafting())
			}

			r = newRig(t, tool)
			r.drag(desktop.MouseButtonSecondary, from, to)
			r.wantStroke(t, segment.Stroke{Radius: 3, Points: []image.Point{from, to}})

			r = newRig(t, tool)
			target := r.at(to).Position
			if r.drag(desktop.MouseButtonTertiary, from, to); r.View.PixelAt(target) != from || r.commits != 0 {
				t.Error("a middle drag does not just pan")
			}
		})
	}
}

func TestBoxToolDrawsABoxOrADab(t *testing.T) {
	r := newRig(t, Box)
	r.drag(desktop.MouseButtonPrimary, to, from)
	if box := r.doc.Current().Marks.Box; box == nil || *box != (image.Rectangle{from, to}) {
		t.Errorf("the box is %v", box)
	}
	r.drag(desktop.MouseButtonPrimary, from, from)
	r.wantStroke(t, segment.Stroke{Label: 1, Radius: 3, Points: []image.Point{from}})
}

func TestBrushAndEraserMakeStrokes(t *testing.T) {
	for tool, want := range map[Tool]segment.Stroke{Brush: {Label: 1}, eraserTool{}: {Erase: true}} {
		r := newRig(t, tool)
		r.drag(desktop.MouseButtonPrimary, from, to)
		want.Radius, want.Points = 3, []image.Point{from, to}
		r.wantStroke(t, want)
	}
}

func TestTheCursorShowsWhatADragWouldGrip(t *testing.T) {
	r := newRig(t, Box)
	r.Display(r.Scene, &image.Rectangle{from, to}, r.hand)
	for p, want := range map[image.Point]desktop.Cursor{
		{20, 50}: desktop.HResizeCursor, {40, 70}: desktop.VResizeCursor, {40, 50}: desktop.PointerCursor, {90, 90}: desktop.CrosshairCursor,
	} {
		r.MouseMoved(&desktop.MouseEvent{PointEvent: r.at(p)})
		before := r.Cursor()
		r.MouseDown(&desktop.MouseEvent{PointEvent: r.at(p), Button: desktop.MouseButtonPrimary})
		if before != want || r.Cursor() != want {
			t.Errorf("at %v the cursor is %v, then %v; want %v", p, before, r.Cursor(), want)
		}
	}
}

func TestTheBrushGrowsWithinItsLimits(t *testing.T) {
	for _, c := range []struct{ from, sign, want float64 }{{1, 1, 2}, {1, -1, 1}, {100, 1, 125}, {100, -1, 80}, {1000, 1, MaxDiameter}} {
		h := Hand{Diameter: c.from}
		if h.GrowBrush(c.sign); h.Diameter != c.want {
			t.Errorf("%+v: got %v", c, h.Diameter)
		}
	}
}
