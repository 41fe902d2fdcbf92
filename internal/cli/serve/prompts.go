package serve

import (
	"cmp"
	"context"
	"errors"
	"image"

	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/segment"
)

// A prompt is the marks of an object that is cut whatever others there are.
type prompt struct {
	Box     string `json:"box"` // as --box takes it, or ""
	Strokes []struct {
		Label  uint8    `json:"label"`
		Points [][2]int `json:"points"`
	} `json:"strokes"`
}

type promptsArgs struct {
	source
	settings
	Prompts []prompt `json:"prompts"`
	Choice  int      `json:"choice"` // from 0
}

func segmentObjects(ctx context.Context, s *server, r *request, args promptsArgs) (reply, error) {
	p, err := s.picture(r, args.source)
	if err != nil {
		return reply{}, err
	}
	o, err := s.options(args.settings, segment.PhotoModel)
	if err != nil {
		return reply{}, err
	}
	objects, failures := make([]found, len(args.Prompts)), make([]error, len(args.Prompts))
	parallel.For(len(objects), 1, func(i, _ int) {
		object, err := args.Prompts[i].object(p.pixels.Rect)
		if err != nil {
			objects[i] = found{Doubt: 1, Warnings: []string{err.Error()}}
			return
		}
		in, err := choose(ctx, p.prepared, object, args.Choice, o)
		if failures[i] = err; err == nil {
			objects[i] = found{Doubt: in.Doubt, Warnings: in.Result.Warnings, mask: in.Mask}
		}
	})
	if err := cmp.Or(failures...); err != nil {
		return reply{}, err
	}
	return replyOfObjects(objects)
}

func choose(ctx context.Context, p *segment.Picture, object segment.Object, choice int, o segment.Options) (*segment.Instance, error) {
	if choice == 0 {
		return p.SegmentObject(ctx, object, o)
	}
	choices, err := p.Choices(ctx, object, o)
	if err != nil {
		return nil, err
	}
	return choices[min(choice, len(choices)-1)].Instance, nil
}

// object returns an error if the marks make none in a picture of those bounds.
func (p prompt) object(bounds image.Rectangle) (o segment.Object, err error) {
	var m segment.Marks
	if p.Box != "" {
		if o.Box, err = parseBox(p.Box); err != nil {
			return o, err
		}
		m.Box = &o.Box
	}
	for _, s := range p.Strokes {
		stroke := segment.Click(image.Point{}, s.Label)
		stroke.Points = nil
		for _, at := range s.Points {
			stroke.Points = append(stroke.Points, image.Pt(at[0], at[1]))
		}
		if o.Strokes = append(o.Strokes, stroke); s.Label != 0 {
			m.Clicks = append(m.Clicks, stroke.Points[0])
		}
	}
	if m.Box == nil && m.Clicks == nil {
		return o, errors.New("it has no box, and no mark on the object")
	}
	_, err = m.Objects(bounds)
	return o, err
}
