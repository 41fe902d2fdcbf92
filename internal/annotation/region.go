package annotation

import (
	"cmp"
	"image"
	"slices"
)

// Run is the pixels of row Y from X0 up to, but not including, X1.
type Run struct{ Y, X0, X1 int32 }

// Region is a binary mask as runs along the rows, in the picture's coordinates.
// It is never changed, so copies share their memory. The zero value is empty.
type Region struct {
	runs   []Run // in reading order; none is empty, and no two touch
	bounds image.Rectangle
	area   int
}

// NewRegion returns the union of runs, which may come in any order. It keeps the slice.
func NewRegion(runs []Run) Region {
	slices.SortFunc(runs, func(a, b Run) int { return cmp.Or(cmp.Compare(a.Y, b.Y), cmp.Compare(a.X0, b.X0)) })
	var r Region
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
		r.bounds = r.bounds.Union(image.Rect(int(run.X0), int(run.Y), int(run.X1), int(run.Y)+1))
	}
	return r
}

// FromRect returns the pixels of a rectangle.
func FromRect(rect image.Rectangle) Region {
	var runs []Run
	for y := rect.Min.Y; y < rect.Max.Y; y++ {
		runs = append(runs, Run{int32(y), int32(rect.Min.X), int32(rect.Max.X)})
	}
	return NewRegion(runs)
}

// FromAlpha returns the pixels that are at least half opaque. img may be nil.
func FromAlpha(img *image.Alpha) Region {
	if img == nil {
		return Region{}
	}
	var runs []Run
	scan(img.Pix, img.Stride, img.Rect, func(v uint8, run Run) {
		if v >= 128 {
			runs = append(runs, run)
		}
	})
	return NewRegion(runs)
}

// Split returns the pixels of each value in a label map but 0.
func Split(labels *image.Gray) *[256]Region {
	var runs [256][]Run
	scan(labels.Pix, labels.Stride, labels.Rect, func(v uint8, run Run) {
		if v != 0 {
			runs[v] = append(runs[v], run)
		}
	})
	regions := new([256]Region)
	for v := range runs {
		regions[v] = NewRegion(runs[v])
	}
	return regions
}

// scan calls each for every run of equal values.
func scan(pix []uint8, stride int, rect image.Rectangle, each func(uint8, Run)) {
	for y := 0; y < rect.Dy() && rect.Dx() > 0; y++ {
		row := pix[y*stride:][:rect.Dx()]
		for x := 0; x < len(row); {
			start := x
			for x < len(row) && row[x] == row[start] {
				x++
			}
			each(row[start], Run{int32(rect.Min.Y + y), int32(rect.Min.X + start), int32(rect.Min.X + x)})
		}
	}
}

// Runs returns the runs in reading order. The caller must not change them.
func (r Region) Runs() []Run { return r.runs }

// Bounds returns the smallest rectangle around the pixels.
func (r Region) Bounds() image.Rectangle { return r.bounds }

// Area counts the pixels.
func (r Region) Area() int { return r.area }

// Empty reports whether there is no pixel.
func (r Region) Empty() bool { return r.area == 0 }

// Equal reports whether two regions have the same pixels.
func (r Region) Equal(s Region) bool { return slices.Equal(r.runs, s.runs) }

// Contains reports whether p is one of the pixels.
func (r Region) Contains(p image.Point) bool {
	if !p.In(r.bounds) {
		return false
	}
	i, _ := slices.BinarySearchFunc(r.runs, p, func(run Run, p image.Point) int {
		return cmp.Or(int(run.Y)-p.Y, int(run.X1)-1-p.X)
	})
	return i < len(r.runs) && int(r.runs[i].Y) == p.Y && int(r.runs[i].X0) <= p.X
}

// Union returns the pixels that are in either region.
func (r Region) Union(s Region) Region { return NewRegion(slices.Concat(r.runs, s.runs)) }

// Intersect returns the pixels that are in both regions.
func (r Region) Intersect(s Region) Region {
	if !r.bounds.Overlaps(s.bounds) {
		return Region{}
	}
	return r.Subtract(r.Subtract(s))
}

// Subtract returns the pixels of r that are not in s.
func (r Region) Subtract(s Region) Region {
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
	return NewRegion(kept)
}

// Alpha returns the region as 255 on 0, in a picture whose Rect is Bounds.
func (r Region) Alpha() *image.Alpha {
	img := image.NewAlpha(r.bounds)
	r.Paint((*image.Gray)(img), 255)
	return img
}

// Paint sets the region's pixels to value, as far as they lie in dst.
func (r Region) Paint(dst *image.Gray, value uint8) {
	for _, run := range r.runs {
		span := image.Rect(int(run.X0), int(run.Y), int(run.X1), int(run.Y)+1).Intersect(dst.Rect)
		if span.Empty() {
			continue
		}
		row := dst.Pix[dst.PixOffset(span.Min.X, span.Min.Y):][:span.Dx()]
		for i := range row {
			row[i] = value
		}
	}
}
