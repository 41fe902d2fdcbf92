package easel

import (
	"math"
	"slices"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

// mostVertices are shown at once. Zooming in shows the others.
const mostVertices = 1500

// The vertexTool moves, inserts and deletes the vertices of the selected object's outline.
type vertexTool struct{ crosshair }

var iconVertices = control.PathIcon("vertices", "M2 16h5v5H2z M9.5 2h5v5h-5z M17 13h5v5h-5z M4.6 15L9.2 7.4L10.6 8.2L6 15.6z M13.6 8.2L15 7.4L18.4 12L17 12.8z M8 17.6L16 15.4L16.3 17L8.3 19.2z")

func (vertexTool) Traits() Traits {
	return Traits{Name: "Points", Key: fyne.KeyF8, Icon: iconVertices, Exact: true}
}

func (vertexTool) Advice(s Situation) string {
	if s.Selected == nil {
		return "Click on an object to edit the points of its outline."
	}
	return "Drag a point, or the line between two to add one. A right click deletes a point."
}

// vertexPosition returns where a vertex is drawn. Under the rule Edges it is the centre of a pixel.
func (v *Viewport) vertexPosition(p outline.Point, rule outline.Rule) fyne.Position {
	return fyne.NewPos(float32((p.X+float64(rule)/2-v.x)*v.Scale), float32((p.Y+float64(rule)/2-v.y)*v.Scale))
}

func (v *Viewport) vertexAt(p fyne.Position, rule outline.Rule) outline.Point {
	x, y := v.toPicture(p)
	within := func(at float64, size int) float64 {
		return math.Round(100*min(max(at-float64(rule)/2, 0), float64(size-int(rule)))) / 100
	}
	return outline.Point{X: within(x, v.Picture.X), Y: within(y, v.Picture.Y)}
}

func (vertexTool) begin(e *Easel, g *gesture) action {
	d := &vertexDrag{easel: e, polygon: -1}
	if g.subject.Selected == nil {
		return d
	}
	d.outline = g.subject.Outline()
	at := e.View.vertexAt(g.start, d.outline.Rule)
	for _, d.inserts = range []bool{false, true} {
		least := gripReach * gripReach / (e.View.Scale * e.View.Scale)
		for n, polygon := range d.outline.Polygons {
			for i, a := range polygon {
				b := a
				if d.inserts {
					b = polygon[(i+len(polygon)-1)%len(polygon)]
				}
				if gap := outline.SquaredDistance(at, a, b); gap < least {
					least, d.polygon, d.vertex = gap, n, i
				}
			}
		}
		if d.polygon >= 0 {
			break
		}
	}
	return d
}

type vertexDrag struct {
	easel           *Easel
	outline         project.Outline
	polygon, vertex int // polygon is -1 if the pointer is on none
	inserts         bool
}

func (*vertexDrag) move(*gesture, fyne.Delta) {}

func (d *vertexDrag) change(g *gesture) (document.Change, bool) {
	if d.polygon < 0 {
		if under := g.subject.objectAt(d.easel.View.PixelAt(g.start)); under != nil && g.released {
			d.easel.OnSelect(under.ID)
		}
		return document.Change{}, false
	}
	polygons, at := slices.Clone(d.outline.Polygons), d.easel.View.vertexAt(g.last, d.outline.Rule)
	points := slices.Clone(polygons[d.polygon])
	switch {
	case g.options.Against && !d.inserts:
		points = slices.Delete(points, d.vertex, d.vertex+1)
	case g.options.Against || !d.inserts && g.last == g.start:
		return document.Change{}, false
	case d.inserts:
		points = slices.Insert(points, d.vertex, at)
	default:
		points[d.vertex] = at
	}
	if polygons[d.polygon] = points; len(points) < 3 {
		polygons = slices.Delete(polygons, d.polygon, d.polygon+1)
	}
	return document.SetOutline(g.subject.Selected.ID, project.Outline{Polygons: polygons, Rule: d.outline.Rule}), len(polygons) > 0
}
