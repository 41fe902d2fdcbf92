package project

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"reflect"
	"slices"

	"github.com/kerf-cut/kerf/internal/rle"
)

// A Sequence is the work on all frames of a video, a stack or a folder. Versions
// of a project share it, so it is replaced, never changed.
//
// The project's own objects and marks are those of the frame [Project.At], so
// that every tool works on a frame as on a picture. It lists the objects that are
// absent from that frame too, and so has the class of each for all frames.
type Sequence struct {
	Len        int
	Keys       []*Key        // in order
	Propagated []*Propagated // by frame, or nil if there is none; nil for a frame that is not done
}

// A Key is a frame whose masks are the user's.
type Key struct {
	Frame int
	// Work has only the objects, marks and regions. Its classes may be out of date.
	Work *Project
	// Undecided lists, in order, the objects that nobody has looked for here. Any other that it lacks is absent.
	Undecided []int
	digest    string // of its masks; empty until they are finished
}

// Propagated is the masks that were propagated to one frame.
type Propagated struct {
	Doubt float64 `json:"doubt"`
	// Basis is the [Sequence.Basis] that they were propagated from.
	Basis    string   `json:"basis"`
	Settings Settings `json:"settings,omitzero"`
	// Masks holds each object's runs as text, in a third of a Region's memory.
	Masks map[int]string `json:"masks,omitempty"`
}

// Mask returns the pixels of an object.
func (c *Propagated) Mask(id int) (mask rle.Mask) {
	_ = mask.UnmarshalText([]byte(c.Masks[id])) // checked when it was read
	return mask
}

func (s *Sequence) search(frame int) (int, bool) {
	return slices.BinarySearchFunc(s.Keys, frame, func(k *Key, frame int) int { return k.Frame - frame })
}

// Key returns nil unless frame is a key frame.
func (s *Sequence) Key(frame int) *Key {
	if i, ok := s.search(frame); ok {
		return s.Keys[i]
	}
	return nil
}

// PropagatedTo returns nil for a key frame, and for one that is not done.
func (s *Sequence) PropagatedTo(frame int) *Propagated {
	if s.Propagated == nil || s.Key(frame) != nil {
		return nil
	}
	return s.Propagated[frame]
}

// Around returns the nearest key frames before and after a frame. Either may be nil.
func (s *Sequence) Around(frame int) (before, after *Key) {
	i, isKey := s.search(frame)
	if i > 0 {
		before = s.Keys[i-1]
	}
	if isKey {
		i++
	}
	if i < len(s.Keys) {
		after = s.Keys[i]
	}
	return before, after
}

// Basis is a hash of all the work that a propagated frame depends on: the nearest key
// frame on each side. Masks that were propagated from another basis are out of date.
func (s *Sequence) Basis(frame int) string {
	before, after := s.Around(frame)
	return fmt.Sprintf("%.8x", sha256.Sum256([]byte(before.String()+" "+after.String())))
}

// String stands for a key frame's place and masks. k may be nil.
func (k *Key) String() string {
	if k == nil {
		return ""
	}
	return fmt.Sprint(k.Frame, ":", k.digest)
}

func newKey(frame int, work *Project) *Key {
	k := &Key{Frame: frame, Work: work}
	if work.Finished() {
		h := sha256.New()
		add := func(id int, r rle.Mask) {
			if text, _ := r.MarshalText(); !r.Empty() {
				fmt.Fprintf(h, "%d %s\n", id, text)
			}
		}
		add(0, work.Ignore)
		for _, o := range work.Objects {
			add(o.ID, o.Mask)
		}
		k.digest = fmt.Sprintf("%.16x", h.Sum(nil))
	}
	return k
}

// IsKey reports whether p shows a key frame of a sequence.
func (p *Project) IsKey() bool { return p.Sequence != nil && p.Sequence.Key(p.At) != nil }

