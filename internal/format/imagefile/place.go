package imagefile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/imagefile/tiff"
)

// A Series is pages that belong together, by time point and depth.
type Series = tiff.Series

// A Place chooses among the pages of a microscope's file. Each field counts from 1, and 0 leaves it open.
type Place struct{ Series, Time, Depth int }

// A Layout is the series of a stack. It has one at least.
type Layout []Series

// Line returns the layout of pages that only follow each other.
func Line(pages int) Layout { return Layout{{Times: 1, Depths: pages, Channels: 1}} }

// Len returns the number of pages.
func (l Layout) Len() int { return l[len(l)-1].First + l[len(l)-1].Len() }

// IsLine reports whether the pages lie along one axis.
func (l Layout) IsLine() bool { return len(l) == 1 && min(l[0].Times, l[0].Depths) == 1 }

// FirstLine returns the place of the first series, and of its first time point if it has depths too.
func (l Layout) FirstLine(at Place) Place {
	if len(l) > 1 {
		at.Series = max(at.Series, 1)
	}
	if s := l[min(max(at.Series, 1), len(l))-1]; min(s.Times, s.Depths) > 1 && at.Depth == 0 {
		at.Time = max(at.Time, 1)
	}
	return at
}

// String counts what there is more than one of, as in "2 series of 5 depths".
func (l Layout) String() string {
	var parts []string
	for i, n := range []int{len(l), l[0].Times, l[0].Depths} {
		if n > 1 {
			parts = append(parts, fmt.Sprint(n, " ", []string{"series", "time points", "depths"}[i]))
		}
	}
	return cmp.Or(strings.Join(parts, " of "), "one page")
}

// Choose returns the pages at a place, from 0, and how those lie. With a time or a depth, the series is by default the first.
func (l Layout) Choose(at Place) (pages []int, chosen Layout, err error) {
	if at == (Place{}) {
		for page := range l.Len() {
			pages = append(pages, page)
		}
		return pages, l, nil
	} else if at.Series < 0 || at.Series > len(l) {
		return nil, nil, fmt.Errorf("there is no series %d: the file has %d", at.Series, len(l))
	}
	s := l[max(at.Series, 1)-1]
	if at.Time < 0 || at.Time > s.Times {
		return nil, nil, fmt.Errorf("there is no time point %d: the file has %d", at.Time, s.Times)
	} else if at.Depth < 0 || at.Depth > s.Depths {
		return nil, nil, fmt.Errorf("there is no depth %d: the file has %d", at.Depth, s.Depths)
	}
	part := s
	if part.First = 0; at.Time > 0 {
		part.Times = 1
	}
	if at.Depth > 0 {
		part.Depths = 1
	}
	for t := range part.Times {
		for z := range part.Depths {
			pages = append(pages, s.At(t+max(at.Time-1, 0), z+max(at.Depth-1, 0)))
		}
	}
	slices.Sort(pages)
	return pages, Layout{part}, nil
}

// ChoosePage is Choose, unless a page is given, from 1.
func (l Layout) ChoosePage(page int, at Place) ([]int, Layout, error) {
	switch {
	case page == 0:
		return l.Choose(at)
	case at != Place{}:
		return nil, nil, errors.New("choose either a page, or a series, time point and depth")
	case page < 0 || page > l.Len():
		return nil, nil, fmt.Errorf("there is no page %d: the file has %d", page, l.Len())
	}
	return []int{page - 1}, Line(1), nil
}

// Layout returns how the pages lie.
func (s *Stack) Layout() Layout {
	if s.tiff == nil {
		return Line(1)
	}
	return s.tiff.Series
}

// paged returns the view with the first page of its place, and a warning if that has more.
func (s *Stack) paged(v View) (_ View, warnings []string, err error) {
	if v.Page == 0 && v.Place == (Place{}) {
		return v, nil, nil
	}
	pages, chosen, err := s.Layout().ChoosePage(v.Page, v.Place)
	if err != nil {
		return v, nil, err
	} else if len(pages) > 1 {
		warnings = []string{"only the first of " + chosen.String() + " is read"}
	}
	v.Page, v.Place = pages[0]+1, Place{}
	return v, warnings, nil
}
