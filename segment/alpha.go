package segment

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/segment/internal/bitmap"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

// clipped returns the parts of the runs that lie within bounds.
func clipped(runs []bitmap.Run, bounds image.Rectangle) (kept []bitmap.Run) {
	for _, r := range runs {
		if b := r.Bounds().Intersect(bounds); !b.Empty() {
			kept = append(kept, bitmap.Run{Y: r.Y, X0: int32(b.Min.X), X1: int32(b.Max.X), Value: r.Value})
		}
	}
	return kept
}

// having returns the runs that have one of the values.
func having(runs []bitmap.Run, values ...uint8) (kept []bitmap.Run) {
	for _, r := range runs {
		if slices.Contains(values, r.Value) {
			kept = append(kept, r)
		}
	}
	return kept
}

// runsWithin lists the pixels of m, which may be nil, that lie within bounds and are not 0.
func runsWithin(m *image.Gray, bounds image.Rectangle) []bitmap.Run {
	if m == nil {
		return nil
	}
	return slices.DeleteFunc(bitmap.Runs(m.SubImage(bounds).(*image.Gray)), func(r bitmap.Run) bool { return r.Value == 0 })
}

func runsOfAlpha(m *image.Alpha, bounds image.Rectangle) []bitmap.Run {
	return runsWithin((*image.Gray)(m), bounds)
}

// alphaOf returns the smallest mask that holds the runs that are not background.
func alphaOf(runs []bitmap.Run) *image.Alpha {
	mask := image.NewGray(bitmap.Extent(runs))
	for _, r := range runs {
		if r.Value != 0 {
			numeric.Fill(r.In(mask), 255)
		}
	}
	return (*image.Alpha)(mask)
}

// withExact returns a mask with the exact pixels within bounds laid over it.
func withExact(mask *image.Alpha, exact *image.Gray, bounds image.Rectangle) *image.Alpha {
	painted := runsWithin(exact, bounds)
	if len(painted) == 0 {
		return mask
	}
	both := image.NewGray(mask.Rect.Union(bitmap.Extent(painted)))
	for _, r := range runsOfAlpha(mask, bounds) {
		numeric.Fill(r.In(both), 1)
	}
	for _, r := range painted {
		switch r.Value {
		case ExactIn:
			numeric.Fill(r.In(both), 1)
		case ExactOut:
			clear(r.In(both))
		}
	}
	return alphaOf(bitmap.Runs(both))
}
