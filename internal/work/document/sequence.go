package document

import (
	"image"
	"maps"
	"slices"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
)

// followEdit completes an edit of a sequence. A frame whose marks or masks it
// changed is a key frame from then on, and the objects listed are those that some
// key frame has.
func followEdit(before, p *project.Project) {
	for _, o := range p.Objects {
		p.ForgetLook(o) // or it would look otherwise in this frame than in the rest
	}
	madeKey := p.Sequence == before.Sequence && !p.IsKey() && !p.SameWork(before)
	if p.IsKey() || madeKey {
		p.MakeKey()
	}
	marked, anyWork := map[int]bool{}, false
	for _, k := range p.Sequence.Keys {
		anyWork = anyWork || HasWork(k.Work)
		for _, o := range k.Work.Objects {
			marked[o.ID] = true
		}
	}
	if !anyWork && len(p.Sequence.Keys)+len(p.Sequence.Propagated) > 0 {
		p.Sequence = &project.Sequence{Len: p.Sequence.Len}
	}
	var gone []int
	for _, o := range before.Objects {
		if !marked[o.ID] {
			gone = append(gone, o.ID)
		} else if p.Index(o.ID) < 0 {
			p.Objects = append(p.Objects, o.Absent())
		}
	}
	p.Objects = slices.DeleteFunc(p.Objects, func(o *project.Object) bool { return !marked[o.ID] })
	slices.SortStableFunc(p.Objects, func(a, b *project.Object) int { return a.ID - b.ID })
	unpropagate(p, gone)
	leaveUndecided(before, p, madeKey)
}

// leaveUndecided keeps an edit from ending an object by the way. Other key frames know nothing of a new object,
// and a new key frame knows nothing of those that it lacks, unless they were propagated to it and found absent.
func leaveUndecided(before, p *project.Project, madeKey bool) {
	c := before.Sequence.PropagatedTo(p.At)
	blind := madeKey && (c == nil || c.Basis != before.Sequence.Basis(p.At))
	for _, k := range p.Sequence.Keys {
		var ids []int
		for _, o := range p.Objects {
			if was := before.Object(o.ID); was == nil || slices.Contains(k.Undecided, o.ID) || k.Frame == p.At && blind && was.Mask.Empty() {
				ids = append(ids, o.ID)
			}
		}
		p.SetUndecided(k.Frame, ids)
	}
}

// markDecided has the key frame that is shown leave some objects undecided no longer.
func markDecided(p *project.Project, ids []int) {
	p.SetUndecided(p.At, slices.DeleteFunc(slices.Clone(p.Sequence.Key(p.At).Undecided), func(id int) bool { return slices.Contains(ids, id) }))
}

// Decide gives a key frame the masks that were found there of objects that it left undecided. They take
// nothing from its own objects, and one that lies mostly on those is absent.
func Decide(p *project.Project, frame int, masks map[int]rle.Mask) {
	shown, taken := p.At, rle.Mask{}
	p.Keep()
	p.Show(frame)
	for _, o := range p.Objects {
		taken = taken.Union(o.Mask)
	}
	for i, o := range p.Objects {
		if free := masks[o.ID].Subtract(taken); 2*free.Area() > masks[o.ID].Area() {
			o = p.Edit(i)
			o.Give(free)
			o.Shared = true
		}
	}
	p.MakeKey()
	markDecided(p, slices.Collect(maps.Keys(masks)))
	p.Show(shown)
}

// editPropagated gives p a Sequence whose list of propagated frames can be changed.
func editPropagated(p *project.Project) []*project.Propagated {
	s := *p.Sequence
	s.Propagated = make([]*project.Propagated, s.Len)
	copy(s.Propagated, p.Sequence.Propagated)
	p.Sequence = &s
	return s.Propagated
}

// unpropagate takes objects out of the propagated frames, which that puts out of date.
// Their IDs may be given out again.
func unpropagate(p *project.Project, ids []int) {
	if len(ids) == 0 || p.Sequence.Propagated == nil {
		return
	}
	gone, all := setOf(ids), editPropagated(p)
	for i, c := range all {
		if c != nil && slices.ContainsFunc(ids, func(id int) bool { return c.Masks[id] != "" }) {
			all[i] = &project.Propagated{Doubt: c.Doubt, Settings: c.Settings, Masks: maps.Clone(c.Masks)}
			maps.DeleteFunc(all[i].Masks, func(id int, _ string) bool { return gone[id] })
		}
	}
}

// SetPropagated gives frames the masks that were propagated to them, or with nil takes them away.
func SetPropagated(p *project.Project, frames map[int]*project.Propagated) {
	all := editPropagated(p)
	for i, c := range frames {
		all[i] = c
	}
	if _, ok := frames[p.At]; ok && !p.IsKey() {
		p.Show(p.At)
	}
}

// ClearPropagated removes the propagated masks of the frames from first to last.
func ClearPropagated(first, last int) Change {
	return Change{Name: "clearing the propagated masks", Apply: func(p *project.Project) {
		frames := map[int]*project.Propagated{}
		for i := first; i <= last; i++ {
			if p.Sequence.PropagatedTo(i) != nil {
				frames[i] = nil
			}
		}
		if len(frames) > 0 {
			SetPropagated(p, frames)
		}
	}}
}

// MakeKey has the masks of the frame shown stand as they are, and others follow them.
func MakeKey() Change {
	return Change{Name: "making the key frame", Apply: func(p *project.Project) {
		before := p.Clone()
		p.MakeKey()
		leaveUndecided(before, p, !before.IsKey())
	}}
}

// UnmakeKey drops the marks of the frame shown. Where its neighbours have propagated
// masks it gets them too, once they are redone.
func UnmakeKey() Change {
	return Change{Name: "unmaking the key frame", Apply: func(p *project.Project) {
		s := *p.Sequence
		s.Keys = slices.DeleteFunc(slices.Clone(s.Keys), func(k *project.Key) bool { return k.Frame == p.At })
		p.Sequence = &s
		if s.PropagatedTo(p.At) == nil && (s.PropagatedTo(max(p.At-1, 0)) != nil || s.PropagatedTo(min(p.At+1, s.Len-1)) != nil) {
			editPropagated(p)[p.At] = &project.Propagated{}
		}
		p.Show(p.At)
	}}
}

// End has objects be absent from the frame shown, which becomes a key frame. Of a picture it is [Delete].
func End(ids ...int) Change {
	c := Delete(ids...)
	return Change{c.Name, c.Object, func(p *project.Project) {
		if p.Sequence == nil {
			c.Apply(p)
			return
		}
		MakeKey().Apply(p)
		markDecided(p, ids)
		c.Apply(p)
	}}
}

// DeleteThroughout removes objects from every frame. Of a picture it is [Delete].
func DeleteThroughout(ids ...int) Change {
	c := Delete(ids...)
	return Change{c.Name, c.Object, func(p *project.Project) {
		if p.Sequence == nil {
			c.Apply(p)
			return
		}
		shown := p.At
		for _, k := range p.Sequence.Keys {
			frame := p.Showing(k.Frame)
			if c.Apply(frame); k.Frame != shown {
				stand(frame)
			}
			frame.Keep()
			p.Sequence = frame.Sequence
			p.Show(shown)
		}
		remove(p, ids)
	}}
}

// stand has the masks of a frame that is not shown stay as they are, since nothing would solve them.
func stand(p *project.Project) {
	p.Unsettled = image.Rectangle{}
	for i := range p.Objects {
		p.Edit(i).Due = false
	}
}
