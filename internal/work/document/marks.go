package document

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/segment"
)

// HasWork reports whether p holds anything that a user would not want to lose.
func HasWork(p *project.Project) bool {
	m := p.Marks
	return len(p.Objects) > 0 || m.Box != nil || m.Base != nil || m.Scribbles != nil || len(m.Strokes) > 0 || !p.Soft.Empty()
}

// AddStroke lays s over an object's other marks, exact pixels too. A stroke of
// label 0 is against the object, and any other is for it.
func AddStroke(id int, s segment.Stroke) Change {
	return each("the stroke", []int{id}, func(p *project.Project, o *project.Object) {
		o.Hidden = false
		if o.IsShared() {
			s := s
			s.Label = min(s.Label, 1) * o.Label
			addShared(p, s)
			liftExact(p, o, s)
			return
		}
		if o.Base.Empty() && len(o.Strokes) == 0 && (o.Given || o.Box == image.Rectangle{}) && !o.Mask.Empty() {
			// Its pixels came from no solve, so they are what the strokes correct.
			o.Given, o.Base, o.Claim, o.Painted, o.Erased = true, o.Mask, o.Mask, annotation.Region{}, annotation.Region{}
			concede(p, o.Mask)
		}
		liftExact(p, o, s)
		o.Strokes, o.Due = append(slices.Clip(o.Strokes), s), true
	})
}

func liftExact(p *project.Project, o *project.Object, s segment.Stroke) {
	if !o.Painted.Empty() || !o.Erased.Empty() {
		under := Covered(s, p.Bounds())
		o.Painted, o.Erased = o.Painted.Subtract(under), o.Erased.Subtract(under)
	}
}

// EraseStrokes takes away what s covers of an object's strokes or, if id is 0
// or the object is shared, of the shared ones.
func EraseStrokes(id int, s segment.Stroke) Change {
	s.Label, s.Erase = 0, true
	covers := func(m segment.Marks, within image.Rectangle) bool {
		before := m.Paint(Reach(s).Intersect(within))
		m.Strokes = append(slices.Clip(m.Strokes), s)
		return !slices.Equal(before.Pix, m.Paint(before.Rect).Pix)
	}
	return Change{"erasing strokes", id, func(p *project.Project) {
		if i := p.Index(id); i < 0 || p.Objects[i].IsShared() {
			if covers(p.Marks, p.Bounds()) {
				addShared(p, s)
			}
		} else if covers(segment.Marks{Strokes: p.Objects[i].Strokes}, p.Bounds()) {
			o := p.Edit(i)
			o.Strokes, o.Due = append(slices.Clip(o.Strokes), s), true
		}
	}}
}

// Paint gives an object exactly these pixels more, with no solve.
func Paint(id int, pixels annotation.Region) Change {
	return each("painting", []int{id}, func(p *project.Project, o *project.Object) {
		o.Painted, o.Erased, o.Mask = o.Painted.Union(pixels), o.Erased.Subtract(pixels), o.Mask.Union(pixels)
		o.Hidden = false
		unsettle(p, pixels.Bounds())
	})
}

// Erase takes exactly these pixels from an object, with no solve.
func Erase(id int, pixels annotation.Region) Change {
	return each("erasing", []int{id}, func(p *project.Project, o *project.Object) {
		if !o.Due && o.Mask.Intersect(pixels).Empty() {
			return
		}
		o.Painted, o.Erased, o.Mask = o.Painted.Subtract(pixels), o.Erased.Union(pixels), o.Mask.Subtract(pixels)
		unsettle(p, pixels.Bounds())
	})
}

// SetSoft marks pixels as a soft edge for the cut-out, or takes the mark away.
func SetSoft(pixels annotation.Region, soft bool) Change {
	return Change{Name: "the soft edge", Apply: func(p *project.Project) {
		if soft {
			p.Soft = p.Soft.Union(pixels)
		} else {
			p.Soft = p.Soft.Subtract(pixels)
		}
	}}
}

// SetView chooses the page, channels and range of the picture.
func SetView(view imagefile.View) Change {
	return Change{Name: "the choice of channels", Apply: func(p *project.Project) { p.View = view }}
}

// Reach returns the bounds of the pixels that s covers.
func Reach(s segment.Stroke) image.Rectangle {
	var r image.Rectangle
	for _, p := range s.Points {
		r = r.Union(image.Rect(p.X, p.Y, p.X+1, p.Y+1))
	}
	return r.Inset(-int(s.Radius))
}

// Covered returns the pixels under s that lie within bounds.
func Covered(s segment.Stroke, bounds image.Rectangle) annotation.Region {
	s.Label, s.Erase = 254, false // which Paint makes 255
	return annotation.FromAlpha((*image.Alpha)(segment.Marks{Strokes: []segment.Stroke{s}}.Paint(Reach(s).Intersect(bounds))))
}

// forOnlyWithin drops the strokes for an object that leave box, which they would make grow again.
func forOnlyWithin(strokes []segment.Stroke, box image.Rectangle) []segment.Stroke {
	return slices.DeleteFunc(slices.Clone(strokes), func(s segment.Stroke) bool {
		return s.Label != 0 && slices.ContainsFunc(s.Points, func(p image.Point) bool { return !p.In(box) })
	})
}
