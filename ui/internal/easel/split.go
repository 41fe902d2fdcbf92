package easel

import (
	"image"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

// The splitTool divides objects along a line.
type splitTool struct{ crosshair }

var iconSplit = control.PathIcon("split", "M3 4H12.5L8.5 20H3z M15.5 4H21V20H11.5z")

func (splitTool) Traits() Traits {
	return Traits{Name: "Split", Key: fyne.KeyF9, Icon: iconSplit, Exact: true}
}

func (splitTool) Advice(Situation) string {
	return "Draw a line right across an object to make two of it."
}

// It splits the selected object if the line meets that, and otherwise all that it meets.
func (splitTool) begin(e *Easel, g *gesture) action {
	return &tracing{cornering{easel: e}, func(points []image.Point) (document.Change, bool) {
		line := document.Covered(segment.Stroke{Radius: 1, Points: points}, e.View.bounds())
		var met []int
		for _, o := range g.subject.Project.Objects {
			if o.Hidden || o.Mask.Intersect(line).Empty() {
				continue
			} else if met = append(met, o.ID); o == g.subject.Selected {
				return document.SplitAlong(line, o.ID), true
			}
		}
		return document.SplitAlong(line, met...), true
	}}
}
