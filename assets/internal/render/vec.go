package main

import "math"

// A vec is a point, a direction or a linear RGB colour. In the scene y is up,
// z leads away from the camera, and an orange has a radius of about 1.
type vec struct{ x, y, z float64 }

func (a vec) add(b vec) vec       { return vec{a.x + b.x, a.y + b.y, a.z + b.z} }
func (a vec) sub(b vec) vec       { return vec{a.x - b.x, a.y - b.y, a.z - b.z} }
func (a vec) mul(b vec) vec       { return vec{a.x * b.x, a.y * b.y, a.z * b.z} }
func (a vec) times(s float64) vec { return vec{a.x * s, a.y * s, a.z * s} }
func (a vec) dot(b vec) float64   { return a.x*b.x + a.y*b.y + a.z*b.z }
func (a vec) length() float64     { return math.Sqrt(a.dot(a)) }
func (a vec) unit() vec           { return a.times(1 / a.length()) }
func (a vec) cross(b vec) vec {
	return vec{a.y*b.z - a.z*b.y, a.z*b.x - a.x*b.z, a.x*b.y - a.y*b.x}
}

func mix(a, b vec, t float64) vec { return a.add(b.sub(a).times(t)) }

func clamp(t float64) float64 { return min(max(t, 0), 1) }

// step goes smoothly from 0 at lo to 1 at hi.
func step(lo, hi, v float64) float64 {
	t := clamp((v - lo) / (hi - lo))
	return t * t * (3 - 2*t)
}

// noise is smooth, between 0 and 1, with features about 1 apart.
func noise(p vec) float64 {
	x, y, z := math.Floor(p.x), math.Floor(p.y), math.Floor(p.z)
	u, v, w := step(0, 1, p.x-x), step(0, 1, p.y-y), step(0, 1, p.z-z)
	alongX := func(dy, dz int) float64 {
		a, b := hash(int(x), int(y)+dy, int(z)+dz), hash(int(x)+1, int(y)+dy, int(z)+dz)
		return a + (b-a)*u
	}
	return (alongX(0, 0)*(1-v)+alongX(1, 0)*v)*(1-w) + (alongX(0, 1)*(1-v)+alongX(1, 1)*v)*w
}

// clouds is noise with two finer octaves on top.
func clouds(p vec) float64 {
	return (4*noise(p) + 2*noise(p.times(2.1)) + noise(p.times(4.3))) / 7
}

func hash(x, y, z int) float64 {
	h := uint32(x)*0x8da6b343 + uint32(y)*0xd8163841 + uint32(z)*0xcb1ab31f
	h = (h ^ h>>15) * 0x2c1b3c6d
	h = (h ^ h>>12) * 0x297a2d39
	return float64(h>>8) / (1 << 24)
}

// The shapes below return the signed distance from p to their surface, or a
// little less.

func ellipsoid(p, radii vec) float64 {
	q := vec{p.x / radii.x, p.y / radii.y, p.z / radii.z}
	return (q.length() - 1) * min(radii.x, radii.y, radii.z)
}

// rod runs from a, with radius ra, to b, with radius rb.
func rod(p, a, b vec, ra, rb float64) float64 {
	axis := b.sub(a)
	t := clamp(p.sub(a).dot(axis) / axis.dot(axis))
	return p.sub(mix(a, b, t)).length() - (ra + (rb-ra)*t)
}

// ring lies around the y axis.
func ring(p vec, radius, thickness float64) float64 {
	return vec{math.Sqrt(p.x*p.x+p.z*p.z) - radius, p.y, 0}.length() - thickness
}

// weld joins two shapes with a fillet of the given width.
func weld(a, b, width float64) float64 {
	h := max(width-math.Abs(a-b), 0) / width
	return min(a, b) - h*h*width/4
}

// carve takes b out of a, with a rounded rim.
func carve(a, b, width float64) float64 { return -weld(-a, b, width) }
