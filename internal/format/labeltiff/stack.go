package labeltiff

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"maps"
	"math"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/annotation/scale"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/rle"
)

// A Stack is the masks of some pages, in which an object has one value throughout.
type Stack struct {
	Pages   []*annotation.Picture
	Layout  imagefile.Layout
	Classes annotation.Classes
	Scale   scale.Scale
}

// ReadStack takes each value as it is. Only the whole file tells whether white is an object or "ignore", so it reads all pages.
// Errors name path, which is the file's.
func ReadStack(ctx context.Context, path string, file *imagefile.Stack) (*Stack, error) {
	return read(path+": ", file.Layout(), func(page int) (*imagefile.File, error) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		return file.Read(page)
	})
}

// A page is the pixels of each value but 0.
type page map[int64][]rle.Run

func read(prefix string, layout imagefile.Layout, file func(page int) (*imagefile.File, error)) (*Stack, error) {
	var first *imagefile.File
	var size image.Point
	pages, present := make([]page, layout.Len()), map[int64]bool{}
	for n := range pages {
		f, err := file(n)
		if err != nil {
			return nil, err
		}
		var own image.Point
		if pages[n], own, err = runsOf(f); err != nil {
			return nil, fmt.Errorf("%s%w", prefix, err)
		} else if first, size = cmp.Or(first, f), cmp.Or(size, own); own != size {
			return nil, fmt.Errorf("%spage %d has a size of %d×%d, but the first has %d×%d", prefix, n+1, own.X, own.Y, size.X, size.Y)
		}
		for v := range pages[n] {
			if v > 0 {
				present[v] = true
			}
		}
	}
	m := meaningOf(first.Text, present)
	s := &Stack{Layout: layout, Scale: first.Scale}
	for _, p := range pages {
		s.Pages = append(s.Pages, m.picture(p, size))
	}
	s.Classes = m.classes
	return s, nil
}

func runsOf(f *imagefile.File) (page, image.Point, error) {
	values, size, ok := f.Indices()
	if !ok || f.Lossy || slices.Max(values) >= math.MaxUint32 {
		return nil, size, errors.New("a stack of masks holds one whole number for each pixel, of up to 32 bits and with no lossy compression")
	}
	p := page{}
	for v, run := range rle.RunsOf(values, size.X) {
		if v != 0 {
			p[v] = append(p[v], run)
		}
	}
	return p, size, nil
}

// meaning says what the values of a file stand for.
type meaning struct {
	white, ignore int64 // the values for label 1 and for "ignore", or 0
	classes       annotation.Classes
	classOf       map[int64]int
}

func meaningOf(description map[string]string, present map[int64]bool) *meaning {
	m := &meaning{classOf: map[int64]int{}}
	var own stored
	if json.Unmarshal([]byte(description[storedKey]), &own) == nil {
		for _, c := range own.Classes {
			class := m.classes.Add(c.Name)
			if colour, err := label.ParseHex(c.Color); err == nil {
				m.classes[m.classes.Index(class.ID)].Color = colour
			}
			for _, v := range c.Labels {
				m.classOf[int64(v)] = class.ID
			}
		}
		m.ignore = int64(own.Ignore)
		return m
	}
	switch top := slices.Max(append(slices.Collect(maps.Keys(present)), 0)); {
	case len(present) == 1 && (top == math.MaxUint8 || top == math.MaxUint16):
		m.white = top
	case top == annotation.Ignore && !present[top-1]:
		m.ignore = top
	}
	return m
}

func (m *meaning) picture(values page, size image.Point) *annotation.Picture {
	p := &annotation.Picture{Size: size}
	for _, v := range slices.Sorted(maps.Keys(values)) {
		mask := rle.New(values[v])
		if v < 0 || v == m.ignore {
			p.Ignore = p.Ignore.Union(mask)
			continue
		} else if v == m.white {
			v = 1
		}
		if m.classOf[v] == 0 {
			m.classOf[v] = m.classes.Add(label.Default(1).Name).ID
		}
		p.Objects = append(p.Objects, annotation.Object{ID: len(p.Objects) + 1, Class: m.classOf[v], Box: mask.Bounds(), Mask: mask, Value: int(v)})
	}
	p.LabelByValue()
	return p
}

// Keep narrows the stack to some pages, in rising order, which lie as layout says.
func (s *Stack) Keep(pages []int, layout imagefile.Layout) {
	for i, page := range pages {
		s.Pages[i] = s.Pages[page]
	}
	s.Pages, s.Layout = s.Pages[:len(pages)], layout
}

// Align orders the pages as those of another file with the same axes, in which time may change before depth or after it.
// Where either file does not tell the two apart, or they differ in length, the order stands.
func (s *Stack) Align(to imagefile.Layout) error {
	if len(to) != len(s.Layout) || to.Len() != len(s.Pages) {
		return nil
	}
	pages, layout := slices.Clone(s.Pages), slices.Clone(s.Layout)
	for i, other := range to {
		own := s.Layout[i]
		if min(own.Times, own.Depths, other.Times, other.Depths) == 1 {
			continue
		} else if own.First != other.First || own.Times != other.Times || own.Depths != other.Depths {
			return fmt.Errorf("the masks have %s, where %s are needed", s.Layout[i:i+1], to[i:i+1])
		}
		for n := range own.Len() {
			pages[other.At(n/own.Depths, n%own.Depths)] = s.Pages[own.At(n/own.Depths, n%own.Depths)]
		}
		layout[i].TimeFirst = other.TimeFirst
	}
	s.Pages, s.Layout = pages, layout
	return nil
}

// Item returns one page, from 0.
func (s *Stack) Item(page int) *annotation.Item {
	item := annotation.NewItem(s.Pages[page], s.Classes)
	for i, l := range item.Labels {
		if class, first := s.Classes.Named(l.Name); first {
			item.Labels[i].Color = class.Color
		}
	}
	item.Scale = s.Scale
	return item
}
