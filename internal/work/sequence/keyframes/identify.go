package keyframes

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/rle"
)

// A track is the marks that are one object.
type track struct {
	mark // the first, with what later ones add
	id   int
	path string // of the first
}

// MostObjects are followed at once. Each costs a network's pass in every frame.
const MostObjects = 10_000

// noise is how far, in each channel, the colours of one object may differ
// between files that are compressed or have soft edges.
const noise = 24

// identifier gives each mark its track.
type identifier struct {
	*Set
	tracks []*track
	of     map[*mark]*track
	taken  map[int]bool // ids
	warned bool         // of ids that are too large
}

func (s *Set) identify() error {
	x := &identifier{Set: s, of: map[*mark]*track{}, taken: map[int]bool{}}
	x.resolveValues()
	x.numberNamesakes()
	for by := byValue; by <= byWhite; by++ {
		for _, key := range s.Keys {
			for i := range key.marks {
				if m := &key.marks[i]; m.by == by && m.label.ID != annotation.Ignore {
					if err := x.place(key, m); err != nil {
						return err
					}
				}
			}
		}
	}
	if err := x.checkBackgrounds(); err != nil {
		return err
	}
	x.label()
	return nil
}

func (x *identifier) each(do func(*Key, *mark)) {
	for _, key := range x.Keys {
		for i := range key.marks {
			do(key, &key.marks[i])
		}
	}
}

// resolveValues reads 255 and 65535, which alone may be white or "ignore", as the
// object that they are in another file.
func (x *identifier) resolveValues() {
	objects := map[int]mark{}
	x.each(func(_ *Key, m *mark) {
		if m.by == byValue && m.label.ID != annotation.Ignore && m.value >= annotation.Ignore {
			objects[m.value] = *m
		}
	})
	x.each(func(key *Key, m *mark) {
		other, ok := objects[m.value]
		if ok && key.Palette == nil && m.wide == other.wide && (m.by == byValue || m.by == byWhite) {
			m.by, m.colour, m.label.ID, m.number = byValue, color.NRGBA{}, other.label.ID, other.number
			if !m.wide { // the white among evenly spread greys
				m.value, m.colour = int(other.label.ID), white
			}
		}
	})
}

// numberNamesakes tells apart by their labels the objects of a class that have no id.
func (x *identifier) numberNamesakes() {
	for _, key := range x.Keys {
		for _, m := range key.marks {
			namesake := func(other mark) bool { return other.by == byName && other.value == 0 && other.class == m.class }
			if !namesake(m) || !slices.ContainsFunc(key.marks, func(other mark) bool { return namesake(other) && other.number != m.number }) {
				continue
			}
			if len(x.Keys) > 1 {
				x.Warnings = append(x.Warnings, fmt.Sprintf(
					"%s: several objects of the class %q have no group or track id, so their order says which is which in each key frame", key.Path, m.class))
			}
			x.each(func(_ *Key, other *mark) {
				if namesake(*other) {
					other.value = other.number
				}
			})
			break
		}
	}
}

func (x *identifier) find(fits func(*track) bool) *track {
	if i := slices.IndexFunc(x.tracks, fits); i >= 0 {
		return x.tracks[i]
	}
	return nil
}

func (x *identifier) place(key *Key, m *mark) error {
	t := x.find(func(t *track) bool { return x.same(t, m) })
	if m.by == byValue && key.Palette != nil && (t == nil || t.colour != m.colour) {
		// A program that packs a PNG numbers the colours anew in each file.
		other := x.find(func(t *track) bool { return t.colour == m.colour && t.id != m.value })
		if other != nil && other.path != key.Path && !hasColour(key.Palette, other.id, m.colour) {
			return fmt.Errorf("%s: the colour %s has the index %d here and %d in %s: save the masks with one palette, or as RGB",
				key.Path, label.Hex(m.colour), m.value, other.id, other.path)
		}
		if t != nil && t.colour.A != 0 {
			x.Warnings = append(x.Warnings, fmt.Sprintf("%s: the index %d has another colour than in %s, and is taken for the same object", key.Path, m.value, t.path))
		}
	}
	if t == nil {
		if len(x.tracks) == MostObjects {
			return fmt.Errorf("%s: the masks so far have more than %d objects, which is the most that can be followed", key.Path, MostObjects)
		}
		if m.by == byWhite && slices.ContainsFunc(x.tracks, func(t *track) bool { return t.by != byWhite }) {
			x.Warnings = append(x.Warnings, key.Path+": no other mask has a white object, so this one's is taken for a new object")
		}
		t = &track{mark: *m, id: x.freeID(m), path: key.Path}
		if m.by == byWhite {
			t.colour = white
		}
		x.tracks = append(x.tracks, t)
	}
	t.colour, t.class = cmp.Or(t.colour, m.colour), cmp.Or(t.class, m.class)
	x.of[m] = t
	return nil
}