// Propagated returns what was propagated to the frame that p shows, or nil.
func (p *Project) Propagated() *Propagated {
	if p.Sequence == nil {
		return nil
	}
	return p.Sequence.PropagatedTo(p.At)
}

// Lacks reports whether o is an object of a sequence that has no pixels in the frame shown.
func (p *Project) Lacks(o *Object) bool {
	return p.Sequence != nil && o != nil && o.Mask.Empty() && !o.Due && !o.SharesCut()
}

// Absent returns o as it is listed in a frame that it is not in.
func (o *Object) Absent() *Object { return &Object{ID: o.ID, Class: o.Class, Hidden: o.Hidden} }

// work returns what belongs to the frame shown, and to no other.
func (p *Project) work() *Project {
	w := &Project{Size: p.Size, Ignore: p.Ignore, Soft: p.Soft, Unsettled: p.Unsettled, Background: p.Background}
	for _, o := range p.Objects {
		if !reflect.DeepEqual(o, o.Absent()) {
			w.Objects = append(w.Objects, o)
		}
	}
	return w.Clone()
}

// SameWork reports whether p and q have the same marks and masks in the frames
// that they show, whatever the objects' classes and visibility.
func (p *Project) SameWork(q *Project) bool {
	plain := func(w *Project) *Project {
		for i := range w.Objects {
			o := w.Edit(i)
			o.Class, o.Hidden = 0, false
		}
		return w
	}
	return reflect.DeepEqual(plain(p.work()), plain(q.work()))
}

// MakeKey makes the frame shown a key frame, with the work that p has now.
func (p *Project) MakeKey() {
	slices.SortStableFunc(p.Objects, func(a, b *Object) int { return cmp.Compare(a.ID, b.ID) })

	s := *p.Sequence
	i, was := s.search(p.At)
	if was && p.SameWork(s.Keys[i].Work) {
		return
	}
	if s.Keys = slices.Clone(s.Keys); !was {
		s.Keys = slices.Insert(s.Keys, i, new(Key))
	}
	undecided := s.Keys[i].Undecided
	s.Keys[i] = newKey(p.At, p.work())
	p.Sequence = &s
	p.SetUndecided(p.At, undecided)
}

// SetUndecided has a key frame leave those of some objects undecided that it has no work on, and no others.
func (p *Project) SetUndecided(frame int, ids []int) {
	s := *p.Sequence
	i, _ := s.search(frame)
	k := *s.Keys[i]
	k.Undecided = slices.Compact(slices.Sorted(func(yield func(int) bool) {
		for _, id := range ids {
			if k.Work.Object(id) == nil && !yield(id) {
				return
			}
		}
	}))
	if !slices.Equal(k.Undecided, s.Keys[i].Undecided) {
		s.Keys = slices.Clone(s.Keys)
		s.Keys[i], p.Sequence = &k, &s
	}
}

// Keep brings the Sequence in line with the key frame that is shown, if one is.
func (p *Project) Keep() {
	if p.IsKey() {
		p.MakeKey()
	}
}

// Show puts a frame's work, as the Sequence has it, in place of p's own.
func (p *Project) Show(frame int) {
	work, propagated := &Project{}, p.Sequence.PropagatedTo(frame)
	if k := p.Sequence.Key(frame); k != nil {
		work = k.Work.Clone()
	}
	p.At, p.Ignore, p.Soft, p.Unsettled, p.Background = frame, work.Ignore, work.Soft, work.Unsettled, work.Background
	for i, listed := range p.Objects {
		o := listed.Absent()
		if marked := work.Object(o.ID); marked != nil {
			*o = *marked
			o.Class, o.Hidden = listed.Class, listed.Hidden
		} else if propagated != nil && propagated.Masks[o.ID] != "" {
			o.Give(propagated.Mask(o.ID))
			o.Shared = true
		}
		p.Objects[i] = o
	}
}

// Showing returns a clone of p that shows a frame.
func (p *Project) Showing(frame int) *Project {
	c := p.Clone()
	c.Keep()
	c.Show(frame)
	return c
}
