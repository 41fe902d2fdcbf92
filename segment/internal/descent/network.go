package descent

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

const (
	networkWeight = 1.5 // the pull of a network's log-odds, where it saw every pixel
	networkReach  = 4   // the lag in log-odds at which a label gets no pull at all
	// A network cannot place an edge within one of its cells, so its pull falls
	// with their side in pixels, to this power.
	smallFade, pretrainedFade = 2.2, 1.1
	faintestPull              = 0.03 // a fainter one is not worth reading the network for
	// agreedShare of a region must have the network on the cut's side, for it to be parted.
	agreedShare = 0.3
)

// networkPull returns the weight of the network's log-odds at a level.
func (s *Cut) networkPull(level int) float32 {
	if s.Learned == nil {
		return 0
	}
	cell, fade := numeric.Sqrt(float32(numeric.Area(s.Learned.Window)))/float32(s.Learned.Side<<level), float32(smallFade)
	if s.Learned.Pretrained {
		fade = pretrainedFade
	}
	if pull := networkWeight / numeric.Pow(max(cell, 1), fade); pull > faintestPull {
		return pull
	}
	return 0
}

// askNetwork adds the network's word to the pulls of a band's pixel.
func (s *Cut) askNetwork(c *pixelCut, i int, weight float32) {
	var room [seeds.MaxColumns]float32
	odds := room[:s.K]
	s.Learned.AtPixel(s.Window, c.Level, float32(c.pixels[i].X), float32(c.pixels[i].Y), odds)
	best := slices.Max(odds)
	for j, v := range odds {
		c.Pull[i*s.K+j] += weight * numeric.Clamp(networkReach+v-best, 0, networkReach)
	}
}

// splitRegions parts the regions that the decoder's outline runs through, as
// where it sees a faint crack. Those in which the cut overruled it stay whole.
func (s *Cut) splitRegions(hard *image.Gray) {
	if s.Learned == nil || !s.Learned.Pretrained {
		return
	}
	seen, agreed := make([]uint8, len(hard.Pix)), make([]float32, len(s.Area))
	parallel.For(s.Size.Y, 32, func(lo, hi int) {
		odds := make([]float32, s.K)
		for y := lo; y < hi; y++ {
			for x := range s.Size.X {
				s.Learned.AtPixel(s.Window, s.Shift(), float32(x), float32(y), odds)
				seen[y*s.Size.X+x] = numeric.Argmax(odds)
			}
		}
	})
	for at, region := range s.Regions.Of {
		if seen[at] == hard.Pix[at] {
			agreed[region]++
		}
	}
	for at, region := range s.Regions.Of {
		if agreed[region] >= agreedShare*s.Regions.Nodes[region].Area {
			hard.Pix[at] = seen[at]
		}
	}
}
