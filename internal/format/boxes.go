package format

import (
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
)

// FindBoxes has a set's rectangles read as boxes if it has nothing else: many tools store
// a box as its four corners. Beside other outlines, or plain boxes, a rectangle is a mask.
// It is for sets that are to be cut; a conversion keeps the rectangles as they are.
func FindBoxes(d *annotation.DataSet) {
	entries := slices.Clone(d.Entries)
	onlyRectangles := sync.OnceValue(func() bool {
		return !slices.ContainsFunc(entries, func(e annotation.Entry) bool {
			p, err := e.Read()
			return err == nil && slices.ContainsFunc(p.Objects, func(o annotation.Object) bool {
				return !o.Crowd && !o.Box.Empty() && o.Corners() == nil && Rectangle(&o) == nil
			})
		})
	})
	d.Amend(func(p *annotation.Picture) {
		for i := range p.Objects {
			if corners := Rectangle(&p.Objects[i]); corners != nil && onlyRectangles() {
				p.Objects[i].Origin.Corners = corners
			}
		}
	})
}

// Rectangle returns the corners of an object whose outline is one, unless Kerf cut it.
func Rectangle(o *annotation.Object) []outline.Point {
	if polygons := o.Vertices(); len(polygons) == 1 && o.Doubt == 0 {
		return outline.Rectangle(polygons[0])
	}
	return nil
}
