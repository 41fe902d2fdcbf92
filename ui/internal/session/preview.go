package session

import (
	"context"
	"image"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/segment"
)

// A Preview is the mask that a click at the pointer would give. It solves the very change that the click would
// commit, one at a time, and always for the newest place of the pointer.
type Preview struct {
	// Object is as the click would leave it, or nil. It may lag behind the pointer.
	Object *project.Object

	s             *Session
	wanted, begun aim
	change        document.Change
	running       bool
}

type aim struct {
	version *project.Project // nil if there is nothing to show
	at      image.Point
	object  int
	choice  int // which of the things under a lone click
	model   *segment.Model
}

// Follow asks for the mask of a click, given its change.
func (v *Preview) Follow(at image.Point, change document.Change) {
	choice := v.wanted.choice
	if v.Object != nil && !v.Object.Mask.Contains(at) {
		choice = 0
	}
	v.wanted, v.change = aim{v.s.Doc.Committed(), at, change.Object, choice, v.s.Model.model}, change
	v.pursue()
}

// Clear reports whether there was a mask to take away.
func (v *Preview) Clear() bool {
	had := v.Object != nil
	v.Object, v.wanted, v.begun = nil, aim{}, aim{}
	return had
}

// HasChoices reports whether the click may mean a part or the whole.
func (v *Preview) HasChoices() bool { return v.Object != nil && isLoneClick(v.Object) }

// NextChoice shows the next of the things under the pointer.
func (v *Preview) NextChoice() {
	v.wanted.choice++
	v.pursue()
}

// Chosen returns the change of a click, for the one of the things under it that was shown.
func (v *Preview) Chosen(c document.Change) document.Change {
	if v.HasChoices() && v.Object.ID == c.Object && v.Object.Size != 0 {
		return document.Change{Name: c.Name, Object: c.Object, Apply: c.Then(document.SetSize(c.Object, v.Object.Size)).Apply}
	}
	return c
}

func (v *Preview) pursue() {
	a, change, picture := v.wanted, v.change, v.s.Picture.solvable
	if v.running || a == v.begun || a.version == nil || !a.version.Finished() {
		return
	}
	v.running, v.begun = true, a
	go func() {
		o := a.solve(picture, change)
		v.s.links.Post(func() {
			if v.running = false; v.wanted.version == a.version && v.wanted.object == a.object {
				v.Object = o
				v.s.links.OnProgress()
			}
			v.pursue()
		})
	}()
}

// solve returns nil after an error, which the click would meet again and report.
func (a aim) solve(picture *segment.Picture, change document.Change) *project.Object {
	ctx, p := context.Background(), a.version.Clone()
	change.Apply(p)
	if o := p.Object(a.object); a.choice > 0 && isLoneClick(o) {
		choices, err := choicesOf(ctx, picture, a.model, p.Settings, o)
		if err != nil {
			return nil
		}
		document.SetSize(o.ID, choices[a.choice%len(choices)].Size).Apply(p)
	}
	p, err := live.Finish(ctx, picture, live.NewCutter(picture, a.model), p)
	if err != nil {
		return nil
	}
	return p.Object(a.object)
}

// Gain returns the pixels that the click would add.
func (v *Preview) Gain() rle.Mask {
	if v.Object == nil || v.wanted.version != v.s.Doc.Current() {
		return rle.Mask{}
	} else if o := v.wanted.version.Object(v.Object.ID); o != nil {
		return v.Object.Mask.Subtract(o.Mask)
	}
	return v.Object.Mask
}
