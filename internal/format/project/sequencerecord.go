package project

import (
	"errors"
	"fmt"
	"image"
	"reflect"

	"github.com/kerf-cut/kerf/internal/rle"
)

// MaxFrames limits a sequence. It is nine hours of video.
const MaxFrames = 1_000_000

type sequenceRecord struct {
	Frames     int                `json:"frames"`
	Shown      int                `json:"shown,omitzero"`
	Keys       []keyRecord        `json:"keys,omitempty"`
	Propagated []propagatedRecord `json:"propagated,omitempty"`
	Carried    []propagatedRecord `json:"carried,omitempty"` // their name in version 2
}

type keyRecord struct {
	Frame     int   `json:"frame"`
	Undecided []int `json:"undecided,omitempty"`
	workRecord
}

type propagatedRecord struct {
	Frame int `json:"frame"`
	Propagated
}

// newSequenceRecord also returns what stands at the top level: the list of the objects.
func newSequenceRecord(p *Project) (*sequenceRecord, *Project) {
	p = p.Showing(p.At)
	s := p.Sequence
	r := &sequenceRecord{Frames: s.Len, Shown: p.At}
	for _, k := range s.Keys {
		r.Keys = append(r.Keys, keyRecord{k.Frame, k.Undecided, newWorkRecord(p.Showing(k.Frame).work())})
	}
	for i := range s.Propagated {
		if c := s.PropagatedTo(i); c != nil {
			r.Propagated = append(r.Propagated, propagatedRecord{i, *c})
		}
	}
	list := &Project{Labels: p.Labels}
	for _, o := range p.Objects {
		o = o.Absent()
		o.Due = true // so that no mask is written
		list.Objects = append(list.Objects, o)
	}
	return r, list
}

func (d *document) checkSequence() error {
	s := d.Sequence
	switch {
	case s == nil:
		return nil
	case d.Version == 1:
		return errors.New(`"sequence" needs "version": 2`)
	case s.Frames < 1 || s.Frames > MaxFrames:
		return fmt.Errorf("a sequence has from 1 to %d frames, and not %d", MaxFrames, s.Frames)
	case s.Shown < 0 || s.Shown >= s.Frames:
		return fmt.Errorf("the frame shown, %d, is not among the %d frames, which count from 0", s.Shown, s.Frames)
	}
	list := workRecord{Labels: d.Labels}
	classOf := map[int]int{}
	for _, o := range d.Objects {
		list.Objects, classOf[o.ID] = append(list.Objects, objectRecord{ID: o.ID, Class: o.Class, Hidden: o.Hidden}), *o.Class
	}
	if len(d.Objects) == 0 {
		list.Objects = d.Objects // nil or empty
	}
	if !reflect.DeepEqual(list, d.workRecord) {
		return errors.New(`in a sequence, marks and masks belong under "keys", and "objects" has only "id", "class" and "hidden"`)
	}
	s.Propagated, s.Carried = append(s.Propagated, s.Carried...), nil
	taken := map[int]bool{}
	claim := func(frame int) error {
		if frame < 0 || frame >= s.Frames {
			return fmt.Errorf("it is not among the %d frames, which count from 0", s.Frames)
		} else if taken[frame] {
			return errors.New("it is listed twice")
		}
		taken[frame] = true
		return nil
	}
	for _, k := range s.Keys {
		if err := errors.Join(claim(k.Frame), d.checkKey(k, classOf)); err != nil {
			return fmt.Errorf("key frame %d: %w", k.Frame, err)
		}
	}
	for _, c := range s.Propagated {
		if err := errors.Join(claim(c.Frame), c.check(classOf)); err != nil {
			return fmt.Errorf("propagated frame %d: %w", c.Frame, err)
		}
	}
	return nil
}

func (d *document) checkKey(k keyRecord, classOf map[int]int) error {
	if len(k.Labels) > 0 {
		return errors.New(`"labels" belong at the top level`)
	}
	if err := d.checkWork(&k.workRecord); err != nil {
		return err
	}
	for _, id := range k.Undecided {
		if _, listed := classOf[id]; !listed {
			return fmt.Errorf(`"objects" at the top level has no object %d`, id)
		}
	}
	for _, o := range k.Objects {
		if class, listed := classOf[o.ID]; !listed || class != *o.Class {
			return fmt.Errorf(`"objects" at the top level has no object %d of class %d`, o.ID, *o.Class)
		}
	}
	return nil
}

func (c *Propagated) check(classOf map[int]int) error {
	if !(c.Doubt >= 0 && c.Doubt <= 1) {
		return fmt.Errorf("doubt %g must be from 0 to 1", c.Doubt)
	}
	for id := range c.Masks {
		if _, listed := classOf[id]; !listed {
			return fmt.Errorf(`"objects" has no object %d`, id)
		}
	}
	return c.Settings.check()
}

// checkMasks is left to reading, since every autosave would otherwise unpack all frames.
func (c *Propagated) checkMasks(picture image.Rectangle) error {
	for _, text := range c.Masks {
		var mask rle.Mask
		if err := mask.UnmarshalText([]byte(text)); err != nil {
			return err
		} else if !mask.Bounds().In(picture) {
			return errOutside
		}
	}
	return nil
}

// fillSequence gives p, which lists the objects, the sequence.
func (d *document) fillSequence(p *Project) error {
	r := d.Sequence
	p.Sequence = &Sequence{Len: r.Frames}
	if len(r.Propagated) > 0 {
		p.Sequence.Propagated = make([]*Propagated, r.Frames)
	}
	for _, c := range r.Propagated {
		if err := c.checkMasks(p.Bounds()); err != nil {
			return fmt.Errorf("propagated frame %d: %w", c.Frame, err)
		}
		p.Sequence.Propagated[c.Frame] = &c.Propagated
	}
	for _, k := range r.Keys {
		work := &Project{Size: p.Size, Sequence: p.Sequence, At: k.Frame}
		if err := d.fill(work, &k.workRecord); err != nil {
			return fmt.Errorf("key frame %d: %w", k.Frame, err)
		}
		work.MakeKey()
		work.SetUndecided(k.Frame, k.Undecided)
		p.Sequence = work.Sequence
	}
	p.Show(r.Shown)
	return nil
}
