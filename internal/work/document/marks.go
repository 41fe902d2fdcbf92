package document

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
)

// HasWork reports whether p holds anything that a user would not want to lose.
func HasWork(p *project.Project) bool {
	return len(p.Objects) > 0 || p.Empty || p.Background.HasMarks() || !p.Soft.Empty()
}

// AddStroke lays s over an object's other marks, exact pixels too. A stroke of
// label 0 is against the object, and any other is for it.
func AddStroke(id int, s segment.Stroke) Change {
	return each("the stroke", []int{id}, func(p *project.Project, o *project.Object) {
		if !o.Shared && !o.IsCut() && !o.Mask.Empty() {
			// Its pixels came from no solve, so they are what the strokes correct.
			o.Give(o.Mask)
			o.Painted, o.Erased = rle.Mask{}, rle.Mask{}
			concede(p, o.Mask)
		}
		if !o.Painted.Empty() || !o.Erased.Empty() {
			under := Covered(s, p.Bounds())
			o.Painted, o.Erased = o.Painted.Subtract(under), o.Erased.Subtract(under)
		}
		if !o.Shared && !o.Given && !o.HasMarks() {
			o.Avoid = neighbours(p, o, s)
		}
		if s.Label == 0 {
			spare(p, o, rle.Mask{})
		} else {
			spare(p, o, Covered(s, p.Bounds()))
		}
		o.Hidden, o.Due = false, true
		if s.Label == 0 && o.SharesCut() {
			AddBackground(s).Apply(p)
			return
		}
		if o.Strokes = append(slices.Clip(o.Strokes), s); o.Shared && s.Label != 0 {
			eraseShared(p, s, func(other *project.Object) bool { return other.Shared && other != o })
		}
		solveAgain(p, o)
	})
}

// neighbours returns the pixels that others have round an object and its first stroke. A neighbour under the
// stroke is none to keep off, and neither is what the object claims.
func neighbours(p *project.Project, o *project.Object, s segment.Stroke) rle.Mask {
	near, under := segment.SnapWindow(o.Frame().Union(s.Bounds())), Covered(s, p.Bounds())
	if o.Frame().Empty() {
		near = near.Inset(-(p.Size.X + p.Size.Y) / 8)
	}
	var masks []rle.Mask
	for _, other := range p.Objects {
		if other != o && !other.Shared && !other.Crowd && other.Mask.Bounds().Overlaps(near) && (s.Label == 0 || other.Mask.Intersect(under).Empty()) {
			masks = append(masks, other.Mask.Clip(near))
		}
	}
	return rle.Mask{}.Union(masks...).Subtract(o.Mask)
}

// EraseStrokes takes away what s covers of an object's marks or, if id is 0
// or the object is shared, of all the shared ones.
func EraseStrokes(id int, s segment.Stroke) Change {
	return Change{"erasing strokes", id, func(p *project.Project) {
		if i := p.Index(id); i < 0 || p.Objects[i].Shared {
			eraseShared(p, s, isShared)
		} else if o := p.Edit(i); !o.Locked && erase(&o.Marks, s, p.Bounds()) {
			o.Due = true
		}
	}}
}

// erase takes what s covers from marks, and reports whether that was any.
func erase(marks *project.Marks, s segment.Stroke, bounds image.Rectangle) bool {
	if !marks.HasMarks() {
		return false
	}
	under := Covered(s, bounds)
	stroked := rle.Mask{}.Union(rle.Split(segment.Marks{Strokes: marks.Strokes}.Paint(under.Bounds()))[:]...).Intersect(under)
	if s.Label, s.Erase = 0, true; !stroked.Empty() {
		marks.Strokes = append(slices.Clip(marks.Strokes), s)
	}
	before := marks.For.Area() + marks.Against.Area()
	marks.For, marks.Against = marks.For.Subtract(under), marks.Against.Subtract(under)
	return !stroked.Empty() || marks.For.Area()+marks.Against.Area() < before
}

// Paint gives an object exactly these pixels more, with no solve.
func Paint(id int, pixels rle.Mask) Change {
	return each("painting", []int{id}, func(p *project.Project, o *project.Object) {
		o.Painted, o.Erased, o.Mask = o.Painted.Union(pixels), o.Erased.Subtract(pixels), o.Mask.Union(pixels)
		o.Hidden, p.Soft = false, p.Soft.Subtract(pixels)
		unsettle(p, pixels.Bounds())
	})
}

// Erase takes exactly these pixels from an object, with no solve.
func Erase(id int, pixels rle.Mask) Change {
	return each("erasing", []int{id}, func(p *project.Project, o *project.Object) {
		if p.Soft = p.Soft.Subtract(pixels); !o.Due && o.Mask.Intersect(pixels).Empty() {
			return
		}
		o.Painted, o.Erased, o.Mask = o.Painted.Subtract(pixels), o.Erased.Union(pixels), o.Mask.Subtract(pixels)
		unsettle(p, pixels.Bounds())
	})
}

// SetSoft marks pixels as a soft edge for the cut-out, or takes the mark away.
func SetSoft(pixels rle.Mask, soft bool) Change {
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

// Covered returns the pixels under s that lie within bounds.
func Covered(s segment.Stroke, bounds image.Rectangle) rle.Mask {
	s.Label, s.Erase = 254, false // which Paint makes 255
	return rle.FromAlpha((*image.Alpha)(segment.Marks{Strokes: []segment.Stroke{s}}.Paint(s.Bounds().Intersect(bounds))))
}

// forOnlyWithin drops the strokes for an object that leave box, which they would make grow again.
func forOnlyWithin(strokes []segment.Stroke, box image.Rectangle) []segment.Stroke {
	return slices.DeleteFunc(slices.Clone(strokes), func(s segment.Stroke) bool {
		return s.Label != 0 && slices.ContainsFunc(s.Points, func(p image.Point) bool { return !p.In(box) })
	})
}
