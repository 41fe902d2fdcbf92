package document

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
)

// each returns a change that edits every one of the objects that exists.
func each(name string, ids []int, edit func(*project.Project, *project.Object)) Change {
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
			forgetClaim(p, o)
			o.Box, o.Lasso, o.Painted, o.For = box, nil, o.Painted.Clip(box), o.For.Clip(box)
			o.Strokes = forOnlyWithin(o.Strokes, box)
			solveAgain(p, o)
		}
	})
}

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
		if o.Given {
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
	c := each("hiding or showing", ids, func(_ *project.Project, o *project.Object) { o.Hidden = hidden })
	c.Object = 0
	return c
}

// SetChecked takes objects out of the review by doubt, or puts them back.
func SetChecked(checked bool, ids ...int) Change {
	return each("the check", ids, func(_ *project.Project, o *project.Object) { o.Checked = checked })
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
	p.Objects = slices.DeleteFunc(p.Objects, func(o *project.Object) bool { return gone[o.ID] })
}

// Merge gives the first object the pixels of all, and removes the others. The
// pixels then stand as they are, like imported ones.
func Merge(ids ...int) Change {
	return Change{"merging", ids[0], func(p *project.Project) {
		var all rle.Mask
		each("", ids, func(p *project.Project, o *project.Object) {
			all = all.Union(o.Mask)
			p.ForgetLook(o)
		}).Apply(p)
		remove(p, ids[1:])
		if i := p.Index(ids[0]); i >= 0 {
			o := p.Objects[i]
			p.Objects[i] = &project.Object{ID: o.ID, Class: o.Class, Source: o.Source, Crowd: o.Crowd, Shared: p.Sequence != nil}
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
	}}
}

// Clear removes every object and mark, and keeps the classes.
func Clear() Change { return Replace("clearing the picture", nil, rle.Mask{}) }

// SetEmpty says whether a picture with no object is finished as it is.
func SetEmpty(empty bool) Change {
	return Change{Name: "marking the picture as empty", Apply: func(p *project.Project) { p.Empty = empty }}
}
