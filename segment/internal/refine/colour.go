package refine

import "github.com/kerf-cut/kerf/internal/kernel"

// Weights are relative to an edge between pixels of one colour.
const (
	pixelFloor              = 100         // the ‖ΔRGB‖² that is noise
	pixelWeight, pixelDoubt = 0.15, 0.028 // the weight and floor of the nearby regions' vote
)

// weighPixel pulls a pixel toward the labels of the nearby regions that it
// resembles. It sets p to match.
func (s *Cut) weighPixel(c *pixelCut, i int, column []uint8, unit float32, p []float32) {
	x, y := int(c.pixels[i].X), int(c.pixels[i].Y)
	colour := s.ColourAt(x, y, c.Level)
	clear(p)
	vote := func(region int32) {
		d := colourGap(colour, s.Regions.Nodes[region].RGB) + pixelFloor
		p[column[region]] += s.Area[region] / (d * d)
	}
	home := s.At(x, y, c.Level)
	vote(home)
	for _, to := range s.Around(home) {
		vote(to)
	}

	if inherited := c.Hard.Pix[y*c.Hard.Stride+x]; inherited != column[home] {
		p[inherited] += 1.0 / (thinGap * thinGap)
	}
	var total float32
	for _, v := range p {
		total += v
	}
	for j := range p {
		if p[j] > 0 {
			p[j] /= total
			c.Pull[i*s.K+j] += unit * pixelWeight * kernel.Log(1+p[j]/pixelDoubt)
		}
	}

}

// colourGap is ‖ΔRGB‖².
func colourGap(a, b [3]float32) float32 {
	r, g, l := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	return r*r + g*g + l*l
}
