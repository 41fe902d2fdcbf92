package decoder

import (
	"context"
	"image"
	"math"
	"sync"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/conv"
	"github.com/kerf-cut/kerf/internal/model/weights"
)

// An Outline network takes a finer look at the outline of a prior, on a grid of at most this side.
// It knows nothing of objects, so it has no answer without a prior.
type Outline int

const outlineStep = 32 // its grid's side is a multiple of this

func (Outline) Traits() model.Traits {
	return model.Traits{Name: "outline", Weight: 0.2, Cues: 1, Blur: 1.2}
}

func (Outline) Window(area, bounds image.Rectangle) image.Rectangle {
	return Small.Window(area, bounds)
}

func (o Outline) Encode(ctx context.Context, picture *image.NRGBA, window image.Rectangle) (model.Encoding, error) {
	steps := int(math.Ceil(math.Sqrt(float64(window.Dx()*window.Dy())) / outlineStep))
	side := min(max(steps, 2)*outlineStep, int(o))
	return closeUp{window, side, sync.OnceValue(func() palette { return newPalette(model.Stretch(picture, window, side, side)) })}, ctx.Err()
}

type closeUp struct {
	window  image.Rectangle
	side    int
	palette func() palette
}

// Answer is the prior itself if that is a network's, and as fine as the pixels allow.
func (c closeUp) Answer(p model.Prompt) *model.Odds {
	if p.Prior.Score > 0 && 2*c.side < 3*p.Prior.Side {
		return p.Prior
	}
	marks := marksOf(model.Prompt{For: p.For, Against: p.Against, Prior: p.Prior}, c.window, c.side)
	return &model.Odds{Window: c.window, Side: c.side, Values: outlineLayers().odds(c.palette(), marks, c.side), Score: p.Prior.Score}
}

// A sharpener is the layers of the outline network.
type sharpener struct {
	down1, down2, down3 conv.Layer
	wide                [2]conv.Layer
	up2, up1, out       conv.Layer
	scratch             sync.Pool // of *conv.Scratch
}

func readOutline() (*sharpener, error) {
	set, err := weights.Parse(weights.Outline)
	if err != nil {
		return nil, err
	}
	rectified := conv.Reader{Set: set}.Rectified
	n := &sharpener{
		down1: rectified("down1", 4*6, fineChannels, 1, 1, 1),
		down2: rectified("down2", fineChannels, middleChannels, 3, 2, 1),
		down3: rectified("down3", middleChannels, middleChannels, 3, 2, 1),
		wide:  [2]conv.Layer{rectified("wide.0", middleChannels, middleChannels, 3, 1, 1), rectified("wide.1", middleChannels, middleChannels, 3, 1, 2)},
		up2:   rectified("up2", middleChannels, fineChannels, 3, 1, 1),
		up1:   rectified("up1", fineChannels, fineChannels, 3, 1, 1),
		out:   conv.Reader{Set: set}.Linear("out", fineChannels, 4, 3),
	}
	n.scratch.New = func() any { return new(conv.Scratch) }
	return n, set.Err()
}

func (n *sharpener) odds(colours palette, marks marks, side int) []float32 {
	const planes = 15 // the most memory that a run takes
	s := n.scratch.Get().(*conv.Scratch)
	defer n.scratch.Put(s)
	if len(s.Free) < planes*side*side {
		s.Free = make([]float32, planes*side*side)
	}
	all := s.Free
	defer func() { s.Free = all }()

	odds, fine := make([]float32, side*side), s.Planes(fineChannels, side/2)
	for i, v := range marks[prior] {
		odds[i] = sure * v
	}
	mark := s.Free
	s.ApplyInto(fine, n.down1, colours.details(s, side, odds, marks))
	s.Free = mark
	middle := s.Apply(n.down2, fine)
	coarse := s.Apply(n.down3, middle)
	for _, l := range n.wide {
		s.AddApplied(coarse, l, coarse)
	}
	s.AddEnlarged(middle, coarse)
	s.AddEnlarged(fine, s.Apply(n.up2, middle))
	change := s.Apply(n.out, s.ApplyInto(fine, n.up1, fine))
	for range 2 { // the network gives half of it
		conv.AddShuffled(odds, change)
	}
	return odds
}
