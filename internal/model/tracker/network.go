package tracker

import (
	"fmt"
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/model/conv"
	"github.com/kerf-cut/kerf/internal/model/tensor"
	"github.com/kerf-cut/kerf/internal/model/weights"
)

// The channels, from the grid down to an eighth of its side.
const cellChannels, fineChannels, middleChannels, wideChannels = 16, 24, 32, 48

var embedded = sync.OnceValue(func() *network {
	n, err := readNetwork(weights.Tracker)
	if err != nil {
		panic(fmt.Errorf("the embedded weights do not fit the network: %w", err))
	}
	return n
})

// network follows training/motion/network.py step by step, and under the same names.
type network struct {
	mix, down1, down2, down3, whole conv.Layer
	wide                            [2]conv.Layer
	lift2, up2, lift1, up1          conv.Layer
	out, direct                     conv.Layer
	scratch                         sync.Pool // of *conv.Scratch
}

// Read returns the network in a file that the training wrote, as a function from evidence to log-odds.
func Read(file []byte) (func(evidence []float32) []float32, error) {
	n, err := readNetwork(file)
	return n.odds, err
}

func readNetwork(file []byte) (*network, error) {
	set, err := weights.Parse(file)
	if err != nil {
		return nil, err
	}
	r := conv.Reader{Set: set}
	return &network{
		mix:   r.Rectified("mix", Planes, cellChannels, 1, 1, 1),
		down1: r.Rectified("down1", cellChannels, fineChannels, 3, 2, 1),
		down2: r.Rectified("down2", fineChannels, middleChannels, 3, 2, 1),
		down3: r.Rectified("down3", middleChannels, wideChannels, 3, 2, 1),
		whole: r.Linear("whole", wideChannels, wideChannels, 1),
		wide:  [2]conv.Layer{r.Rectified("wide.0", wideChannels, wideChannels, 3, 1, 1), r.Rectified("wide.1", wideChannels, wideChannels, 3, 1, 2)},
		lift2: r.Linear("lift2", wideChannels, middleChannels, 1),
		up2:   r.Rectified("up2", middleChannels, middleChannels, 3, 1, 1),
		lift1: r.Linear("lift1", middleChannels, fineChannels, 1),
		up1:   r.Rectified("up1", fineChannels, fineChannels, 3, 1, 1),
		out:   r.Linear("out", fineChannels, 4, 1), direct: r.Linear("direct", cellChannels, 1, 1),
		scratch: sync.Pool{New: func() any { return &conv.Scratch{Free: make([]float32, 48*Side*Side)} }},
	}, set.Err()
}

func (n *network) odds(evidence []float32) []float32 {
	s := n.scratch.Get().(*conv.Scratch)
	defer n.scratch.Put(s)
	defer func(all []float32) { s.Free = all }(s.Free)
	cells := s.Apply(n.mix, conv.Planes{Matrix: tensor.ByRow(evidence, Planes, Side*Side), Side: Side})
	fine := s.Apply(n.down1, cells)
	middle := s.Apply(n.down2, fine)
	wide := s.Apply(n.down3, middle)
	s.AddApplied(wide, n.wide[0], wide)
	// Each cell hears the mean of all, which says how far each cue can be trusted, and whether the object is there at all.
	heard := s.Apply(n.whole, wide)
	for c := range wideChannels {
		var sum float32
		for _, v := range heard.Row(c) {
			sum += v
		}
		for i := range wide.Row(c) {
			wide.Row(c)[i] += sum / float32(wide.Cols)
		}
	}
	s.AddApplied(wide, n.wide[1], wide)
	s.AddEnlarged(middle, s.Apply(n.lift2, wide))
	s.AddEnlarged(fine, s.Apply(n.lift1, s.ApplyInto(middle, n.up2, middle)))
	odds := slices.Clone(s.Apply(n.direct, cells).Row(0))
	conv.AddShuffled(odds, s.Apply(n.out, s.ApplyInto(fine, n.up1, fine)))
	return odds
}
