package track

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

const (
	strayGap   = 0.7  // in the main piece's sides: a piece further off is no part of it
	matchGap   = 0.15 // a piece this far off may be another object, come out from behind
	matchReach = 1.0  // in that object's sizes from where it is expected
	matchShare = 0.3  // of its area, at least; and one that shows less than that is missing
)

// pieces returns the connected components, the largest first.
func pieces(m rle.Mask) []rle.Mask {
	return slices.SortedStableFunc(slices.Values(m.Pieces()), func(a, b rle.Mask) int { return b.Area() - a.Area() })
}

// gap returns the distance between two boxes.
func gap(a, b image.Rectangle) float32 {
	x, y := max(0, a.Min.X-b.Max.X, b.Min.X-a.Max.X), max(0, a.Min.Y-b.Max.Y, b.Min.Y-a.Max.Y)
	return numeric.Sqrt(float32(x*x + y*y))
}

// scattered reports whether a label's pieces lie too far apart for one thing, as
// where it stands for all the cells of a kind.
func scattered(list []rle.Mask) bool {
	return slices.ContainsFunc(list, func(p rle.Mask) bool { return gap(p.Bounds(), list[0].Bounds()) > strayGap*side(list[0]) })
}

// regroup keeps each object one thing. In mask, a piece that has parted from it
// goes to a missing object that was expected there, or else is forgotten if it
// is far off. It reports whether it changed anything.
func regroup(objects []Object, mask *image.Gray) (changed bool) {
	var all [256][]rle.Mask
	for label, m := range rle.Split(mask) {
		all[label] = pieces(m)
	}
	missing := func(o *Object) bool {
		return len(all[o.Label]) == 0 || all[o.Label][0].Area() < int(matchShare*o.Side*o.Side)
	}
	for i := range objects {
		o, list := &objects[i], all[objects[i].Label]
		if o.Scattered || len(list) < 2 {
			continue
		}
		kept, parted := list[0], false
		for _, p := range list[1:] {
			apart := gap(p.Bounds(), kept.Bounds()) / side(list[0])
			match := slices.IndexFunc(objects, func(h Object) bool {
				return h.Label != o.Label && missing(&h) && apart > matchGap &&
					p.Area() > int(matchShare*h.Side*h.Side) && gap(p.Bounds(), h.Box) < matchReach*h.Size
			})
			switch {
			case match >= 0:
				h := &objects[match]
				for _, old := range all[h.Label] {
					old.Paint(mask, 0)
				}
				p.Paint(mask, h.Label)
				h.Hidden, all[h.Label], parted = 0, []rle.Mask{p}, true
				h.place(p)
			case apart > strayGap:
				p.Paint(mask, 0)
				parted = true
			default:
				kept = kept.Union(p)
			}
		}
		if parted {
			o.Size, changed = 0, true
			o.place(kept)
		}
	}
	return changed
}
