package segment

import (
	"github.com/kerf-cut/kerf/imagegraph"
	"github.com/kerf-cut/kerf/internal/kernel"
)

// A look is a region's colour, texture and place.
type look struct {
	light, red, blue float32 // opponent colours, with light up to about 150
	grain, mottle    float32 // log contrast between pixels, and between regions
	x, y             float32 // in the window's mean side, or ⅔ of its length if that is more
}

// A metric weighs the parts of a look against its hue.
type metric struct{ light, texture, place float32 }

// points returns the looks as points whose plain distance is that of m.
func (t *terrain) points(m metric) []kernel.Point {
	points := make([]kernel.Point, len(t.looks))
	for i, l := range t.looks {
		points[i] = kernel.Point{m.light * l.light, l.red, l.blue, m.texture * l.grain, m.texture * l.mottle, m.place * l.x, m.place * l.y}
	}
	return points
}

// places returns the regions' centres as points.
func (t *terrain) places() []kernel.Point {
	points := make([]kernel.Point, len(t.looks))
	for i, l := range t.looks {
		points[i] = kernel.Point{l.x, l.y}
	}
	return points
}

// A space finds, for every region, the nearest of some regions.
type space struct {
	points []kernel.Point
	cloud  kernel.Cloud
}

func newSpace(points []kernel.Point) space { return space{points, kernel.NewCloud(points)} }

// gaps returns each region's squared distance to the nearest of the given ones.
func (s space) gaps(regions []int32) []float32 {
	sites := make([]kernel.Point, len(regions))
	for r, i := range regions {
		sites[r] = s.points[i]
	}
	_, distance := s.cloud.Nearest(sites)
	return distance
}

func (t *terrain) describe(r *imagegraph.Regions, side float32) []look {
	looks := make([]look, len(r.Nodes))
	tone := func(v float32) float32 { return 100 / toneGamma * pow(v/255+darkOffset, toneGamma) }
	grain, mottle := make([]float32, len(looks)), make([]float32, len(looks))
	for i, n := range r.Nodes {
		red, green, blue := tone(n.RGB[0]), tone(n.RGB[1]), tone(n.RGB[2])
		looks[i] = look{light: (red + 2*green + blue) / 4, red: (red - green) * redGain, blue: blue - (red+green)/2, x: n.X / side, y: n.Y / side}
		grain[i] = kernel.Log(n.Grain + grainFloor)
	}
	for i, a := range looks {
		// A harmonic mean, so that one strong outline does not pass for texture.
		var length, calm float32 = 0.1, 0.1
		for e := t.start[i]; e < t.start[i+1]; e++ {
			b := &looks[t.neighbor[e]]
			light, red, blue := a.light-b.light, a.red-b.red, a.blue-b.blue
			length += r.Borders[e].Length
			calm += r.Borders[e].Length / (sqrt(light*light+red*red+blue*blue) + mottleFloor)
		}
		mottle[i] = mottleGain * kernel.Log(length/calm)
	}
	for range 2 {
		grain, mottle = t.blurred(grain, textureBlur), t.blurred(mottle, textureBlur)
	}
	for i := range looks {
		looks[i].grain, looks[i].mottle = grain[i], mottle[i]
	}
	return looks
}
