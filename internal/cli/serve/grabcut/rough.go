package grabcut

import (
	"context"
	"image"
	"math"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
)

// doubtReach is how far the object may reach into the probable background, as a share of the root of the mask's area.
const doubtReach = 0.08

// fromRough takes a rough mask, with a margin of its probable background, for a lasso round the object.
func fromRough(ctx context.Context, p *segment.Picture, mask *image.Gray, o segment.Options) (*segment.Result, error) {
	values := rle.Split(mask)
	inside := values[sureIn].Union(values[probablyIn])
	lasso := inside.Union(inside.Grow(int(doubtReach * math.Sqrt(float64(inside.Area())))).Intersect(values[probablyOut]))
	var rings [][]outline.Point
	for _, ring := range annotation.Rings(lasso) {
		rings = append(rings, ring.Polygon(outline.Centres))
	}
	marks, _ := scribbles(mask, image.Rectangle{})
	in, err := p.SegmentObject(ctx, segment.Object{Box: lasso.Bounds(), Lasso: annotation.Lasso(outline.Join(rings[:min(len(rings), mostRings)])), Scribbles: marks}, o)
	if err != nil {
		return nil, err
	}
	if len(in.Result.Warnings) == 0 || !slices.Contains(mask.Pix, probablyOut) {
		r := &segment.Result{Mask: image.NewGray(mask.Rect), Warnings: in.Result.Warnings}
		rle.FromAlpha(in.Mask).Paint(r.Mask, 1)
		return r, nil
	}
	// The lasso held no outline, so the mask was a few dabs on the object and not its shape.
	// Of its probable background, only the picture's rim is still believed.
	rle.FromRect(mask.Rect).Subtract(rle.FromRect(mask.Rect.Inset(1))).Union(rle.FromRect(mask.Rect).Subtract(inside).Subtract(values[probablyOut])).Paint(marks, markOut)
	inside.Paint(marks, markIn)
	return p.Segment(ctx, segment.Marks{Scribbles: marks}, o)
}

// mostRings of a speckled mask, the largest, make the lasso.
const mostRings = 32
