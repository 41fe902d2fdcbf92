package frames

import (
	"context"
	"image"

	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
)

// The mapping is chosen from slices spread evenly over the stack: as many as hold
// surveyPixels, within these limits, and from each about slicePixels.
const (
	fewestSlices, mostSlices = 8, 64
	surveyPixels             = 1 << 26
	slicePixels              = 1 << 16
)

// levels is the one mapping to 8 bits that all frames share. With a mapping of its
// own, a dim slice would be stretched to look like a bright one.
type levels struct {
	depth  depth
	ranges []imagefile.Range // nil for ordinary pictures
}

// depth is the form of a pixel whose samples need a mapping. It is zero for
// ordinary 8-bit pictures, grey or not.
type depth struct {
	bands, width int
	kind         raster.Kind
}

func depthOf(f *imagefile.File) depth {
	r := raster.Of(f.Image)
	if r == nil || r.Width == 1 && r.Full > 0 {
		return depth{}
	}
	return depth{r.Bands, r.Width, r.Kind}
}

// survey finds the size and the mapping: the one that a single picture would get
// if it were made of all the slices.
func (s *Sequence) survey(ctx context.Context) error {
	first, err := s.read(0)
	if err != nil {
		return err
	}
	if s.levels.depth = depthOf(first); s.levels.depth != (depth{}) {
		pool := *raster.Of(first.Image)
		n := min(max(surveyPixels/(pool.Size.X*pool.Size.Y), fewestSlices), mostSlices, s.count)
		pool.Pix = nil
		for k := range n {
			if err := ctx.Err(); err != nil {
				return err
			}
			// A slice that is amiss gets its message when it is asked for.
			if f, err := s.read(k * (s.count - 1) / max(n-1, 1)); err == nil && depthOf(f) == s.levels.depth {
				pool.Pix = appendSample(pool.Pix, raster.Of(f.Image))
			}
		}
		pool.Size = image.Pt(len(pool.Pix)/(pool.Bands*pool.Width), 1)
		display, _ := pool.Display(nil, nil) // only a choice can be wrong
		s.levels.ranges = display.Ranges
	}
	s.Size = first.Picture().Rect.Size()
	return nil
}

// appendSample takes pixels on a diagonal lattice, which meets every row and column.
func appendSample(pix []byte, r *raster.Raster) []byte {
	bytes, every := r.Bands*r.Width, max(r.Size.X*r.Size.Y/slicePixels, 1)
	for y := range r.Size.Y {
		for x := y % every; x < r.Size.X; x += every {
			pix = append(pix, r.Pix[(y*r.Size.X+x)*bytes:][:bytes]...)
		}
	}
	return pix
}
