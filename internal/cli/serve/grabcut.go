package serve

import (
	"context"
	"image"

	"github.com/kerf-cut/kerf/internal/cli/serve/grabcut"
	"github.com/kerf-cut/kerf/segment"
)

type grabCutArgs struct {
	source
	settings
	Rect   *[4]int `json:"rect"` // two corners, in place of the array "mask"
	Resume bool    `json:"resume"`
}

func grabCut(ctx context.Context, s *server, r *request, args grabCutArgs) (answer reply, err error) {
	p, err := s.picture(r, args.source)
	if err != nil {
		return answer, err
	}
	o, err := s.options(args.settings, segment.PhotoModel)
	if err != nil {
		return answer, err
	}
	mask := r.plane("mask")
	if c := args.Rect; c != nil {
		mask = image.NewGray(p.pixels.Rect)
		answer.Warnings, err = grabcut.FromRect(ctx, p.prepared, mask, image.Rect(c[0], c[1], c[2], c[3]), o)
	} else {
		answer.Warnings, err = grabcut.FromMask(ctx, p.prepared, mask, args.Resume, o)
	}
	answer.Arrays = []array{planeOf("mask", mask)}
	return answer, err
}
