package decoder

import (
	"slices"

	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/internal/model/conv"
	"github.com/kerf-cut/kerf/internal/model/tensor"
)

// Crop is what a network knows of a picture before any marks. It is safe for
// concurrent use.
type Crop struct {
	network *layers
	palette palette
	// Without tokens these are empty, and the affinity depends on the marks.
	read     conv.Planes
	affinity *affinity
}

// See prepares a crop. rgb is indexed [channel][y][x], and runs from 0 to 1.
// tokens is indexed [channel][y][x] by cell, and is nil for a network without.
func (n *layers) See(rgb, tokens []float32) *Crop {
	side := n.Side / Cell
	cells := side * side
	if len(rgb) != 3*n.Side*n.Side || len(tokens)*coarseChannels != len(n.read.Weight)*cells {
		panic("decoder: the crop does not fit the network")
	}
	c := &Crop{network: n, palette: newPalette(rgb)}
	if len(tokens) > 0 {
		channels := len(tokens) / cells
		in := conv.Planes{Matrix: tensor.ByPanel(make([]float32, tensor.Size(channels, cells)), channels, cells), Side: side}
		for i := range channels {
			in.SetRow(i, tokens[i*cells:][:cells])
		}
		var kept conv.Scratch
		c.read = kept.Apply(n.read, in)
		c.affinity = newAffinity(&kept, kept.Apply(n.keys, in), n.sharpness)
	}
	return c
}

// Odds returns the log-odds that each pixel belongs to the object. The marks are
// planes from 0 to 1: the box, marks for the object, and marks against it.
func (c *Crop) Odds(marks [3][]float32) []float32 {
	n := c.network
	for _, plane := range marks {
		if len(plane) != n.Side*n.Side {
			panic("decoder: the marks do not fit the network")
		}
	}
	s := n.scratch.Get().(*conv.Scratch)
	defer n.scratch.Put(s)
	all := s.Free
	defer func() { s.Free = all }()

	pairs := [][]float32{marks[0], outside(s, marks[0]), marks[1], marks[2]}
	fine, middle := s.Planes(fineChannels, n.Side/2), s.Planes(middleChannels, n.Side/4)
	mark := s.Free
	input := s.Planes(8, n.Side)
	for i, plane := range slices.Concat(c.palette.picture[:], marks[:]) {
		copy(input.Row(i), plane)
	}
	c.palette.odds(input.Row(6), pairs[0], pairs[1])
	c.palette.odds(input.Row(7), pairs[2], pairs[3])
	s.ApplyInto(middle, n.down2, s.ApplyInto(fine, n.down1, input))

	s.Free = mark
	wide := c.relate(s, s.Apply(n.down3, middle), pairs)
	s.AddEnlarged(middle, s.Apply(n.lift2, wide))

	s.Free = mark
	return c.refine(s, fine, s.Apply(n.lift1, s.ApplyInto(middle, n.up2, middle)))
}

// outside returns what lies outside the box, which is nothing if there is no box.
func outside(s *conv.Scratch, box []float32) []float32 {
	plane, top := s.Take(len(box)), float32(0)
	for _, v := range box {
		if v > top {
			top = v
		}
	}
	for i, v := range box {
		plane[i] = (1 - v) * top
	}
	return plane
}

// relate is the coarsest level. It passes the marks, and then a first guess,
// between cells that look alike.
func (c *Crop) relate(s *conv.Scratch, coarse conv.Planes, pairs [][]float32) conv.Planes {
	n, alike := c.network, c.affinity
	if alike == nil {
		alike = newAffinity(s, s.Apply(n.keys, coarse), n.sharpness)
	}
	means := make([][]float32, len(pairs))
	for i, plane := range pairs {
		means[i] = pooled(s, plane, n.Side)
	}
	wide := s.Apply(n.gather, s.Joined(coarse, alike.densities(s, means...), c.read))
	for _, l := range n.early {
		s.AddApplied(wide, l, wide)
	}

	guess := s.Apply(n.guess, wide)
	densities := alike.densities(s, sides(s, guess.Row(0))...)
	s.AddApplied(wide, n.regather, s.Joined(wide, densities, alike.means(s, guess.From(1))))
	for _, l := range n.late {
		s.AddApplied(wide, l, wide)
	}
	return wide
}

// refine takes the answer to the pixels. The first plane of lifted is a second
// guess, at a quarter of the crop's side.
func (c *Crop) refine(s *conv.Scratch, fine, lifted conv.Planes) []float32 {
	n := c.network
	odds := make([]float32, n.Side*n.Side)
	s.Enlarge(odds, n.Side, lifted)
	both := sides(s, odds)
	colour := s.Take(len(odds))
	c.palette.odds(colour, both[0], both[1])

	s.AddEnlarged(fine, lifted.From(1))
	detail := n.detail.Product(fine, s.Unshuffled(n.Side, append(c.palette.picture[:], colour)))
	detail.Add = fine.Data
	tensor.Multiply(detail)
	conv.AddShuffled(odds, s.Apply(n.out, s.ApplyInto(fine, n.up1, fine)))
	return odds
}

// sides turns log-odds into the probabilities of inside and of outside.
func sides(s *conv.Scratch, odds []float32) [][]float32 {
	inside, outside := s.Take(len(odds)), s.Take(len(odds))
	for i, v := range odds {
		p := 1 / (1 + kernel.Exp(min(-v, 80)))
		inside[i], outside[i] = p, 1-p
	}
	return [][]float32{inside, outside}
}

// pooled returns the mean of a plane over each cell.
func pooled(s *conv.Scratch, plane []float32, side int) []float32 {
	cells := side / Cell
	means := s.Take(cells * cells)
	clear(means)
	for y := range side {
		for x := range cells {
			v := plane[y*side+x*Cell:][:Cell]
			means[y/Cell*cells+x] += float32((v[0] + v[1] + v[2] + v[3] + (v[4] + v[5] + v[6] + v[7])) / (Cell * Cell))
		}
	}
	return means
}
