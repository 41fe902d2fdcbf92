package track

import (
	"cmp"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

// mostObjects share one cut. Each adds to the cost of all regions.
const mostObjects = 15

// A group is objects that may meet, and so share a cut in one window.
type group struct {
	objects []*Object // in the order of their labels
	window  image.Rectangle
}

// groups joins the objects whose windows overlap, and halves any crowd.
func groups(objects []Object, bounds image.Rectangle) []group {
	var joined []group
	for i := range objects {
		g := group{[]*Object{&objects[i]}, objects[i].window(bounds)}
		for {
			at := slices.IndexFunc(joined, func(h group) bool { return h.window.Overlaps(g.window) })
			if at < 0 {
				break
			}
			g = group{append(joined[at].objects, g.objects...), joined[at].window.Union(g.window)}
			joined = slices.Delete(joined, at, at+1)
		}
		joined = append(joined, g)
	}
	var all []group
	for _, g := range joined {
		all = appendSplit(all, g.objects, bounds)
	}
	return all
}

func appendSplit(all []group, objects []*Object, bounds image.Rectangle) []group {
	g := group{objects: objects}
	for _, o := range objects {
		g.window = g.window.Union(o.window(bounds))
	}
	if len(objects) <= mostObjects {
		slices.SortFunc(objects, func(a, b *Object) int { return cmp.Compare(a.Label, b.Label) })
		return append(all, g)
	}
	slices.SortStableFunc(objects, func(a, b *Object) int {
		if g.window.Dx() > g.window.Dy() {
			return cmp.Compare(a.X, b.X)
		}
		return cmp.Compare(a.Y, b.Y)
	})
	half := len(objects) / 2
	return appendSplit(appendSplit(all, objects[:half], bounds), objects[half:], bounds)
}

// breadth is the window's area in those of its objects' own, from 1 to 3. A
// broader window gets more regions and tokens.
func (g group) breadth(bounds image.Rectangle) float32 {
	var sides float32
	for _, o := range g.objects {
		sides += numeric.Sqrt(float32(numeric.Area(o.window(bounds)))) / float32(len(g.objects))
	}
	return numeric.Clamp(float32(numeric.Area(g.window))/(sides*sides), 1, 3)
}
