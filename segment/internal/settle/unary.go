package settle

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

// Scores are log-odds, tuned on the training photos. A floor is added to a value
// before its logarithm is taken.
const (
	colourWeight, colourFloor = 0.4, 0.004 // for a colour's share of the claim
	sharedWeight              = 0.05       // what a pixel that a rival claims too counts in that share
	sizeWeight                = 0.5        // against the claim's area: the smaller is in front
	insideWeight, insideFloor = 0.3, 0.1   // against the share of the claim that no rival has
	depthWeight, depthFloor   = 0.18, 0.05 // for the distance from the claim's outline, in its own sides
	lowWeight                 = 0.6        // against the foot of the claim, which what stands nearer hides
	strokeWeight, strokeReach = 8, 0.15    // for a stroke, and the share of the claim's side over which that fades
)

const colourBins = 8 * 8 * 8

func colourBin(rgb []uint8) int { return int(rgb[0]>>5)<<6 | int(rgb[1]>>5)<<3 | int(rgb[2]>>5) }

// unary is what speaks for one claimant in one contest.
type unary struct {
	*claimant
	side        float32             // the root of its area
	byColour    [colourBins]float32 // with all that does not depend on the place
	top, height float32
}

func newUnary(c *claimant, all []*claimant) *unary {
	u := &unary{claimant: c, side: numeric.Sqrt(float32(c.area))}
	u.top, u.height = float32(c.Solved[0].Y), float32(c.Solved[len(c.Solved)-1].Y-c.Solved[0].Y+1)
	var total, alone float32
	for _, s := range c.samples() {
		weight := float32(sharedWeight)
		if !slices.ContainsFunc(all, func(rival *claimant) bool { return rival != c && rival.is(claimed, s.Point) }) {
			weight, alone = 1, alone+1
		}
		u.byColour[s.bin] += weight
		total += weight
	}
	prior := -sizeWeight*kernel.Log(float32(c.area)) - insideWeight*kernel.Log(alone/float32(len(c.samples()))+insideFloor)
	absent := prior + colourWeight*kernel.Log(colourFloor)
	for bin, weight := range u.byColour {
		if u.byColour[bin] = absent; weight > 0 {
			u.byColour[bin] = prior + colourWeight*kernel.Log(weight/total+colourFloor)
		}
	}
	return u
}

// score is for a claimed pixel of the given colour.
func (u *unary) score(p image.Point, bin int) float32 {
	score := u.byColour[bin] + depthWeight*kernel.Log(u.depth().at(p)/u.side+depthFloor)
	score -= lowWeight * (2*(float32(p.Y)+0.5-u.top)/u.height - 1)
	if len(u.Stroked) > 0 {
		away := u.fromStroke().at(p) / (strokeReach * u.side)
		score += strokeWeight / (1 + away*away)
	}
	return score
}
