// Package rle holds binary masks as runs along the rows, which cost their outline and not their area.
package rle

import (
	"cmp"
	"image"
	"slices"
)

// Mask is a binary mask as runs along the rows, in the picture's coordinates.
// It is never changed, so copies share their memory. The zero value is empty.
type Mask struct {
	runs   []Run // in reading order; none is empty, and no two touch
	bounds image.Rectangle
	area   int
}

// New returns the union of runs, which may come in any order. It keeps the slice.
func New(runs []Run) Mask {
	slices.SortFunc(runs, func(a, b Run) int { return cmp.Or(cmp.Compare(a.Y, b.Y), cmp.Compare(a.X0, b.X0)) })
	var r Mask
	merged := runs[:0]
	for _, run := range runs {
		if last := len(merged) - 1; last >= 0 && merged[last].Y == run.Y && merged[last].X1 >= run.X0 {
			merged[last].X1 = max(merged[last].X1, run.X1)
		} else if run.X0 < run.X1 {
			merged = append(merged, run)
		}
	}
	for _, run := range merged {
		r.runs = merged
		r.area += int(run.X1 - run.X0)
		r.bounds = r.bounds.Union(run.Bounds())
	}
	return r
}

// FromRect returns the pixels of a rectangle.
func FromRect(rect image.Rectangle) Mask {
	var runs []Run
	for y := rect.Min.Y; y < rect.Max.Y; y++ {
		runs = append(runs, Run{int32(y), int32(rect.Min.X), int32(rect.Max.X)})
	}
	return New(runs)
}

// FromAlpha returns the pixels that are at least half opaque. img may be nil.
func FromAlpha(img *image.Alpha) Mask {
	if img == nil {
		return Mask{}
	}
	var runs []Run
	scan(img.Pix, img.Stride, img.Rect, func(v uint8, run Run) {
		if v >= 128 {
			runs = append(runs, run)
		}
	})
	return New(runs)
}

// Split returns the pixels of each value in a label map but 0.
func Split(labels *image.Gray) *[256]Mask {
	var runs [256][]Run
	scan(labels.Pix, labels.Stride, labels.Rect, func(v uint8, run Run) {
		if v != 0 {
			runs[v] = append(runs[v], run)
		}
	})
	masks := new([256]Mask)
	for v := range runs {
		masks[v] = New(runs[v])
	}
	return masks
}

// scan calls each for every run of equal values.
func scan(pix []uint8, stride int, rect image.Rectangle, each func(uint8, Run)) {
	for y := 0; y < rect.Dy() && rect.Dx() > 0; y++ {
		row := pix[y*stride:][:rect.Dx()]
		for x := 0; x < len(row); {
			end := RunEnd(row, x)
			each(row[x], Run{int32(rect.Min.Y + y), int32(rect.Min.X + x), int32(rect.Min.X + end)})
			x = end
		}
	}
}

// Runs returns the runs in reading order. The caller must not change them.
func (r Mask) Runs() []Run { return r.runs }

// Bounds returns the smallest rectangle around the pixels.
func (r Mask) Bounds() image.Rectangle { return r.bounds }

// Area counts the pixels.
func (r Mask) Area() int { return r.area }

// Empty reports whether there is no pixel.
func (r Mask) Empty() bool { return r.area == 0 }

// Equal reports whether two masks have the same pixels.
func (r Mask) Equal(s Mask) bool { return slices.Equal(r.runs, s.runs) }

// Contains reports whether p is one of the pixels.
func (r Mask) Contains(p image.Point) bool {
	if !p.In(r.bounds) {
		return false
	}
	i, _ := slices.BinarySearchFunc(r.runs, p, func(run Run, p image.Point) int {
		return cmp.Or(int(run.Y)-p.Y, int(run.X1)-1-p.X)
	})
	return i < len(r.runs) && int(r.runs[i].Y) == p.Y && int(r.runs[i].X0) <= p.X
}

// Union returns the pixels that are in any of the masks.
func (r Mask) Union(others ...Mask) Mask {
	runs := slices.Clone(r.runs)
	for _, s := range others {
		runs = append(runs, s.runs...)
	}
	return New(runs)
}

// Intersect returns the pixels that are in both masks.
func (r Mask) Intersect(s Mask) Mask {
	if !r.bounds.Overlaps(s.bounds) {
		return Mask{}
	}
	r, s = r.Clip(s.bounds), s.Clip(r.bounds)
	return r.Subtract(r.Subtract(s))
}

// Subtract returns the pixels of r that are not in s.
func (r Mask) Subtract(s Mask) Mask {
	if !r.bounds.Overlaps(s.bounds) {
		return r
	}
	var kept []Run
	cuts := s.runs
	for _, run := range r.runs {
		for len(cuts) > 0 && (cuts[0].Y < run.Y || cuts[0].Y == run.Y && cuts[0].X1 <= run.X0) {
			cuts = cuts[1:]
		}
		for _, cut := range cuts {
			if cut.Y != run.Y || cut.X0 >= run.X1 {
				break
			}
			kept, run.X0 = append(kept, Run{run.Y, run.X0, cut.X0}), cut.X1
		}
		kept = append(kept, run)
	}
	return New(kept)
}

// Alpha returns the mask as 255 on 0, in a picture whose Rect is Bounds.
func (r Mask) Alpha() *image.Alpha {
	img := image.NewAlpha(r.bounds)
	r.Paint((*image.Gray)(img), 255)
	return img
}

// Paint sets the mask's pixels to value, as far as they lie in dst.
func (r Mask) Paint(dst *image.Gray, value uint8) {
	for _, run := range r.runs {
		span := run.Bounds().Intersect(dst.Rect)
		if span.Empty() {
			continue
		}
		row := dst.Pix[dst.PixOffset(span.Min.X, span.Min.Y):][:span.Dx()]
		row[0] = value
		for filled := 1; filled < len(row); filled *= 2 {
			copy(row[filled:], row[:filled])
		}
	}
}

// Clip returns the pixels in a rectangle. Its time hardly depends on those outside.
func (r Mask) Clip(rect image.Rectangle) Mask {
	var runs []Run
	rect = rect.Intersect(r.bounds)
	for y, rest := int32(rect.Min.Y), r.runs; y < int32(rect.Max.Y); y++ {
		at, _ := slices.BinarySearchFunc(rest, y, func(run Run, y int32) int { return cmp.Or(int(run.Y-y), int(run.X1)-1-rect.Min.X) })
		for rest = rest[at:]; len(rest) > 0 && rest[0].Y == y && int(rest[0].X0) < rect.Max.X; rest = rest[1:] {
			runs = append(runs, Run{y, max(rest[0].X0, int32(rect.Min.X)), min(rest[0].X1, int32(rect.Max.X))})
		}
	}
	return New(runs)
}
