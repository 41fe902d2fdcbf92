package easel

import (
	"image"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
)

// A rig is an easel on a 100×100 picture, whose one object is selected.
type rig struct {
	*Easel
	doc      *document.Document
	locked   bool
	commits  int
	selected []int
}

var (
	from, to = image.Pt(20, 30), image.Pt(60, 70)
	box, own = image.Rect(10, 10, 70, 80), image.Rect(15, 15, 40, 40)
)

func newRig(t *testing.T, tool Tool, others ...*project.Object) *rig {
	test.NewTempApp(t)
	p := &project.Project{Size: image.Pt(100, 100), Classes: document.StartingClasses()}
	p.Objects = append([]*project.Object{{ID: 1, Class: 1, Box: box, Mask: rle.FromRect(own)}}, others...)
	r := &rig{Easel: New(), doc: document.New(p, ""), selected: []int{1}}
	r.CanEdit, r.OnLook, r.OnDraft = func() bool { return !r.locked }, func() {}, r.doc.Draft
	r.OnCommit = func(c document.Change) { r.doc.Commit(c); r.commits++ }
	r.OnSelect = func(ids ...int) { r.selected = ids }
	r.Resize(fyne.NewSize(424, 424))
	r.SetPicture(p.Size)
	r.Display(overlay.Scene{}, Subject{Project: p, Selected: p.Objects[0], Outline: func() project.Outline { return project.Outline{} }}, true, ToolOptions{Tool: tool, Class: 1, Diameter: 6})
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

func TestEveryToolKeepsTheRules(t *testing.T) {
	for _, tool := range Tools {
		traits := tool.Traits()
		t.Run(traits.Name, func(t *testing.T) {
			if traits.Name == "" || traits.Key == "" || traits.Icon == nil || tool.Advice(Situation{Subject: newRig(t, tool).subject}) == "" {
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
			if p := r.doc.Current(); len(p.Objects) > 1 || !p.Objects[0].Painted.Empty() || len(p.Objects[0].Strokes) > 0 && p.Objects[0].Strokes[0].Label != 0 {
				t.Error("a right drag adds something")
			}

			r = newRig(t, tool)
			target := r.at(to).Position
			if r.drag(desktop.MouseButtonTertiary, from, to); r.View.PixelAt(target) != from || r.commits != 0 {
				t.Error("a middle drag does not just pan")
			}
		})
	}
}

func TestWhatAClickWithTheBoxToolDoes(t *testing.T) {
	object := func(id int, r image.Rectangle) *project.Object {
		return &project.Object{ID: id, Class: 1, Mask: rle.FromRect(r)}
	}
	neighbour, table := object(2, image.Rect(55, 55, 90, 90)), object(3, image.Rect(0, 0, 100, 85))
	for name, c := range map[string]struct {
		at       image.Point
		other    *project.Object
		selected []int
		strokes  int
	}{
		"on the selected object":      {from, neighbour, []int{1}, 0},
		"on what it lacks":            {image.Pt(20, 60), neighbour, []int{1}, 1},
		"on a neighbour in its box":   {to, neighbour, []int{2}, 0},
		"far from it":                 {image.Pt(90, 5), neighbour, []int{1}, 0}, // it makes another
		"on what lies behind it":      {to, table, []int{1}, 1},
		"on that, but beyond its box": {image.Pt(90, 5), table, []int{3}, 0},
	} {
		r := newRig(t, Box, c.other)
		r.drag(desktop.MouseButtonPrimary, c.at, c.at)
		if strokes := r.doc.Current().Objects[0].Strokes; !slices.Equal(r.selected, c.selected) || len(strokes) != c.strokes {
			t.Errorf("%s: selected %v, with the strokes %v", name, r.selected, strokes)
		}
	}
}

func TestBrushAndEraserCoverWhatAStrokeWould(t *testing.T) {
	covered := document.Covered(segment.Stroke{Radius: 3, Points: []image.Point{from, to}}, box)
	mask := rle.FromRect(own)
	for tool, want := range map[Tool]rle.Mask{brushTool{}: mask.Union(covered), eraserTool{}: mask.Subtract(covered)} {
		r := newRig(t, tool)
		r.drag(desktop.MouseButtonPrimary, from, to)
		if o := r.doc.Current().Objects[0]; !o.Mask.Equal(want) || o.Due {
			t.Errorf("%s: %d pixels, want %d; due: %v", tool.Traits().Name, o.Mask.Area(), want.Area(), o.Due)
		}
	}
}

func TestTheCursorShowsWhatADragWouldGrip(t *testing.T) {
	r := newRig(t, Box)
	for p, want := range map[image.Point]desktop.Cursor{
		{10, 45}: desktop.HResizeCursor, {40, 80}: desktop.VResizeCursor, {15, 7}: desktop.PointerCursor, {10, 25}: desktop.CrosshairCursor,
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
		h := ToolOptions{Diameter: c.from}
		if h.GrowBrush(c.sign); h.Diameter != c.want {
			t.Errorf("%+v: got %v", c, h.Diameter)
		}
	}
}
