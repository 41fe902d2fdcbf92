package evidence

import (
	"github.com/kerf-cut/kerf/segment/internal/learned"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

const (
	networkCap     = 6      // no network is surer than these log-odds
	networkSamples = 20_000 // the most points at which its map is read
)

// network returns the mean of a network's log-odds over each region.
func network(s *seeds.Seeds, answer *learned.Map) fixed {
	k := s.K
	score, count, odds := make([]float32, len(s.Area)*k), make([]float32, len(s.Area)), make([]float32, k)
	read := func(region int32, x, y float32) {
		answer.AtPixel(s.Window, s.Shift(), x, y, odds)
		count[region]++
		for j, v := range odds {
			score[int(region)*k+j] += numeric.Clamp(v, -networkCap, networkCap)
		}
	}
	step := 1 + int(numeric.Sqrt(float32(s.Size.X*s.Size.Y)/networkSamples))
	for y := step / 2; y < s.Size.Y; y += step {
		for x := step / 2; x < s.Size.X; x += step {
			read(s.Regions.Of[y*s.Size.X+x], float32(x), float32(y))
		}
	}
	for i, r := range s.Regions.Nodes {
		if count[i] == 0 {
			read(int32(i), r.X, r.Y)
		}
		for j := range k {
			score[i*k+j] /= count[i]
		}
	}
	if answer.Pretrained {
		return fixed{"pretrained model", score}
	}
	return fixed{"small network", score}
}
