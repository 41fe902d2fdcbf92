package unary

import "github.com/kerf-cut/kerf/segment/internal/seeds"

// smoothing shares the scores of the sources before it over each surface, by an
// edge-aware filter.
type smoothing struct{ *seeds.Seeds }

func (smoothing) name() string { return "edge-aware filter" }

func (s smoothing) add(score, _ []float32, _ float32) {
	k, odds := s.K, make([]float32, len(s.Area))
	for j := 1; j < k; j++ {
		for i := range odds {
			odds[i] = score[i*k+j] - score[i*k]
		}
		s.Smooth(odds)
		for i, mean := range odds {
			score[i*k+j] = score[i*k] + mean
		}
	}
}
