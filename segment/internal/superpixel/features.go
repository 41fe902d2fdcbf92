package superpixel

import (
	"github.com/kerf-cut/kerf/imagegraph"
	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

const (
	toneGamma   = 0.3   // stretches dark tones, and makes hue less dependent on shading
	darkOffset  = 0.047 // keeps that from stretching the noise in black
	redGain     = 1.2   // red against green, relative to blue against yellow
	grainFloor  = 1.5   // in grey levels; finer grain is noise
	mottleFloor = 0.93  // the same, between regions
	mottleGain  = 1.2   // mottle relative to grain
	textureBlur = 0.51  // the share of its neighbours in a region's texture
)

// A feature vector is a region's colour, texture and place.
type feature struct {
	light, red, blue float32 // opponent colours, with light up to about 150
	grain, mottle    float32 // fine and coarse texture: log contrast between pixels, and between regions
	x, y             float32 // in the window's mean side, or ⅔ of its length if that is more
}

func (g *Graph) describe(r *imagegraph.Regions, side float32) []feature {
	features := make([]feature, len(r.Nodes))
	tone := func(v float32) float32 { return 100 / toneGamma * numeric.Pow(v/255+darkOffset, toneGamma) }
	grain, mottle := make([]float32, len(features)), make([]float32, len(features))
	for i, n := range r.Nodes {
		red, green, blue := tone(n.RGB[0]), tone(n.RGB[1]), tone(n.RGB[2])
		features[i] = feature{light: (red + 2*green + blue) / 4, red: (red - green) * redGain, blue: blue - (red+green)/2, x: n.X / side, y: n.Y / side}
		grain[i] = kernel.Log(n.Grain + grainFloor)
	}
	for i, a := range features {
		// A harmonic mean, so that one strong outline does not pass for texture.
		var length, calm float32 = 0.1, 0.1
		for e := g.Start[i]; e < g.Start[i+1]; e++ {
			b := &features[g.Neighbor[e]]
			light, red, blue := a.light-b.light, a.red-b.red, a.blue-b.blue
			length += r.Borders[e].Length
			calm += r.Borders[e].Length / (numeric.Sqrt(light*light+red*red+blue*blue) + mottleFloor)
		}
		mottle[i] = mottleGain * kernel.Log(length/calm)
	}
	for range 2 {
		grain, mottle = g.Blurred(grain, textureBlur), g.Blurred(mottle, textureBlur)
	}
	for i := range features {
		features[i].grain, features[i].mottle = grain[i], mottle[i]
	}
	return features
}

// A Metric weighs the parts of a feature vector against its hue.
type Metric struct{ Light, Texture, Place float32 }

// Points returns the features as points whose plain distance is that of m.
func (g *Graph) Points(m Metric) []kernel.Point {
	points := make([]kernel.Point, len(g.features))
	for i, l := range g.features {
		points[i] = kernel.Point{m.Light * l.light, l.red, l.blue, m.Texture * l.grain, m.Texture * l.mottle, m.Place * l.x, m.Place * l.y}
	}
	return points
}

// A Space finds, for every region, the nearest of some regions.
type Space struct {
	points []kernel.Point
	cloud  kernel.Cloud
}

func newSpace(points []kernel.Point) Space { return Space{points, kernel.NewCloud(points)} }

// Appearance returns the space of the regions' features under m.
func (g *Graph) Appearance(m Metric) Space { return newSpace(g.Points(m)) }

// Places returns the space of the regions' centres.
func (g *Graph) Places() Space {
	points := make([]kernel.Point, len(g.features))
	for i, f := range g.features {
		points[i] = kernel.Point{f.x, f.y}
	}
	return newSpace(points)
}

// Distances returns each region's squared distance to the nearest of the given ones.
func (s Space) Distances(regions []int32) []float32 {
	sites := make([]kernel.Point, len(regions))
	for r, i := range regions {
		sites[r] = s.points[i]
	}
	_, distance := s.cloud.Nearest(sites)
	return distance
}
