package refine

import (
	"slices"

	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

const (
	networkReach = 4    // the lag in log-odds at which a label gets no pull at all
	faintestPull = 0.03 // a fainter one is not worth reading the network for
	// From this pull on, a network can win a pixel inside a region.
	strongPull = 0.3
	plainGap   = 4     // the ‖ΔRGB‖² from its region under which a pixel shows nothing to win
	crispShare = 0.002 // an edge is crisp where a pixel's colour leaves the other side less than this
)

// networkPulls returns the weight of each network's log-odds at a level. None can place an edge within one of its cells.
func (s *Cut) networkPulls(level int) []float32 {
	pulls := make([]float32, len(s.Beliefs))
	for n, b := range s.Beliefs {
		pulls[n] = s.Schedule.Heed / numeric.Pow(max(b.Cell()/float32(int(1)<<level), 1), b.Blur)
	}
	return pulls
}

// heed returns the share of their pull that the networks have on a pixel, given what its colour says. They yield at a crisp edge.
func (s *Cut) heed(byColour []float32) float32 {
	var first, second float32
	for _, share := range byColour {
		first, second = max(first, share), max(second, min(first, share))
	}
	if second == 0 || !s.Schedule.Whole {
		return 1
	}
	return min(numeric.Sqrt(second/crispShare), 1)
}

// addNetworks adds the networks' terms to the pulls of a band's pixel.
func (s *Cut) addNetworks(c *pixelCut, i int, unit float32, pulls []float32) {
	var room [seeds.MaxColumns]float32
	odds := room[:s.K]
	for n, pull := range pulls {
		if pull < faintestPull {
			continue
		}
		s.Beliefs[n].AtPixel(s.Window, c.Level, float32(c.pixels[i].X), float32(c.pixels[i].Y), odds)
		best := slices.Max(odds)
		for j, v := range odds {
			c.Pull[i*s.K+j] += unit * pull * numeric.Clamp(networkReach+v-best, 0, networkReach)
		}
	}
}

// addDisputed widens the band to where a network sees another label than the regions' cut
// has, as at a crack that is thinner than a region. The annealer then decides those pixels.
func (s *Cut) addDisputed(where Layer) {
	for n, pull := range s.networkPulls(where.Level) {
		if pull < strongPull || !s.Schedule.Whole || n+1 < len(s.Beliefs) {
			continue
		}
		parallel.For(s.Size.Y, 32, func(lo, hi int) {
			odds := make([]float32, s.K)
			for y := lo; y < hi; y++ {
				for x := range s.Size.X {
					if colourGap(s.ColourAt(x, y, where.Level), s.Regions.Nodes[s.At(x, y, where.Level)].RGB) < plainGap {
						continue
					}
					s.Beliefs[n].AtPixel(s.Window, where.Level, float32(x), float32(y), odds)
					if odds[numeric.Argmax(odds)] > odds[where.Hard.Pix[y*where.Hard.Stride+x]] {
						where.Band.Add(x, y)
					}
				}
			}
		})
	}
}
