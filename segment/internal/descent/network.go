package descent

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

// networkReach is the lag in log-odds at which a label gets no pull at all.
const networkReach = 4

// The pull of a network's log-odds where it saw every pixel, and the power by
// which that falls with the side of its cells, since it cannot place an edge within one.
var networkWeight, networkFade, pretrainedWeight, pretrainedFade, networkSplit float32 = 1.5, 2.2, 1.5, 0.7, 0.01

// networkPull returns the weight of the network's log-odds at a level.
func (s *Cut) networkPull(level int) float32 {
	if s.Learned == nil {
		return 0
	}
	cell := numeric.Sqrt(float32(numeric.Area(s.Learned.Window))) / float32(s.Learned.Side<<level)
	if s.Learned.Pretrained {
		return pretrainedWeight / numeric.Pow(max(cell, 1), pretrainedFade)
	}
	return networkWeight / numeric.Pow(max(cell, 1), networkFade)
}

// networkAt reads the network's log-odds at a pixel of a level.
func (s *Cut) networkAt(x, y, level int, odds []float32) {
	scale := float32(int(1) << level)
	s.Learned.At(float32(s.Window.Min.X)+(float32(x)+0.5)*scale, float32(s.Window.Min.Y)+(float32(y)+0.5)*scale, odds)
}

// askNetwork adds the network's word to the pulls of a band's pixel.
func (s *Cut) askNetwork(c *pixelCut, i int, weight float32) {
	var room [seeds.MaxColumns]float32
	odds := room[:s.K]
	s.networkAt(int(c.pixels[i].X), int(c.pixels[i].Y), c.Level, odds)
	best := slices.Max(odds)
	for j, v := range odds {
		c.Pull[i*s.K+j] += weight * numeric.Clamp(networkReach+v-best, 0, networkReach)
	}
}

// splitRegions parts the regions that the network's outline runs through, as
// where it sees a faint crack. Those in which the cut overruled it stay whole.
func (s *Cut) splitRegions(hard *image.Gray) {
	if s.Learned == nil || !s.Learned.Pretrained {
		return
	}
	seen, agreed := slices.Clone(hard.Pix), make([]float32, len(s.Area))
	odds := make([]float32, s.K)
	for at, region := range s.Regions.Of {
		s.networkAt(at%s.Size.X, at/s.Size.X, s.Shift(), odds)
		if best := numeric.Argmax(odds); best == hard.Pix[at] {
			agreed[region]++
		} else if odds[best]-odds[hard.Pix[at]] > networkSplit {
			seen[at] = best
		}
	}
	for at, region := range s.Regions.Of {
		if agreed[region] >= agreeShare*s.Regions.Nodes[region].Area {
			hard.Pix[at] = seen[at]
		}
	}
}
var agreeShare float32 = 0.3
