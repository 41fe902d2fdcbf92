package unary

import (
	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

const (
	usualSeeds           = 20           // the regions under a stroke that gives heat 1
	heatGrowth           = 0.59         // the power by which heat grows with their number
	usualWalk, walkFloor = 0.25, 0.0026 // of the density
)

// randomWalk returns the density of a random walk that restarts at a column's
// marks, or the temperatures when they are heated. It sums over all paths, and
// so is not fooled by one gap in an outline. A long stroke gives more heat than
// a click, but far from in proportion.
func randomWalk(s *seeds.Seeds, column int) []float32 {
	heat, marked := make([]float32, len(s.Area)), s.Marked[column]
	var sum float32
	for _, i := range marked {
		heat[i] = s.Covered[int(i)*s.K+column] * s.Area[i]
		sum += heat[i]
	}
	total := numeric.Pow(float32(len(marked))/usualSeeds, heatGrowth)
	for _, i := range marked {
		heat[i] *= total / sum
	}
	s.Diffuse(heat)
	return heat
}

func walkScore(density float32) float32 { return kernel.Log((density + walkFloor) / usualWalk) }
