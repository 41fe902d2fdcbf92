package serve

import (
	"cmp"
	"context"
	"image"
	"image/color"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/draw/matte"
)

// cutoutArgs go with the array "trimap", or with "mask" and perhaps "soft", which holds 0 and matte.Soft.
type cutoutArgs struct {
	source
	Background *[3]uint8 `json:"background"`
}

// cutout gives the whole picture, and as its result the box around all that shows.
func cutout(ctx context.Context, s *server, r *request, args cutoutArgs) (reply, error) {
	p, err := s.picture(r, args.source)
	if err != nil {
		return reply{}, err
	}
	for _, name := range []string{"mask", "trimap", "soft"} {
		if plane := r.plane(name); plane != nil {
			err = cmp.Or(err, annotation.CheckSize(name+" array", plane.Rect.Size(), p.pixels.Rect.Size()))
		}
	}
	if err != nil {
		return reply{}, err
	}
	var out *image.NRGBA
	if greys := r.plane("trimap"); greys != nil {
		var trimap *image.Gray
		if trimap, err = matte.Trimap(greys); err == nil {
			out, err = matte.FromTrimap(ctx, p.pixels, trimap)
		}
	} else {
		out, err = matte.Cutout(ctx, p.pixels, r.plane("mask"), annotation.IsObject, r.plane("soft"))
	}
	if err != nil {
		return reply{}, err
	}
	shows := matte.Bounds(out)
	if c := args.Background; c != nil {
		matte.Flatten(out, color.NRGBA{c[0], c[1], c[2], 0xff})
	}
	return replyWith([4]int{shows.Min.X, shows.Min.Y, shows.Max.X, shows.Max.Y}, pixelsOf(out))
}
