package segment

import (
	"image"
	"math"

	"github.com/kerf-cut/kerf/imagegraph"
	"github.com/kerf-cut/kerf/internal/diffuse"
	"github.com/kerf-cut/kerf/internal/kernel"
)

// A terrain is the region graph in units that do not depend on the picture's
// size or contrast: an average region has area 1.
type terrain struct {
	size            image.Point // in pixels
	start, neighbor []int32
	area            []float32
	looks           []look
	rim             []int32 // the regions on the window's edge

	bond []float32 // by edge: what it costs to cut
	toll []float32 // by edge: what it costs a path to cross
	span []float32 // by edge: the distance between the centres

	heat *diffuse.Solver
	palettes []palette
}

// A look is a region's colour, texture and place. The place is in units of
// the side of a square as large as the window.
type look struct {
	light, red, blue, grain float32
	x, y                    float32
}

// point weighs a look for comparing.
func (l look) point(light, grain, place float32) kernel.Point {
	return kernel.Point{light * l.light, l.red, l.blue, grain * l.grain, place * l.x, place * l.y}
}

func newTerrain(r *imagegraph.Regions, size image.Point) *terrain {
	t := &terrain{size: size, start: r.Start, neighbor: r.Neighbor, rim: rimOf(r, size)}
	pixels := float32(size.X * size.Y)
	unit, side := pixels/float32(len(r.Nodes)), sqrt(pixels)
	t.area, t.looks = make([]float32, len(r.Nodes)), make([]look, len(r.Nodes))
	for i, n := range r.Nodes {
		t.area[i] = n.Area / unit
		red, green, blue := pow(n.RGB[0]/255+darkOffset, toneGamma), pow(n.RGB[1]/255+darkOffset, toneGamma), pow(n.RGB[2]/255+darkOffset, toneGamma)
		scale := 100 / toneGamma
		t.looks[i] = look{
			light: scale * (red + 2*green + blue) / 4,
			red:   scale * (red - green) * redGain,
			blue:  scale * (blue - (red+green)/2),
			grain: kernel.Log(n.Grain + grainFloor),
			x:     n.X / side, y: n.Y / side,
		}
	}
	grain := make([]float32, len(t.looks))
	for range 2 {
		for i := range t.looks {
			sum, weight := t.looks[i].grain*t.area[i], t.area[i]
			for _, to := range t.around(int32(i)) {
				sum += grainBlur * t.looks[to].grain * t.area[to]
				weight += grainBlur * t.area[to]
			}
			grain[i] = sum / weight
		}
		for i, g := range grain {
			t.looks[i].grain = g
		}
	}
	t.weighBorders(r.Borders, sqrt(unit))
	t.palettes = newPalettes(t)
	return t
}

func (t *terrain) around(i int32) []int32 { return t.neighbor[t.start[i]:t.start[i+1]] }

func rimOf(r *imagegraph.Regions, size image.Point) []int32 {
	var rim []int32
	seen := make([]bool, len(r.Nodes))
	visit := func(x, y int) {
		if i := r.Of[y*size.X+x]; !seen[i] {
			seen[i], rim = true, append(rim, i)
		}
	}
	for x := range size.X {
		visit(x, 0)
		visit(x, size.Y-1)
	}
	for y := range size.Y {
		visit(0, y)
		visit(size.X-1, y)
	}
	return rim
}

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

func pow(x, y float32) float32 { return kernel.Exp(y * kernel.Log(x)) }

func distance2(a, b kernel.Point) (sum float32) {
	for d := range a {
		sum += (a[d] - b[d]) * (a[d] - b[d])
	}
	return sum
}
