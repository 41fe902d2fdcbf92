package main

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"

	"github.com/kerf-cut/kerf/internal/parallel"
)

// The room is lit by a window on the left, and faintly from all around.
var (
	windowCentre = vec{-15, 11, -5.5}
	windowAcross = vec{1.6, 0, -4.2}    // half its width
	windowUp     = vec{1.9, 3.8, 0.724} // half its height
	windowFacing = windowAcross.cross(windowUp)
	daylight     = vec{25, 22.8, 19.6}
	ambient      = vec{0.17, 0.19, 0.24}
)

// photograph path-traces the scene through a thin lens onto a noisy sensor.
func (s scene) photograph(width, height, rays int) *image.NRGBA {
	const focus, aperture, halfField = 20.2, 0.24, 0.305
	eye := vec{-0.2, 7.6, -19.5}
	forward := vec{-0.2, 1.55, 0}.sub(eye).unit()
	right := vec{1, 0, 0}
	up := forward.cross(right)

	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	parallel.For(height, 1, func(y, _ int) {
		random := rand.New(rand.NewPCG(uint64(y), 0))
		for x := range width {
			u, v := 2*float64(x)/float64(width)-1, float64(height-2*y)/float64(width)
			draws := newSampler(random)
			var light vec
			for range rays {
				draws.nextRay()
				du, dv := draws.pair()
				pixel := 2 / float64(width)
				aim := forward.add(right.times((u + du*pixel) * halfField)).add(up.times((v + dv*pixel) * halfField))
				lu, lv := disc(draws.pair())
				from := eye.add(right.times(lu * aperture)).add(up.times(lv * aperture))
				light = light.add(s.radiance(from, eye.add(aim.times(focus)).sub(from).unit(), draws, 2))
			}
			vignette := 1 - 0.26*(u*u+v*v)
			picture.SetNRGBA(x, y, expose(light.times(vignette/float64(rays)), random))
		}
	})
	return picture
}

// radiance follows a ray through the given number of further bounces.
func (s scene) radiance(from, dir vec, draws *sampler, bounces int) vec {
	h, ok := s.trace(from, dir)
	if !ok {
		return ambient
	}
	light := s.windowLight(h, draws)
	if bounces == 0 {
		return light.add(ambient.times(0.6)).mul(h.colour)
	}
	scattered := h.normal.add(sphere(draws.pair())).unit()
	light = light.add(s.radiance(h.point, scattered, draws, bounces-1)).mul(h.colour)
	if h.gloss == 0 || bounces < 2 {
		return light // highlights seen by way of a bounce would only add speckle
	}
	facing := clamp(-dir.dot(h.normal))
	mirrored := dir.add(h.normal.times(2 * facing)).add(sphere(draws.pair()).times(2 * h.roughness)).unit()
	reflection := s.radiance(h.point, mirrored, draws, 0)
	if seesWindow(h.point, mirrored) && !s.blocks(h.point, mirrored) {
		reflection = daylight
	}
	return mix(light, reflection, h.gloss*(1+8*math.Pow(1-facing, 5)))
}

// windowLight estimates the light that a white surface would scatter from the window.
func (s scene) windowLight(h hit, draws *sampler) vec {
	a, b := draws.pair()
	path := windowCentre.add(windowAcross.times(2*a - 1)).add(windowUp.times(2*b - 1)).sub(h.point)
	dir := path.unit()
	if dir.dot(h.normal) <= 0 || s.blocks(h.point, dir) {
		return vec{}
	}
	solidAngle := 4 * math.Abs(dir.dot(windowFacing)) / path.dot(path)
	return daylight.times(solidAngle * dir.dot(h.normal) / math.Pi)
}

// seesWindow reports whether a ray passes through one of the four panes.
func seesWindow(from, dir vec) bool {
	t := windowCentre.sub(from).dot(windowFacing) / dir.dot(windowFacing)
	p := from.add(dir.times(t)).sub(windowCentre)
	inPane := func(axis vec) bool {
		at := math.Abs(p.dot(axis) / axis.dot(axis))
		return at > 0.07 && at < 1
	}
	return t > 0 && inPane(windowAcross) && inPane(windowUp)
}

// expose turns light into a pixel, with a soft shoulder and some grain.
func expose(light vec, random *rand.Rand) color.NRGBA {
	grain := 1.3 * random.NormFloat64()
	channel := func(v float64) uint8 {
		v = math.Pow(math.Tanh(1.1*v), 1/2.0)
		return uint8(255*clamp(v+(grain+0.6*random.NormFloat64())/255) + 0.5)
	}
	return color.NRGBA{channel(light.x), channel(light.y), channel(light.z), 255}
}

// A sampler deals the random numbers of one pixel. Each is an additive
// sequence over the rays, which covers its range more evenly than chance.
type sampler struct {
	values [len(strides)]float64
	used   int
}

var strides = [...]float64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61} // their square roots

func newSampler(random *rand.Rand) *sampler {
	var s sampler
	for i := range s.values {
		s.values[i] = random.Float64()
	}
	return &s
}

func (s *sampler) nextRay() {
	s.used = 0
	for i, v := range s.values {
		v += math.Sqrt(strides[i])
		s.values[i] = v - math.Floor(v)
	}
}

func (s *sampler) pair() (a, b float64) {
	s.used += 2
	return s.values[s.used-2], s.values[s.used-1]
}

func disc(a, b float64) (x, y float64) {
	sin, cos := math.Sincos(2 * math.Pi * b)
	return math.Sqrt(a) * cos, math.Sqrt(a) * sin
}

func sphere(a, b float64) vec {
	x, y := disc(4*a*(1-a), b)
	return vec{x, y, 1 - 2*a}
}
