package segment

import (
	"image"

	"github.com/kerf-cut/kerf/segment/internal/superpixel"
)

// Evidence is what one source says for each label: one unary term of the cut.
type Evidence struct {
	// Name is a few words for a person to read, such as "colour".
	Name string

	k       int
	windows []scoredWindow
}

type scoredWindow struct {
	graph  *superpixel.Graph
	scores func() []float32 // by region and column
}

// At returns the log-odds at a pixel, by the columns of [Stage.Labels]. Only
// their differences count. It is nil outside the window that was solved, and
// must not be changed.
func (e Evidence) At(x, y int) []float32 {
	for _, w := range e.windows {
		if window := w.graph.Window; image.Pt(x, y).In(window) {
			return w.scores()[int(w.graph.At(x-window.Min.X, y-window.Min.Y, 0))*e.k:][:e.k:e.k]
		}
	}
	return nil
}