func hasColour(p color.Palette, index int, c color.NRGBA) bool {
	return index < len(p) && color.NRGBAModel.Convert(p[index]) == c
}

// same reports whether a mark is of a track. Tracks that began with a mark of
// another kind matter where a frame of the output was mended and made a key frame.
func (x *identifier) same(t *track, m *mark) bool {
	switch m.by {
	case byValue:
		return t.value == m.value
	case byName:
		if t.by == byName {
			return t.class == m.class && t.value == m.value
		}
		unnamed := t.class == "" && t.id == cmp.Or(m.value, m.number)
		return unnamed || t.class == m.class && (m.value == 0 || m.value == t.id)
	case byColour:
		return t.colour == m.colour || t.colour.A != 0 && (t.noisy || m.noisy) && near(t.colour, m.colour)
	}
	return t.colour == white || len(x.tracks) == 1 && t.id == 1
}

func near(a, b color.NRGBA) bool {
	gap := func(u, v uint8) uint8 { return max(u, v) - min(u, v) }
	return max(gap(a.R, b.R), gap(a.G, b.G), gap(a.B, b.B)) <= noise
}

// freeID returns the mark's own number if a PNG can hold it and no track has it,
// and otherwise the lowest that is free.
func (x *identifier) freeID(m *mark) int {
	id := m.number
	if m.by <= byName && m.value > 0 {
		id = m.value
	}
	for next := 1; id > math.MaxUint16 || x.taken[id]; next++ {
		id = next
	}
	if x.taken[id] = true; m.by <= byName && m.value > math.MaxUint16 && !x.warned {
		x.warned = true
		x.Warnings = append(x.Warnings, fmt.Sprintf("ids past 16 bits are kept only in a TIFF; elsewhere %d becomes %d, and so on", m.value, id))
	}
	return id
}

// checkBackgrounds is for masks with no black, whose commonest colour is the background.
func (x *identifier) checkBackgrounds() error {
	for _, key := range x.Keys {
		t := x.find(func(t *track) bool { return t.by == byColour && t.colour == key.background })
		if t != nil && t.path != key.Path && key.background != black {
			return fmt.Errorf("%s: the colour %s is the background here and an object in %s: make the background black",
				key.Path, label.Hex(key.background), t.path)
		}
	}
	return nil
}

// label makes the objects and each key frame's masks.
func (x *identifier) label() {
	slices.SortFunc(x.tracks, func(a, b *track) int { return a.id - b.id })
	for _, key := range x.Keys {
		if x.Classes == nil {
			x.Classes = slices.Clone(key.classes)
		}
	}
	for _, t := range x.tracks {
		l := label.Default(annotation.Wrap(t.id))
		if l.Color = cmp.Or(t.colour, l.Color); t.class != "" {
			l.Name = t.class
			if t.label.Category() == t.class {
				l.Name, l.Class = t.label.Name, t.label.Class
			}
		}
		o := Track{ID: t.id, Label: l, Class: x.Classes.Add(cmp.Or(t.class, label.Default(1).Name)).ID}
		if t.by == byValue && t.value > math.MaxUint16 {
			o.Value = t.value
		}
		x.Objects = append(x.Objects, o)
	}
	for _, key := range x.Keys {
		key.Masks = map[int]rle.Mask{}
		for i, m := range key.marks {
			if t := x.of[&key.marks[i]]; t == nil {
				key.Ignore = m.region
			} else {
				key.Masks[t.id] = key.Masks[t.id].Union(m.region)
			}
		}
		key.marks = nil
	}
}
