package carry

import (
	"cmp"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/segment/internal/bitmap"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

const (
	strayGap  = 0.7  // in the main piece's sides: a piece further off is no part of it
	heirGap   = 0.15 // a piece this far off may be another object, come out from behind
	heirReach = 1.0  // in that object's spans from where it is expected
	heirShare = 0.3  // of its area, at least; and one that shows less than that is missing
)

// A piece is a connected part of one label.
type piece struct {
	shape
	runs []bitmap.Run
}

// pieces returns the connected components of each label, the largest first.
func pieces(runs []bitmap.Run) map[uint8][]piece {
	parent := make([]int, len(runs))
	root := func(i int) int {
		for parent[i] != i {
			i, parent[i] = parent[i], parent[parent[i]]
		}
		return i
	}
	above := 0
	for i, r := range runs {
		parent[i] = i
		for runs[above].Y < r.Y-1 || runs[above].Y < r.Y && runs[above].X1 < r.X0 {
			above++
		}
		for a := above; runs[a].Y < r.Y && runs[a].X0 <= r.X1; a++ {
			if runs[a].Value == r.Value {
				parent[root(i)] = root(a)
			}
		}
	}
	all, place := map[uint8][]piece{}, map[int]int{}
	for i, r := range runs {
		at, known := place[root(i)]
		if !known {
			at = len(all[r.Value])
			place[root(i)], all[r.Value] = at, append(all[r.Value], piece{})
		}
		p := &all[r.Value][at]
		p.add(r)
		p.runs = append(p.runs, r)
	}
	for _, list := range all {
		slices.SortStableFunc(list, func(a, b piece) int { return cmp.Compare(b.area, a.area) })
	}
	return all
}

// gap returns the distance between two boxes.
func gap(a, b image.Rectangle) float32 {
	x, y := max(0, a.Min.X-b.Max.X, b.Min.X-a.Max.X), max(0, a.Min.Y-b.Max.Y, b.Min.Y-a.Max.Y)
	return numeric.Sqrt(float32(x*x + y*y))
}

// scattered reports whether a label's pieces lie too far apart for one thing, as
// where it stands for all the cells of a kind.
func scattered(list []piece) bool {
	return slices.ContainsFunc(list, func(p piece) bool { return gap(p.box, list[0].box) > strayGap*list[0].side() })
}

// regroup keeps each object one thing. In mask, a piece that has parted from it
// goes to a missing object that was expected there, or else is forgotten if it
// is far off. It reports whether it changed anything.
func regroup(objects []Object, runs []bitmap.Run, mask *image.Gray) (changed bool) {
	all := pieces(runs)
	missing := func(o *Object) bool {
		return len(all[o.Label]) == 0 || all[o.Label][0].area < float64(heirShare*o.Side*o.Side)
	}
	for i := range objects {
		o, list := &objects[i], all[objects[i].Label]
		if o.Scattered || len(list) < 2 {
			continue
		}
		kept, parted := list[0].shape, false
		for _, p := range list[1:] {
			apart := gap(p.box, kept.box) / list[0].side()
			heir := slices.IndexFunc(objects, func(h Object) bool {
				return h.Label != o.Label && missing(&h) && apart > heirGap &&
					p.area > float64(heirShare*h.Side*h.Side) && gap(p.box, h.Box) < heirReach*h.Span
			})
			switch {
			case heir >= 0:
				h := &objects[heir]
				for _, old := range all[h.Label] {
					paint(mask, old.runs, 0)
				}
				paint(mask, p.runs, h.Label)
				h.Hidden, all[h.Label], parted = 0, []piece{p}, true
				h.place(p.shape)
			case apart > strayGap:
				paint(mask, p.runs, 0)
				parted = true
			default:
				for _, r := range p.runs {
					kept.add(r)
				}
			}
		}
		if parted {
			o.Span, changed = 0, true
			o.place(kept)
		}
	}
	return changed
}

func paint(mask *image.Gray, runs []bitmap.Run, label uint8) {
	for _, r := range runs {
		numeric.Fill(r.In(mask), label)
	}
}
