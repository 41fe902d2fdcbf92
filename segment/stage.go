package segment

import (
	"image"
	"math"
	"slices"

	"github.com/kerf-cut/kerf/segment/internal/refine"
	"github.com/kerf-cut/kerf/segment/internal/superpixel"
	"github.com/kerf-cut/kerf/solver"
)

// transitionRate is the share of the area that must change hands for each unit of ln β, for a phase transition.
const transitionRate = 0.03

// Stage is the state of a solve at one β. It must not be changed.
//
// The colour models are refitted between stages, and the last stages cover
// only the pixels near the boundary, so the free energy need not fall from one
// stage to the next.
type Stage struct {
	Beta float64
	// These are sums over the stage's nodes, as in solver.Stage. Each node has its own temperature, so
	// FreeEnergy is ExpectedCut − WeightedEntropy/Beta. Weights are in one unit throughout a solve.
	FreeEnergy, ExpectedCut, Entropy, WeightedEntropy float64
	// Labels gives the label of each column of Mass and At.
	Labels []uint8
	// Mass is each label's share of the box, or of the picture if there is none.
	Mass []float64
	// Transition is true where the masses moved faster on the way to this stage than on the ways to those
	// before and after it, for each unit of ln β. Over the last two steps that is 3% of the area or more.
	Transition bool
	// Nodes counts the regions or pixels annealed at this stage.
	Nodes int

	layer  refine.Layer
	graph  *superpixel.Graph
	p      []float32
	oneHot []float32
	rate   float64         // of the masses
	parts  func() []*Stage // or nil: the windows of a joined stage
}

// At returns p(j|i) for a pixel, by column. The slice must not be changed.
// Pixels of one node share it.
func (s *Stage) At(x, y int) []float32 {
	if s.parts != nil {
		parts := s.parts()
		return parts[max(0, slices.IndexFunc(parts, func(p *Stage) bool { return image.Pt(x, y).In(p.graph.Window) }))].At(x, y)
	}
	k, window := len(s.Labels), &s.graph.Window
	if !image.Pt(x, y).In(*window) {
		return s.oneHot[:k:k]
	}
	x, y = (x-window.Min.X)>>s.layer.Level, (y-window.Min.Y)>>s.layer.Level
	if s.layer.Band == nil {
		return s.p[int(s.graph.At(x, y, 0))*k:][:k:k]
	}
	if i := s.layer.Band.Index(x, y); i >= 0 {
		return s.p[i*k:][:k:k]
	}
	return s.oneHot[int(s.layer.Hard.Pix[y*s.layer.Hard.Stride+x])*k:][:k:k]
}

// record keeps a stage, which completes the one before it.
func (s *solve) record(measured solver.Stage, where refine.Layer, mass []float64) {
	stage := &Stage{
		Beta: measured.Beta, FreeEnergy: measured.FreeEnergy, ExpectedCut: measured.ExpectedCut, Entropy: measured.Entropy, WeightedEntropy: measured.WeightedEntropy,
		Labels: s.Labels, Mass: mass, Nodes: len(measured.P) / s.K,
		layer: where, graph: s.Graph, p: slices.Clone(measured.P), oneHot: s.oneHot,
	}
	if len(s.stages) == 0 || s.stages[len(s.stages)-1].layer != where {
		s.nodes += stage.Nodes
	}
	if len(s.stages) > 0 {
		stage.rate = stage.rateSince(s.stages[len(s.stages)-1])
		s.complete(stage.rate)
	}
	s.stages = append(s.stages, stage)
}

// rateSince returns the share of the area that has changed hands for each unit of ln β. What moves when the nodes change does not count.
func (s *Stage) rateSince(before *Stage) (rate float64) {
	for j := 0; j < len(s.Mass) && before.Nodes == s.Nodes; j++ {
		rate += math.Abs(s.Mass[j]-before.Mass[j]) / 2 / math.Log(s.Beta/before.Beta)
	}
	return rate
}

// complete shows the latest stage to the observer, given the rate of the next.
func (s *solve) complete(next float64) {
	last := len(s.stages) - 1
	stage := s.stages[last]
	// The evidence is refitted to the stage before, so a step also catches up with that one. Two together do not depend on their sizes.
	if last >= 2 && stage.rate >= next && stage.rate > s.stages[last-1].rate {
		stage.Transition = stage.rateSince(s.stages[last-2]) >= transitionRate
	}
	if s.Observe != nil {
		s.Observe(stage)
	}
}
