package grabcut

import (
	"context"
	"image"
	"math"
	"slices"

	"github.com/kerf-cut/kerf/segment"
)

const (
	// doubtReach is how far a rough mask's edge may be off, as a share of the root of its area.
	doubtReach = 0.08
	// coreDepth is the share of its greatest depth past which even a thin mask is trusted.
	coreDepth = 0.7
)

// fromRough trusts a rough mask away from its edge, and solves the band between.
// Sure background near the edge is left unmarked, and put back afterwards: marks
// that hug an object would shrink it.
func fromRough(ctx context.Context, p *segment.Picture, mask *image.Gray, o segment.Options) (*segment.Result, error) {
	depth, area, deepest := depths(mask), 0, int32(0)
	for i, v := range mask.Pix {
		if v&1 == 1 {
			area, deepest = area+1, max(deepest, depth[i])
		}
	}
	reach := doubtReach * math.Sqrt(float64(area))
	inner, outer := int32(min(reach, coreDepth*float64(deepest))), int32(max(reach, 1))
	marks := image.NewGray(mask.Rect)
	for i, v := range mask.Pix {
		if v == sureIn || v == probablyIn && depth[i] > inner {
			marks.Pix[i] = markIn
		} else if v&1 == 0 && depth[i] > outer {
			marks.Pix[i] = markOut
		}
	}
	r, err := p.Segment(ctx, segment.Marks{Scribbles: marks}, o)
	if err != nil || len(r.Warnings) == 0 || !slices.Contains(mask.Pix, probablyOut) {
		return r, err
	}
	// The band held no outline, so the mask was a few dabs on the object and not its shape.
	// Of its probable background, only the picture's rim is still believed.
	inside := mask.Rect.Inset(1)
	for i, v := range mask.Pix {
		if v == probablyOut && image.Pt(i%mask.Stride, i/mask.Stride).In(inside) {
			marks.Pix[i] = 0
		}
	}
	return p.Segment(ctx, segment.Marks{Scribbles: marks}, o)
}

// depths returns each pixel's chessboard distance to one of the other label.
func depths(mask *image.Gray) []int32 {
	w, h := mask.Rect.Dx(), mask.Rect.Dy()
	depth := slices.Repeat([]int32{int32(w + h)}, w*h)
	sweep := func(x0, y0, step int) {
		for y := y0; 0 <= y && y < h; y += step {
			for x := x0; 0 <= x && x < w; x += step {
				i := y*w + x
				for _, back := range [4]image.Point{{1, 0}, {1, 1}, {0, 1}, {-1, 1}} {
					nx, ny := x-step*back.X, y-step*back.Y
					if nx < 0 || nx >= w || ny < 0 || ny >= h {
						continue
					}
					if n := ny*w + nx; (mask.Pix[n]^mask.Pix[i])&1 == 1 {
						depth[i] = 1
					} else {
						depth[i] = min(depth[i], depth[n]+1)
					}
				}
			}
		}
	}
	sweep(0, 0, 1)
	sweep(w-1, h-1, -1)
	return depth
}
