package decoder

import (
	"slices"

	"github.com/kerf-cut/kerf/internal/model/tensor"
)

// Crop is what a network knows of a picture before any marks. It is safe for
// concurrent use.
type Crop struct {
	network *layers
	palette palette
	// Without tokens these are empty, and the affinity depends on the marks.
	read     planes
	affinity *affinity
}

// See prepares a crop. rgb is indexed [channel][y][x], and runs from 0 to 1.
// tokens is indexed [channel][y][x] by cell, and is nil for a network without.
func (n *layers) See(rgb, tokens []float32) *Crop {
	side := n.Side / Cell
	cells := side * side
	if len(rgb) != 3*n.Side*n.Side || len(tokens)*coarseChannels != len(n.read.weight)*cells {
		panic("decoder: the crop does not fit the network")
	}
	c := &Crop{network: n, palette: newPalette(rgb)}
	if len(tokens) > 0 {
		channels := len(tokens) / cells
		in := planes{tensor.ByPanel(make([]float32, tensor.Size(channels, cells)), channels, cells), side}
		for i := range channels {
			in.SetRow(i, tokens[i*cells:][:cells])
		}
		var kept scratch
		c.read = kept.apply(n.read, in)
		c.affinity = newAffinity(&kept, kept.apply(n.keys, in), n.sharpness)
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
	s := n.scratch.Get().(*scratch)
	defer n.scratch.Put(s)
	all := s.free
	defer func() { s.free = all }()

	pairs := [][]float32{marks[0], outside(s, marks[0]), marks[1], marks[2]}
	fine, middle := s.planes(fineChannels, n.Side/2), s.planes(middleChannels, n.Side/4)
	mark := s.free
	input := s.planes(8, n.Side)
	for i, plane := range slices.Concat(c.palette.picture[:], marks[:]) {
		copy(input.Row(i), plane)
	}
	c.palette.odds(input.Row(6), pairs[0], pairs[1])
	c.palette.odds(input.Row(7), pairs[2], pairs[3])
	s.applyInto(middle, n.down2, s.applyInto(fine, n.down1, input))

	s.free = mark
	wide := c.relate(s, s.apply(n.down3, middle), pairs)
	s.addEnlarged(middle, s.apply(n.lift2, wide))

	s.free = mark
	return c.refine(s, fine, s.apply(n.lift1, s.applyInto(middle, n.up2, middle)))
}

// outside returns what lies outside the box, which is nothing if there is no box.
func outside(s *scratch, box []float32) []float32 {
	plane, top := s.take(len(box)), float32(0)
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
func (c *Crop) relate(s *scratch, coarse planes, pairs [][]float32) planes {
	n, alike := c.network, c.affinity
	if alike == nil {
		alike = newAffinity(s, s.apply(n.keys, coarse), n.sharpness)
	}
	pooled := make([][]float32, len(pairs))
	for i, plane := range pairs {
		pooled[i] = s.pooled(plane, n.Side)
	}
	wide := s.apply(n.gather, s.joined(coarse, alike.densities(s, pooled...), c.read))
	for _, l := range n.early {
		s.addApplied(wide, l, wide)
	}

	guess := s.apply(n.guess, wide)
	densities := alike.densities(s, s.sides(guess.Row(0))...)
	s.addApplied(wide, n.regather, s.joined(wide, densities, alike.means(s, guess.from(1))))
	for _, l := range n.late {
		s.addApplied(wide, l, wide)
	}
	return wide
}

// refine takes the answer to the pixels. The first plane of lifted is a second
// guess, at a quarter of the crop's side.
func (c *Crop) refine(s *scratch, fine, lifted planes) []float32 {
	n := c.network
	odds := make([]float32, n.Side*n.Side)
	s.enlarger(lifted.side, n.Side).add(odds, lifted.Row(0))
	sides := s.sides(odds)
	colour := s.take(len(odds))
	c.palette.odds(colour, sides[0], sides[1])

	s.addEnlarged(fine, lifted.from(1))
	detail := n.detail.product(fine, s.unshuffled(n.Side, append(c.palette.picture[:], colour)))
	detail.Add = fine.Data
	tensor.Multiply(detail)
	addShuffled(odds, s.apply(n.out, s.applyInto(fine, n.up1, fine)))
	return odds
}
