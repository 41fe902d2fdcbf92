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

// Odds returns the log-odds that each pixel belongs to the object, and the IoU that it expects of them.
func (c *Crop) Odds(marks marks) (odds []float32, score float32) {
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

	covers := [][]float32{
		marks[inRegion], outside(s, marks[inRegion]), marks[markedFor], marks[markedAgainst],
		positivePart(s, marks[prior], 1), positivePart(s, marks[prior], -1), marks[others],
	}
	fine, middle := s.Planes(fineChannels, n.Side/2), s.Planes(middleChannels, n.Side/4)
	mark := s.Free
	input := s.Planes(3+markPlanes+2, n.Side)
	for i, plane := range slices.Concat(c.palette.picture[:], marks[:]) {
		copy(input.Row(i), plane)
	}
	c.palette.odds(input.Row(3+markPlanes), covers[0], covers[1])
	c.palette.odds(input.Row(4+markPlanes), covers[2], covers[3])
	s.ApplyInto(middle, n.down2, s.ApplyInto(fine, n.down1, input))

	s.Free = mark
	deepened := func(p conv.Planes, l conv.Layer) conv.Planes {
		if l.Weight != nil {
			s.AddApplied(p, l, p)
		}
		return p
	}
	wide := c.relate(s, deepened(s.Apply(n.down3, deepened(middle, n.deepen[0])), n.deepen[1]), covers)
	s.AddEnlarged(middle, s.Apply(n.lift2, wide))
	judged, score := s.Apply(n.judge, wide), n.score.Bias[0]
	for i, weight := range n.score.Weight {
		score += float32(weight * float32(sum(judged.Row(i))/float64(judged.Cols)))
	}

	s.Free = mark
	return c.refine(s, fine, s.Apply(n.lift1, s.ApplyInto(middle, n.up2, middle)), marks), kernel.Sigmoid(score)
}

func positivePart(s *conv.Scratch, plane []float32, sign float32) []float32 {
	part := s.Take(len(plane))
	for i, v := range plane {
		if part[i] = sign * v; part[i] < 0 {
			part[i] = 0
		}
	}
	return part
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
func (c *Crop) relate(s *conv.Scratch, coarse conv.Planes, covers [][]float32) conv.Planes {
	n, alike := c.network, c.affinity
	if alike == nil {
		alike = newAffinity(s, s.Apply(n.keys, coarse), n.sharpness)
	}
	means := make([][]float32, len(covers))
	for i, plane := range covers {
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
func (c *Crop) refine(s *conv.Scratch, fine, lifted conv.Planes, marks marks) []float32 {
	n := c.network
	odds := make([]float32, n.Side*n.Side)
	s.Enlarge(odds, n.Side, lifted)
	s.AddEnlarged(fine, lifted.From(1))
	detail := n.detail.Product(fine, c.palette.details(s, n.Side, odds, marks))
	detail.Add = fine.Data
	tensor.Multiply(detail)
	conv.AddShuffled(odds, s.Apply(n.out, s.ApplyInto(fine, n.up1, fine)))
	return odds
}

// details returns what the finest level reads, at half the side, given the log-odds so far.
func (p palette) details(s *conv.Scratch, side int, odds []float32, marks marks) conv.Planes {
	both, colour := sides(s, odds), s.Take(len(odds))
	p.odds(colour, both[0], both[1])
	for i, v := range marks[markedFor] {
		both[0][i] = v - marks[markedAgainst][i]
	}
	return s.Unshuffled(side, append(p.picture[:], colour, marks[prior], both[0]))
}

// sides turns log-odds into the probabilities of inside and of outside.
func sides(s *conv.Scratch, odds []float32) [][]float32 {
	inside, outside := s.Take(len(odds)), s.Take(len(odds))
	for i, v := range odds {
		p := kernel.Sigmoid(v)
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
