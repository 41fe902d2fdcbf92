package settle

import (
	"bytes"
	"image"
	"sync"

	"github.com/kerf-cut/kerf/segment/internal/bitmap"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

// What a claimant knows of a pixel, as bits.
const (
	claimed = 1 << iota
	stroked
	erased
)

// What the contests made of a claimed pixel, if it was not lost.
const (
	won       = 255
	inherited = 1 // its winner had erased it
)

// maxSamples is the most pixels that stand for a claim's colours.
const maxSamples = 2048

// A claimant is a claim, prepared for its contests.
type claimant struct {
	Claim
	flags *image.Gray
	area  int
	// kept is nil unless the mask is wanted. Contests write to disjoint pixels of it.
	kept *image.Gray
	// The rest is made on first use, since many claims meet no other.
	samples           func() []sample
	depth, fromStroke func() distances
}

type sample struct {
	image.Point
	bin int
}

func newClaimant(picture *image.NRGBA, bounds image.Rectangle, claim Claim) *claimant {
	c := &claimant{Claim: claim, flags: image.NewGray(bounds)}
	for bit, runs := range [][]bitmap.Run{claim.Solved, claim.Stroked, claim.Out} {
		for _, r := range runs {
			row := within(c.flags, r)
			for x := range row {
				row[x] |= 1 << bit
			}
		}
	}
	for _, r := range claim.Solved {
		c.area += int(r.X1 - r.X0)
	}
	c.samples = sync.OnceValue(func() (samples []sample) {
		step, skip := int32(1+c.area/maxSamples), int32(0)
		for _, r := range claim.Solved {
			x := r.X0 + skip
			for ; x < r.X1; x += step {
				p := image.Pt(int(x), int(r.Y))
				samples = append(samples, sample{p, colourBin(picture.Pix[picture.PixOffset(p.X, p.Y):])})
			}
			skip = x - r.X1
		}
		return samples
	})
	c.depth = sync.OnceValue(func() distances {
		return newDistances(extent(claim.Solved).Inset(-1), func(p image.Point) bool { return !c.is(claimed, p) })
	})
	c.fromStroke = sync.OnceValue(func() distances {
		return newDistances(extent(claim.Solved), func(p image.Point) bool { return c.is(stroked, p) && c.is(claimed, p) })
	})
	return c
}

func (c *claimant) is(flag uint8, p image.Point) bool {
	return p.In(c.flags.Rect) && c.flags.Pix[c.flags.PixOffset(p.X, p.Y)]&flag != 0
}

// finish turns the outcome of the contests into a mask. A cut that takes half of
// a claim or more is usually wrong, or else the objects are a whole and its part.
// Such a claimant keeps all its claim, and takes it from nobody: to do that would
// let one object change another through a third.
func (c *claimant) finish() {
	if 2*bytes.Count(c.kept.Pix, []byte{won}) <= c.area {
		paint(c.kept, c.Solved, won)
	}
	for i, v := range c.kept.Pix {
		if v == inherited {
			c.kept.Pix[i] = won
		}
	}
}

// within returns the bytes of m under the part of a run that it holds.
func within(m *image.Gray, r bitmap.Run) []uint8 {
	b := r.Bounds().Intersect(m.Rect)
	if b.Empty() {
		return nil
	}
	return m.Pix[m.PixOffset(b.Min.X, b.Min.Y):][:b.Dx()]
}

func paint(m *image.Gray, runs []bitmap.Run, value uint8) {
	for _, r := range runs {
		if row := within(m, r); row != nil {
			numeric.Fill(row, value)
		}
	}
}

func extent(runs []bitmap.Run) (bounds image.Rectangle) {
	for _, r := range runs {
		bounds = bounds.Union(r.Bounds())
	}
	return bounds
}
