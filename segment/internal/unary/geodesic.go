package unary

import (
	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
	"github.com/kerf-cut/kerf/segment/internal/superpixel"
)

const (
	usualGeodesic, geodesicFloor, geodesicCap = 4, 0.38, 37 // past the cap, all is equally far
	strokeJump, strokeJumpPerDistance         = 0.67, 0.16  // see jumps
)

// geodesicFromMarks lowers each distance to the geodesic distance from a
// column's marks. Paths stop at the regions pinned to another.
func geodesicFromMarks(s *seeds.Seeds, distance []float32, column int) {
	for _, i := range s.Marked[column] {
		distance[i] = 0
	}
	s.Geodesic(distance, s.Step, func(i int32) bool { return s.Pinned[i] >= 0 && int(s.Pinned[i]) != column })
}

// jumps returns the cost of starting a path at each region, by how unlike the
// paths' sources it is. A surface that lies behind something else is thus reached.
func jumps(unlike []float32, least, perUnlike float32) []float32 {
	const tooUnlike = 100
	cost := numeric.Filled(len(unlike), superpixel.Far)
	for i, u := range unlike {
		if u < tooUnlike {
			cost[i] = least + perUnlike*u
		}
	}
	return cost
}

func geodesicCost(distance float32) float32 {
	return kernel.Log((min(distance, geodesicCap) + geodesicFloor) / usualGeodesic)
}
