package decoder

import (
	"sync"

	"github.com/kerf-cut/kerf/internal/model/conv"
	"github.com/kerf-cut/kerf/internal/model/weights"
)

const (
	// The channels, from half the crop's side down to an eighth.
	fineChannels, middleChannels, coarseChannels, wideChannels = 16, 32, 48, 64
	heads, keyChannels, valueChannels                          = 4, 24, 12

	// scratchPlanes is the most memory that a run takes, in planes of the crop's size.
	scratchPlanes = 40

	// Cell is the side in pixels of a cell of the coarsest level, which has one token.
	Cell = 8
)

// layers are a small U-Net whose coarsest level passes marks between cells that
// look alike. It is safe for concurrent use.
type layers struct {
	// Side is that of the square crops that it sees.
	Side int

	down1, down2, down3, read, keys conv.Layer
	gather, guess, regather         conv.Layer
	deepen, early, late             [2]conv.Layer
	judge, score                    conv.Layer
	lift2, up2, lift1               conv.Layer
	detail, up1, out                conv.Layer
	sharpness                       []float32 // of each head
	scratch                         sync.Pool // of *conv.Scratch
}

// Read returns the network in a file that training/export.py wrote.
func Read(file []byte, side, tokenChannels int) (*layers, error) {
	set, err := weights.Parse(file)
	if err != nil {
		return nil, err
	}
	linear, rectified := conv.Reader{Set: set}.Linear, conv.Reader{Set: set}.Rectified
	wide := func(name string, dilation int) conv.Layer {
		return rectified(name, wideChannels, wideChannels, 3, 1, dilation)
	}
	n := &layers{
		Side:      side,
		down1:     rectified("down1", 3+markPlanes+2, fineChannels, 3, 2, 1),
		down2:     rectified("down2", fineChannels, middleChannels, 3, 2, 1),
		down3:     rectified("down3", middleChannels, coarseChannels, 3, 2, 1),
		sharpness: set.Floats("sharpness", heads),
		early:     [2]conv.Layer{wide("early.0", 1), wide("early.1", 3)},
		guess:     linear("guess", wideChannels, 1+heads*valueChannels, 1),
		regather:  rectified("regather", wideChannels+heads*(2+valueChannels), wideChannels, 1, 1, 1),
		late:      [2]conv.Layer{wide("late.0", 2), wide("late.1", 1)},
		judge:     rectified("judge", wideChannels, middleChannels, 1, 1, 1),
		score:     linear("score", middleChannels, 1, 1),
		lift2:     linear("lift2", wideChannels, middleChannels, 1),
		up2:       rectified("up2", middleChannels, middleChannels, 3, 1, 1),
		lift1:     linear("lift1", middleChannels, 1+fineChannels, 1),
		detail:    linear("detail", 4*6, fineChannels, 1),
		up1:       rectified("up1", fineChannels, fineChannels, 3, 1, 1),
		out:       linear("out", fineChannels, 4, 3),
	}
	keyed := coarseChannels
	if tokenChannels > 0 {
		keyed, n.read = tokenChannels, linear("read", tokenChannels, coarseChannels, 1)
	} else {
		n.deepen = [2]conv.Layer{rectified("deepen.0", middleChannels, middleChannels, 3, 1, 1), rectified("deepen.1", coarseChannels, coarseChannels, 3, 1, 1)}
	}
	n.keys = linear("keys", keyed, heads*keyChannels, 1)
	n.gather = rectified("gather", coarseChannels+7*heads+len(n.read.Bias), wideChannels, 1, 1, 1)
	n.scratch.New = func() any { return &conv.Scratch{Free: make([]float32, scratchPlanes*side*side)} }
	return n, set.Err()
}
