package segment

import (
	"image"
	"math"
	"slices"

	"github.com/kerf-cut/kerf/segment/internal/refine"
	"github.com/kerf-cut/kerf/segment/internal/superpixel"
	"github.com/kerf-cut/kerf/solver"
)

// transitionMass is the share of the area that must change hands between two
// stages for a phase transition.
const transitionMass = 0.02

// Stage is the state of a solve at one β. It must not be changed.
//
// The colour models are refitted between stages, and the last stages cover
// only the pixels near the boundary, so the free energy need not fall from one
// stage to the next.
type Stage struct {
	Beta float64
	// FreeEnergy, ExpectedCut and Entropy are sums over the stage's nodes, as
	// in solver.Stage. Weights are in one unit throughout a solve.
	FreeEnergy, ExpectedCut, Entropy float64
	// Labels gives the label of each column of Mass and At.
	Labels []uint8
	// Mass is each label's share of the box, or of the picture if there is none.
	Mass []float64
	// Transition is true where the masses moved faster than in the stage
	// before, and by 2% of the area or more: the start of a phase transition.
	Transition bool
	// Nodes counts the regions or pixels annealed at this stage.
	Nodes int

	layer  refine.Layer
	graph  *superpixel.Graph
	p      []float32
	oneHot []float32
	moved  float64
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

// record keeps a stage and shows it to the observer.
func (s *solve) record(measured solver.Stage, where refine.Layer, mass []float64) {
	stage := &Stage{
		Beta: measured.Beta, FreeEnergy: measured.FreeEnergy, ExpectedCut: measured.ExpectedCut, Entropy: measured.Entropy,
		Labels: s.Labels, Mass: mass, Nodes: len(measured.P) / s.K,
		layer: where, graph: s.Graph, p: slices.Clone(measured.P), oneHot: s.oneHot,
	}
	if len(s.stages) == 0 || s.stages[len(s.stages)-1].layer != where {
		s.nodes += stage.Nodes
	}
	if len(s.stages) > 0 {
		before := s.stages[len(s.stages)-1]
		for j, m := range mass {
			stage.moved += math.Abs(m-before.Mass[j]) / 2
		}
		stage.Transition = stage.moved >= transitionMass && stage.moved > before.moved && !before.Transition
	}
	s.stages = append(s.stages, stage)
	if s.Observe != nil {
		s.Observe(stage)
	}
}
