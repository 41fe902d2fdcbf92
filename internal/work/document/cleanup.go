package document

import (
	"image"
	"maps"
	"slices"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
)

// speckShare is that of an object's largest piece, under which a piece is a speck.
const speckShare = 0.05

// held returns the pixels that other objects have within some bounds. Crowds and the labels of the shared map lie behind all.
func held(p *project.Project, o *project.Object, within image.Rectangle) rle.Mask {
	var masks []rle.Mask
	for _, other := range p.Objects {
		if other.ID != o.ID && !other.Crowd && (!other.Shared || o.Shared || other.Locked) && other.Mask.Bounds().Overlaps(within) {
			masks = append(masks, other.Mask.Clip(within))
		}
	}
	return rle.Mask{}.Union(masks...)
}

// setExactly paints and erases what makes an object's mask another.
func setExactly(p *project.Project, o *project.Object, mask rle.Mask) {
	gained, lost := mask.Subtract(o.Mask), o.Mask.Subtract(mask)
	o.Painted, o.Erased, o.Mask = o.Painted.Subtract(lost).Union(gained), o.Erased.Subtract(gained).Union(lost), mask
	unsettle(p, gained.Bounds().Union(lost.Bounds()))
}

// reshape changes the masks of objects, which gain only pixels that are free.
func reshape(name string, ids []int, shape func(rle.Mask) rle.Mask) Change {
	return each(name, ids, func(p *project.Project, o *project.Object) {
		mask := shape(o.Mask).Clip(p.Bounds())
		setExactly(p, o, mask.Subtract(held(p, o, mask.Bounds()).Subtract(o.Mask)))
	})
}

// bySize returns the pieces of a mask, the largest first.
func bySize(mask rle.Mask) []rle.Mask {
	return slices.SortedStableFunc(slices.Values(mask.Pieces()), func(a, b rle.Mask) int { return b.Area() - a.Area() })
}

// RemoveSpecks takes away the pieces that are small beside an object's largest.
func RemoveSpecks(ids ...int) Change {
	return reshape("removing specks", ids, func(mask rle.Mask) rle.Mask {
		pieces := bySize(mask)
		return rle.Mask{}.Union(slices.DeleteFunc(slices.Clone(pieces), func(piece rle.Mask) bool {
			return float64(piece.Area()) < speckShare*float64(pieces[0].Area())
		})...)
	})
}

// FillHoles gives objects the free pixels that they enclose.
func FillHoles(ids ...int) Change {
	return reshape("filling holes", ids, func(mask rle.Mask) rle.Mask {
		around := rle.FromRect(mask.Bounds().Inset(-1))
		return around.Subtract(around.Subtract(mask).Pieces()[0])
	})
}

// Grow moves the outlines of objects out by a pixel.
func Grow(ids ...int) Change {
	return reshape("growing", ids, func(mask rle.Mask) rle.Mask { return mask.Grow(1) })
}

// Shrink moves them in by a pixel, but for where the picture ends.
func Shrink(ids ...int) Change {
	return each("shrinking", ids, func(p *project.Project, o *project.Object) {
		outside := rle.FromRect(o.Mask.Bounds().Inset(-1).Intersect(p.Bounds())).Subtract(o.Mask)
		if inner := o.Mask.Subtract(outside.Grow(1)); !inner.Empty() {
			setExactly(p, o, inner)
		}
	})
}

// give makes pixels an object's own as they are, in place of its marks.
func give(p *project.Project, o *project.Object, mask rle.Mask) {
	unsettle(p, o.Reach().Union(mask.Bounds()))
	concede(p, o.Mask)
	if o.SharesCut() {
		defer solveSharedAgain(p)
	}
	*o = project.Object{ID: o.ID, Class: o.Class, Source: o.Source, Crowd: o.Crowd, Label: o.Label, Shared: o.Shared && (o.Given || p.Sequence != nil), Attributes: o.Attributes}
	o.Give(mask)
}

