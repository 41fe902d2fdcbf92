package frames

import (
	"context"
	"image"

	"github.com/kerf-cut/kerf/internal/format/codec"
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

// findLevels finds the size, and the one mapping to 8 bits that all frames share: that
// of a picture made of all the slices. With a mapping of its own, a dim slice would
// be stretched to look like a bright one.
func (s *Sequence) findLevels(ctx context.Context) error {
	first, view, err := s.read(0)
	if err != nil {
		return err
	}
	if s.depth = depthOf(first); s.depth != (depth{}) && view.Ranges == nil {
		pool := *raster.Of(first.Image)
		n := min(max(surveyPixels/(pool.Size.X*pool.Size.Y), fewestSlices), mostSlices, s.count)
		pool.Pix = nil
		for k := range n {
			if err := ctx.Err(); err != nil {
				return err
			}
			// A slice that is amiss gets its message when it is asked for.
			if f, _, err := s.read(k * (s.count - 1) / max(n-1, 1)); err == nil && depthOf(f) == s.depth {
				pool.Pix = appendSample(pool.Pix, raster.Of(f.Image))
			}
		}
		pool.Size = image.Pt(len(pool.Pix)/(pool.Bands*pool.Width), 1)
		display, err := pool.Display(view.Channels, nil)
		if err != nil {
			return codec.Named(s.File(0), err)
		}
		s.View.Ranges, view.Ranges = display.Ranges, display.Ranges
	}
	shown, err := first.Show(view)
	if err != nil {
		return codec.Named(s.File(0), err)
	}
	s.Size, s.Scale = shown.Pixels.Rect.Size(), shown.Scale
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
