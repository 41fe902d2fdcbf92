package segment

import (
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

// absentOdds is what a part of a joined result says for the labels of the others.
const absentOdds = -8

// Join shows several results with the same options as one, with a column for each label
// of any. It has no Mask, and past [MaxLabels] labels no stages.
func Join(results ...*Result) *Result {
	r := new(Result)
	seen := map[*Result]bool{}
	for _, part := range results {
		if !seen[part] {
			seen[part] = true
			r.solves, r.Warnings, r.Nodes = append(r.solves, part.solves...), append(r.Warnings, part.Warnings...), r.Nodes+part.Nodes
		}
	}
	solves := r.solves
	if len(solves) == 1 {
		one := solves[0].result()
		r.Stages, r.Evidence = one.Stages, one.Evidence
		return r
	}
	var labels []uint8
	stages := 0
	for _, s := range solves {
		labels, stages = append(labels, s.Labels...), max(stages, len(s.stages))
	}
	slices.Sort(labels)
	if labels = slices.Compact(labels); len(labels) > MaxLabels {
		return r
	}
	for n := range stages {
		var parts []*Stage
		for _, s := range solves {
			// A smaller window has fewer levels, and waits at its first.
			parts = append(parts, s.stages[max(min(n, s.Stages), n-stages+len(s.stages))])
		}
		r.Stages = append(r.Stages, joinStages(parts, labels))
	}
	for _, s := range solves {

		for _, term := range s.terms.Terms {
			at := slices.IndexFunc(r.Evidence, func(e Evidence) bool { return e.Name == term.Name })
			if at < 0 {
				at, r.Evidence = len(r.Evidence), append(r.Evidence, Evidence{Name: term.Name, k: len(labels)})
			}
			scores := sync.OnceValue(func() []float32 { return widened(term.Scores, s.Labels, labels, absentOdds) })
			r.Evidence[at].windows = append(r.Evidence[at].windows, scoredWindow{s.Graph, scores})
		}
	}
	return r
}

func joinStages(parts []*Stage, labels []uint8) *Stage {
	whole := &Stage{Labels: labels, Mass: make([]float64, len(labels))}
	for _, part := range parts {
		whole.Beta, whole.Transition = max(whole.Beta, part.Beta), whole.Transition || part.Transition
		whole.FreeEnergy += part.FreeEnergy
		whole.ExpectedCut += part.ExpectedCut
		whole.Entropy += part.Entropy
		whole.WeightedEntropy += part.WeightedEntropy / part.Beta // the windows' β may differ
		whole.Nodes += part.Nodes
		for j, label := range part.Labels {
			whole.Mass[slices.Index(labels, label)] += part.Mass[j] * float64(numeric.Area(part.graph.Window))
		}
	}
	whole.WeightedEntropy *= whole.Beta
	whole.Mass = numeric.Normalised(whole.Mass)
	whole.parts = sync.OnceValue(func() (wide []*Stage) {
		for _, part := range parts {
			wide = append(wide, &Stage{
				Labels: labels, layer: part.layer, graph: part.graph,
				p: widened(part.p, part.Labels, labels, 0), oneHot: widened(part.oneHot, part.Labels, labels, 0),
			})
		}
		return wide
	})
	return whole
}

// widened gives rows with a column for each of some labels one for each of all.
func widened(rows []float32, some, all []uint8, missing float32) []float32 {
	wide := numeric.Filled(len(rows)/len(some)*len(all), missing)
	for j, label := range some {
		column := slices.Index(all, label)
		for i := range len(rows) / len(some) {
			wide[i*len(all)+column] = rows[i*len(some)+j]
		}
	}
	return wide
}