// split leaves an object all but some parts, which become objects of its class.
func split(p *project.Project, o *project.Object, parts []rle.Mask) {
	if len(parts) == 0 {
		return
	}
	give(p, o, o.Mask.Subtract(rle.Mask{}.Union(parts...)))
	for _, mask := range parts {
		part := &project.Object{ID: p.NextID(), Class: o.Class, Shared: p.Sequence != nil, Attributes: o.Attributes}
		part.Give(mask)
		p.Objects = append(p.Objects, part)
	}
}

// SplitPieces makes an object of each piece. The largest keeps the ID.
func SplitPieces(ids ...int) Change {
	return each("splitting", ids, func(p *project.Project, o *project.Object) {
		if pieces := bySize(o.Mask); len(pieces) > 1 {
			split(p, o, pieces[1:])
		}
	})
}

// SplitAlong makes an object of each part that a line cuts off. No pixel is lost.
func SplitAlong(line rle.Mask, ids ...int) Change {
	return each("splitting", ids, func(p *project.Project, o *project.Object) {
		var parts []rle.Mask
		for _, piece := range o.Mask.Pieces() {
			sides, under := bySize(piece.Subtract(line)), piece.Intersect(line)
			for i := 1; i < len(sides); i++ {
				edge := sides[i].Grow(1).Intersect(under)
				if under = under.Subtract(edge); sides[i].Area() > 2*edge.Area() || 10*sides[i].Area() > sides[0].Area() { // and so no splinter
					parts = append(parts, sides[i].Union(edge))
				}
			}
		}
		split(p, o, parts)
	})
}

// SetOutline gives an object exactly the pixels of some polygons, whose vertices are saved as they are.
func SetOutline(id int, outline project.Outline) Change {
	return each("the outline", []int{id}, func(p *project.Project, o *project.Object) {
		give(p, o, outline.Mask(p.Size))
		o.Outline = outline
	})
}

// ToFront gives objects all that they claim, and takes that from the others.
func ToFront(ids ...int) Change {
	return each("bringing to the front", ids, func(p *project.Project, o *project.Object) {
		setExactly(p, o, o.Mask.Union(o.Exactly(o.Claim)))
		for i, other := range p.Objects {
			if other.Locked {
				setExactly(p, o, o.Mask.Subtract(other.Mask))
			} else if other.ID != o.ID && !other.Mask.Intersect(o.Mask).Empty() {
				setExactly(p, p.Edit(i), other.Mask.Subtract(o.Mask))
			}
		}
	})
}

// ToBack has objects give up all that others claim.
func ToBack(ids ...int) Change {
	return each("sending to the back", ids, func(p *project.Project, o *project.Object) {
		for i, other := range p.Objects {
			if theirs := other.Mask.Union(other.Claim).Intersect(o.Mask); other.ID != o.ID && !other.Crowd && !theirs.Empty() {
				if setExactly(p, o, o.Mask.Subtract(theirs)); !other.Locked {
					setExactly(p, p.Edit(i), other.Mask.Union(theirs))
				}
			}
		}
	})
}

// SetLocked keeps every edit from objects, their neighbours' too, or lets edits through again.
func SetLocked(locked bool, ids ...int) Change {
	return evenLocked("locking", ids, func(p *project.Project, o *project.Object) {
		if o.Locked = locked; locked {
			concede(p, o.Mask)
		}
	})
}

// SetAttributes makes objects crowds or not, and changes some of their attributes.
func SetAttributes(crowd bool, edits map[string]string, ids ...int) Change {
	return each("the attributes", ids, func(_ *project.Project, o *project.Object) {
		if o.Crowd = crowd; len(edits) > 0 {
			all := map[string]string{}
			maps.Copy(all, o.Attributes)
			maps.Copy(all, edits)
			o.Attributes = all
		}
	})
}
