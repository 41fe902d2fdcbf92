package document

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
)

// each returns a change that edits every one of the objects that exists, and is not locked.
func each(name string, ids []int, edit func(*project.Project, *project.Object)) Change {
	return evenLocked(name, ids, func(p *project.Project, o *project.Object) {
		if !o.Locked {
			edit(p, o)
		}
	})
}

func evenLocked(name string, ids []int, edit func(*project.Project, *project.Object)) Change {
	c := Change{Name: name, Apply: func(p *project.Project) {
		chosen := setOf(ids)
		for i, o := range p.Objects {
			if chosen[o.ID] {
				edit(p, p.Edit(i))
			}
		}
	}}
	if len(ids) == 1 {
		c.Object = ids[0]
	}
	return c
}

func setOf(ids []int) map[int]bool {
	set := make(map[int]bool, len(ids))
	for _, id := range ids {
		set[id] = true
	}
	return set
}

// NewObject adds an object that has no marks yet. The change that gives it some follows with Then.
func NewObject(id, class int) Change {
	return Change{"the new object", id, func(p *project.Project) {
		p.Objects = append(p.Objects, &project.Object{ID: id, Class: class})
	}}
}

// SetBox has an object cut anew from a box. It loses the pixels that it was
// given, and the marks for it that lie outside.
func SetBox(id int, box image.Rectangle) Change {
	return each("the box", []int{id}, func(p *project.Project, o *project.Object) {
		if box != o.Frame() {
			spare(p, o, rle.Mask{})
			forgetClaim(p, o)
			o.Box, o.Lasso, o.Painted, o.For = box, nil, o.Painted.Clip(box), o.For.Clip(box)
			o.Strokes, o.Size, o.Avoid = forOnlyWithin(o.Strokes, box), 0, rle.Mask{}
			solveAgain(p, o)
		}
	})
}

// SetLasso has a new object cut from within a polygon.
func SetLasso(id int, lasso []image.Point) Change {
	var box image.Rectangle
	for _, p := range lasso {
		box = box.Union(image.Rectangle{p, p.Add(image.Pt(1, 1))})
	}
	return each("the lasso", []int{id}, func(p *project.Project, o *project.Object) {
		o.Box, o.Lasso, o.Due = box.Intersect(p.Bounds()), lasso, true
	})
}

// spare notes the pixels that the neighbours of an object have before it is edited, but for those that the edit marks.
// A new box has no such regard: the cut between neighbours divides what two boxes claim.
func spare(p *project.Project, o *project.Object, marked rle.Mask) {
	if o.Shared || o.Mask.Empty() && marked.Empty() {
		return
	}
	reach := p.Bounds()
	if !o.Box.Empty() {
		reach = segment.SnapWindow(o.Frame().Union(marked.Bounds()))
	} else if len(p.Objects) > manyObjects {
		reach = o.Frame().Union(marked.Bounds()).Inset(-(p.Size.X + p.Size.Y) / 16)
	}
	o.Spared = held(p, o, reach).Subtract(o.Mask).Subtract(marked)
	for i, other := range p.Objects {
		if other.ID != o.ID && !other.Spared.Empty() && !other.Spared.Intersect(other.Mask).Empty() {
			p.Edit(i).Spared = other.Spared.Subtract(other.Mask)
		}
	}
}

// manyObjects are so many that one of them is small, and is not expected far from its marks.
const manyObjects = 50

// forgetClaim leaves the mask to be shown until the next solve ends.
func forgetClaim(p *project.Project, o *project.Object) {
	unsettle(p, o.Reach())
	o.Shared, o.Given, o.Snap, o.Base, o.Claim, o.Due = o.SharesCut(), false, false, rle.Mask{}, rle.Mask{}, true
}

func unsettle(p *project.Project, area image.Rectangle) { p.Unsettled = p.Unsettled.Union(area) }

// CutAgain asks for a new solve of objects. One whose pixels were given is cut
// from the box around them.
func CutAgain(ids ...int) Change {
	return each("cutting again", ids, func(p *project.Project, o *project.Object) {
		if spare(p, o, rle.Mask{}); o.Given {
			o.Box, o.Lasso = o.Frame(), nil
			forgetClaim(p, o)
		}
		solveAgain(p, o)
	})
}

