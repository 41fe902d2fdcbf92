package document

import (
	"image"
	"maps"
	"slices"

	"github.com/kerf-cut/kerf/internal/format/project"
)

// followEdit completes an edit of a sequence. A frame whose marks or masks it
// changed is a key frame from then on, and the objects listed are those that some
// key frame has.
func followEdit(before, p *project.Project) {
	for _, o := range p.Objects {
		p.ForgetLook(o) // or it would look otherwise in this frame than in the rest
	}
	if p.IsKey() || p.Sequence == before.Sequence && !p.SameWork(before) {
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
func MakeKey() Change { return Change{Name: "making the key frame", Apply: (*project.Project).MakeKey} }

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
