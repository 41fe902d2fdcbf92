package easel

import (
	"cmp"
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

// The polygonTool sets exactly the pixels inside corners that are clicked one by
// one, or traced by a drag.
type polygonTool struct{ crosshair }

// traceStep is how many Fyne units a drag goes from one corner to the next.
const traceStep = 10

var iconPolygon = control.PathIcon("polygon", "M9 2L22 7L19 21L11 16.4L2 19z M10 4.5L5 16.2L11.2 14.4L17.7 18.2L19.8 8.2z")

func (polygonTool) Traits() Traits {
	return Traits{Name: "Polygon", Key: fyne.KeyG, Icon: iconPolygon, Exact: true}
}

func (polygonTool) Advice(s Situation) string {
	switch {
	case s.Pending && s.Selected != nil:
		return "Enter or a click on the first corner adds it to " + s.selected() + ". A right click cuts it out."
	case s.Pending:
		return "Enter or a click on the first corner closes it. Backspace takes a corner back."
	case s.Selected != nil:
		return "Click the corners of a piece to add to " + s.selected() + " or to cut out. Escape begins a new object."
	}
	return "Click the corners of a new " + s.class() + "."
}

func (polygonTool) begin(e *Easel, g *gesture) action {
	corners := e.polygon.corners
	near := func(corner image.Point, reach float32) bool { return apart(e.View.Position(corner), g.start) <= reach }
	closes := len(corners) > 2 && (g.button == desktop.MouseButtonSecondary || near(corners[0], gripReach) ||
		corners[len(corners)-1] == e.View.cornerAt(g.start))
	return &cornering{e, closes}
}

type cornering struct {
	easel  *Easel
	closes bool
}

func (c *cornering) move(g *gesture, step fyne.Delta) {
	view, p := &c.easel.View, &c.easel.polygon
	corner, n := view.cornerAt(g.last), len(p.corners)
	if c.closes || g.button == desktop.MouseButtonSecondary || n > 0 && (p.corners[n-1] == corner ||
		!step.IsZero() && apart(view.Position(p.corners[n-1]), g.last) < traceStep) {
		return
	}
	p.corners = append(p.corners, corner)
}

func (c *cornering) change(g *gesture) (document.Change, bool) {
	if !c.closes || !g.released {
		return document.Change{}, false
	}
	return c.easel.closePolygon(g.options.Against), true
}

// closePolygon leaves a new object unselected, so that the next polygon is another.
func (e *Easel) closePolygon(against bool) document.Change {
	pixels, s := e.polygon.inside(e.View.bounds()), e.subject
	first, drawn := e.polygon.corners[0], project.Outline{Polygons: [][]outline.Point{nil}}
	for _, c := range e.polygon.corners {
		drawn.Polygons[0] = append(drawn.Polygons[0], outline.Point{X: float64(min(max(c.X, 0), e.View.Picture.X)), Y: float64(min(max(c.Y, 0), e.View.Picture.Y))})
	}
	e.polygon.corners = nil
	switch {
	case pixels.Empty():
	case against:
		if o := cmp.Or(s.Selected, s.objectAt(first), s.objectAt(middleOf(pixels))); o != nil {
			return document.Erase(o.ID, pixels)
		}
	case s.Selected != nil:
		return document.Paint(s.Selected.ID, pixels)
	default:
		id := s.Project.NextID()
		c := document.NewObject(id, e.options.Class).Then(document.Paint(id, pixels)).Then(document.Change{Apply: func(p *project.Project) { p.Object(id).Outline = drawn }})
		c.Name, c.Object = "the polygon", 0
		return c
	}
	return document.NoChange()
}

// Pending reports whether a polygon has been begun.
func (e *Easel) Pending() bool {
	return len(e.polygon.corners) > 0 && (e.gesture == nil || e.options.Tool == polygonTool{})
}

// Answer gives a key to the polygon that has been begun, and reports whether it took it.
func (e *Easel) Answer(key fyne.KeyName) bool {
	change := document.NoChange()
	switch p := &e.polygon; {
	case !e.Pending() || e.gesture != nil:
		return false
	case key == fyne.KeyEscape:
		p.corners = nil
	case key == fyne.KeyBackspace || key == fyne.KeyDelete:
		p.corners = p.corners[:len(p.corners)-1]
	case key == fyne.KeyReturn || key == fyne.KeyEnter:
		change = e.closePolygon(e.options.Against)
	default:
		return false
	}
	e.OnCommit(change)
	return true
}

// A polygon is the corners so far, and the lines that show them.
type polygon struct {
	corners []image.Point // between pixels
	lines   fyne.Container
	first   canvas.Circle
}

func (p *polygon) inside(bounds image.Rectangle) rle.Mask {
	var around image.Rectangle
	for _, c := range p.corners {
		around = around.Union(image.Rectangle{c, c}.Inset(-1))
	}
	around = around.Intersect(bounds)
	var points []outline.Point
	for _, c := range p.corners {
		points = append(points, outline.Point{X: float64(c.X - around.Min.X), Y: float64(c.Y - around.Min.Y)})
	}
	mask := image.NewGray(image.Rectangle{Max: around.Size()})
	outline.Fill(mask, points, 255)
	return rle.FromAlpha(&image.Alpha{Pix: mask.Pix, Stride: mask.Stride, Rect: around})
}

// place draws each side twice, light on dark, and the last one to the pointer.
func (p *polygon) place(v *Viewport, pointer fyne.Position) {
	n := len(p.corners)
	if control.SetVisible(&p.first, n > 0); n == 0 && len(p.lines.Objects) == 0 {
		return
	}
	p.lines.Objects = p.lines.Objects[:min(len(p.lines.Objects), 2*n)]
	for len(p.lines.Objects) < 2*n {
		p.lines.Objects = append(p.lines.Objects, &canvas.Line{StrokeColor: inkShadow, StrokeWidth: 3}, &canvas.Line{StrokeColor: color.White, StrokeWidth: 1.2})
	}
	for i, o := range p.lines.Objects {
		line := o.(*canvas.Line)
		if line.Position1, line.Position2 = v.Position(p.corners[i/2]), pointer; i/2+1 < n {
			line.Position2 = v.Position(p.corners[i/2+1])
		}
	}
	if n > 0 {
		at := v.Position(p.corners[0])
		control.Place(&p.first, at.X-handleSize/2.0, at.Y-handleSize/2.0, handleSize, handleSize)
	}
	p.lines.Refresh()
}
