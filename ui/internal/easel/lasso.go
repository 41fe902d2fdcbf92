package easel

import (
	"image"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

// The lassoTool cuts a new object out of a line that is drawn loosely round it.
type lassoTool struct{ crosshair }

var iconLasso = control.PathIcon("lasso", "M12 2.5C17.6 2.5 22 5.4 22 9.5C22 13.6 17.6 16.5 12 16.5C10.8 16.5 9.6 16.4 8.6 16.1C9.4 19 7.4 21.4 4.6 22L4.2 20.3C6.4 19.7 7.6 18 6.4 15.3"+
	"C3.7 14 2 12 2 9.5C2 5.4 6.4 2.5 12 2.5z M12 4.3C7.2 4.3 3.8 6.7 3.8 9.5C3.8 12.3 7.2 14.7 12 14.7C16.8 14.7 20.2 12.3 20.2 9.5C20.2 6.7 16.8 4.3 12 4.3z")

func (lassoTool) Traits() Traits { return Traits{Name: "Lasso", Key: fyne.KeyF7, Icon: iconLasso} }

func (lassoTool) Advice(s Situation) string {
	return "Draw loosely round the " + s.class() + ". A right drag marks what is too much."
}

func (lassoTool) begin(e *Easel, g *gesture) action {
	if g.options.Against {
		return Stroke.begin(e, g)
	}
	return &tracing{cornering{easel: e}, func(line []image.Point) (document.Change, bool) {
		id := g.subject.Project.NextID()
		return document.NewObject(id, g.options.Class).Then(document.SetLasso(id, line)), !(&polygon{corners: line}).inside(e.View.bounds()).Empty()
	}}
}

// tracing shows a line while it is drawn, and then makes a change of it.
type tracing struct {
	cornering
	use func(line []image.Point) (document.Change, bool)
}

func (t *tracing) change(g *gesture) (document.Change, bool) {
	if !g.released {
		return document.Change{}, false
	}
	line := append(t.easel.polygon.corners, t.easel.View.cornerAt(g.last))
	t.easel.polygon.corners = nil
	return t.use(line)
}
