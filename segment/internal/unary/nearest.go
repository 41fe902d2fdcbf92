package unary

import (
	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
	"github.com/kerf-cut/kerf/segment/internal/superpixel"
)

// Of squared distances. Past the cap, all is equally far.
const (
	usualAppearance, appearanceFloor, appearanceCap = 40, 9.1, 640
	usualPlace, placeFloor, placeCap                = 0.03, 0.0039, 4
)

var markMetric = superpixel.Metric{Light: 0.2, Texture: 5.2, Place: 3.4}

// nearestNeighbour classifies a region by the nearest marked one, in appearance
// and in place.
type nearestNeighbour struct{ appearance, place superpixel.Space }

func newNearestNeighbour(s *seeds.Seeds) nearestNeighbour {
	return nearestNeighbour{s.Appearance(markMetric), s.Places()}
}

// distances returns each region's squared distances to the given ones.
func (n nearestNeighbour) distances(regions []int32) (appearance, place []float32) {
	return n.appearance.Distances(regions), n.place.Distances(regions)
}

func appearanceCost(distance float32) float32 {
	return kernel.Log((min(distance, appearanceCap) + appearanceFloor) / usualAppearance)
}

func placeCost(distance float32) float32 {
	return kernel.Log((min(distance, placeCap) + placeFloor) / usualPlace)
}
