package easel

import (
	"fmt"
	"image"
	"math"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
)

// partReach is how far from an object with no box a click still adds to it, as a share of the root of its area.
const partReach = 0.15

// A Click is what the Box tool's click at some pixel does.
type Click struct {
	At   image.Point
	Hint string // in a few words; "" if it does nothing
	// Change has no Apply if the click only selects. Cuts says that it gives its Object a new mask.
	Change document.Change
	Cuts   bool
	// Selects is the object that it selects, or 0.
	Selects int
}

// adds reports whether a plain click at a pixel is meant for the selected object.
func (s Subject) adds(pixel image.Point) bool {
	o := s.Selected
	switch {
	case o == nil || o.Locked:
		return false
	case !o.Box.Empty() && !o.Given || o.SharesCut() || s.Project.Lacks(o):
		return s.isAround(pixel)
	}
	reach := int(partReach * math.Sqrt(float64(o.Mask.Area())))
	return !o.Mask.Intersect(rle.FromRect(image.Rectangle{pixel, pixel.Add(image.Pt(1, 1))}).Grow(reach)).Empty()
}

// clickAt returns what a click would do, with some keys down.
func (e *Easel) clickAt(s Subject, pixel image.Point, modifier fyne.KeyModifier) Click {
	c, dab, under := Click{At: pixel}, segment.Click(pixel, 1), s.objectAt(pixel)
	if s.Project == nil || !pixel.In(e.View.bounds()) {
		return c
	} else if e.Suggested != nil && modifier == 0 {
		if acceptance, ok := e.Suggested(pixel, true); ok {
			return Click{At: pixel, Hint: "Accept", Change: acceptance}
		}
	}
	// A crowd, or a larger object that the selected one lies on, does not hold a click within its box.
	behind := under != nil && s.adds(pixel) && (under == s.Selected || under.Crowd ||
		!s.Selected.Shared && under.Shared || !under.Shared && s.Selected.Frame().In(under.Frame()))
	forced := modifier&fyne.KeyModifierShortcutDefault != 0 && s.Selected != nil
	switch {
	case !forced && modifier&fyne.KeyModifierShift != 0 && under == nil:
	case !forced && under != nil && (!behind || under == s.Selected && !under.Mask.Empty() || modifier&fyne.KeyModifierShift != 0):
		if c.Selects = under.ID; under != s.Selected {
			c.Hint = "Select " + s.name(under)
		}
	case forced || s.adds(pixel):
		c.Hint, c.Change, c.Cuts = "Add to "+s.name(s.Selected), document.AddStroke(s.Selected.ID, dab), true
	default:
		id := s.Project.NextID()
		c.Hint = fmt.Sprint("New ", s.Project.Classes.Get(e.options.Class).Name)
		c.Change, c.Cuts = document.NewObject(id, e.options.Class).Then(document.AddStroke(id, dab)), true
	}
	return c
}

// Aim returns what a click at the pointer would do now, or the zero Click if the Box tool is not at rest over the picture.
func (e *Easel) Aim() Click {
	if pixel, ok := e.PointedPixel(); ok && e.gesture == nil && e.options.Tool == Box && !e.options.Against && e.boxes.gripAt(e.Pointer) == gripNone {
		return e.clickAt(e.subject, pixel, e.modifier)
	}
	return Click{}
}