// solveAgain makes an object due, if it has marks that a solve reads, and so those that share its cut.
func solveAgain(p *project.Project, o *project.Object) {
	if o.Due = o.Due || o.IsCut(); o.SharesCut() {
		o.Due = true
		solveSharedAgain(p)
	}
}

// SetSettings replaces the solver's settings. Of the finished masks, only those
// of the given objects follow them.
func SetSettings(s project.Settings, ids ...int) Change {
	set := Change{Apply: func(p *project.Project) { p.Settings = s }}
	return set.Then(each("the setting", ids, solveAgain))
}

// SetSize chooses among the things under an object's one click.
func SetSize(id, size int) Change {
	return each("the choice", []int{id}, func(p *project.Project, o *project.Object) {
		o.Size = size
		spare(p, o, rle.Mask{})
		solveAgain(p, o)
	})
}

// SetClass moves objects to another class.
func SetClass(class int, ids ...int) Change {
	return each("the change of class", ids, func(p *project.Project, o *project.Object) {
		if o.Class != class {
			o.Class = class
			p.ForgetLook(o)
		}
	})
}

// SetHidden hides or shows objects. Hidden ones are still solved and exported.
func SetHidden(hidden bool, ids ...int) Change {
	c := evenLocked("hiding or showing", ids, func(_ *project.Project, o *project.Object) { o.Hidden = hidden })
	c.Object = 0
	return c
}

// SetChecked takes objects out of the review by doubt, or puts them back.
func SetChecked(checked bool, ids ...int) Change {
	return evenLocked("the check", ids, func(_ *project.Project, o *project.Object) { o.Checked = checked })
}

// Delete removes objects with their marks.
func Delete(ids ...int) Change {
	c := each("deleting", ids, func(p *project.Project, o *project.Object) {
		unsettle(p, o.Reach())
		p.ForgetLook(o)
		solveAgain(p, o)
	})
	return c.Then(Change{c.Name, c.Object, func(p *project.Project) { remove(p, ids) }})
}

func remove(p *project.Project, ids []int) {
	gone := setOf(ids)
	p.Objects = slices.DeleteFunc(p.Objects, func(o *project.Object) bool { return gone[o.ID] && !o.Locked })
}

// Merge gives the first object the pixels of all, and removes the others. The
// pixels then stand as they are, like imported ones.
func Merge(ids ...int) Change {
	return Change{"merging", ids[0], func(p *project.Project) {
		if first := p.Object(ids[0]); first == nil || first.Locked {
			return
		}
		var all rle.Mask
		each("", ids, func(p *project.Project, o *project.Object) {
			all = all.Union(o.Mask)
			p.ForgetLook(o)
		}).Apply(p)
		remove(p, ids[1:])
		if i := p.Index(ids[0]); i >= 0 {
			o := p.Objects[i]
			p.Objects[i] = &project.Object{ID: o.ID, Class: o.Class, Source: o.Source, Crowd: o.Crowd, Shared: p.Sequence != nil, Attributes: o.Attributes}
			p.Objects[i].Give(all)
			concede(p, all)
		}
	}}
}

// concede makes final what neighbours have lost to pixels that are now given, and
// so take no part when they next settle.
func concede(p *project.Project, given rle.Mask) {
	for i, o := range p.Objects {
		if o.Given || o.Shared {
			continue
		}
		if lost := o.Claim.Intersect(given).Subtract(o.Mask); !lost.Empty() {
			p.Edit(i).Claim = o.Claim.Subtract(lost)
		}
	}
}

// Replace removes every object and mark, and puts objects of the project's classes in their place.
func Replace(name string, objects []*project.Object, ignore rle.Mask) Change {
	return Change{Name: name, Apply: func(p *project.Project) {
		p.Background, p.Labels = project.Marks{}, slices.DeleteFunc(p.Labels, func(l label.Label) bool { return l.ID != 0 })
		p.Objects, p.Ignore, p.Soft, p.Unsettled = slices.Clone(objects), ignore, rle.Mask{}, image.Rectangle{}
		p.Rejected, p.Undecided, p.Guessed = rle.Mask{}, rle.Mask{}, false
	}}
}

// Clear removes every object and mark, and keeps the classes.
func Clear() Change { return Replace("clearing the picture", nil, rle.Mask{}) }

// SetEmpty says whether a picture with no object is finished as it is.
func SetEmpty(empty bool) Change {
	return Change{Name: "marking the picture as empty", Apply: func(p *project.Project) { p.Empty = empty }}
}
