package main

import "math"

// A scene is some objects on a table (y = 0) before a wall.
type scene []object

const wallZ = 7.5

func stillLife() scene {
	return scene{
		teapot(vec{0.55, 2.02, 2.4}, 2.35),
		pear(vec{-4.25, 1.04, 0.6}, 1.08),
		apple(vec{-2.05, 0.98, -2.2}, 1.06),
		lemon(vec{0.7, 0.72, -3.2}, 0.73),
		orange(vec{3.55, 1.05, -1.3}, 1.12),
	}
}

// table is weathered boards with a linen cloth lying askew on them.
func table(p vec) material {
	u, v := 0.95*p.x+0.31*p.z+0.6, 0.95*p.z-0.31*p.x+0.4
	u, v = u+0.12*noise(p.times(0.6)), v+0.14*noise(p.times(0.5))
	outside := max(math.Abs(u)-4.1, math.Abs(v-0.3)-4.3)
	if outside < 0 {
		return linen(u, v)
	}
	const boardWidth = 2.3
	board, across := math.Modf(p.z/boardWidth + 100.3)
	q := vec{p.x * 0.16, board * 7, p.z * 1.3}
	rings := 0.5 + 0.5*math.Sin(46*clouds(q.times(0.7)))
	fibres := clouds(q.mul(vec{4, 1, 16}))
	wood := mix(vec{0.075, 0.04, 0.022}, vec{0.29, 0.175, 0.095}, 0.25*rings+0.55*fibres+0.2*hash(int(board), 0, 0))
	gap, hemShadow := step(0.004, 0.018, min(across, 1-across)), step(0, 0.08, outside)
	return material{colour: wood.times((0.2 + 0.8*gap) * (0.4 + 0.6*hemShadow)), roughness: 0.25, gloss: 0.02 * gap}
}

func linen(u, v float64) material {
	weave := noise(vec{u * 30, 0, v * 2.5}) + noise(vec{u * 2.5, 9, v * 24})
	stripes := step(0.13, 0.1, math.Abs(math.Abs(u)-3.35)) + step(0.045, 0.02, math.Abs(math.Abs(math.Abs(u)-3.35)-0.28))
	cloth := mix(vec{0.6, 0.56, 0.48}, vec{0.16, 0.2, 0.25}, 0.85*stripes)
	creases := bumps(vec{u, 0, v * 0.35}, 1.2, 0.45).add(bumps(vec{u, 0, v}, 3.5, 0.12))
	return material{colour: cloth.times(0.76 + 0.24*weave), bump: creases}
}

func wall(p vec) material {
	plaster := mix(vec{0.25, 0.235, 0.21}, vec{0.4, 0.375, 0.33}, clouds(p.times(0.55)))
	return material{colour: plaster.times(0.9 + 0.2*noise(p.times(5))), bump: bumps(p, 2, 0.1)}
}

// touch is the distance at which a ray has reached a surface.
const touch = 1e-3

// march returns how far along a ray the object is, if nearer than limit.
func (o *object) march(from, dir vec, limit float64) (float64, bool) {
	p := from.sub(o.centre).times(1 / o.scale)
	along := -p.dot(dir)
	chord := o.radius*o.radius - p.dot(p) + along*along
	if chord < 0 {
		return 0, false
	}
	end := min(along+math.Sqrt(chord), limit/o.scale)
	for t := max(along-math.Sqrt(chord), 0); t < end; {
		d := o.distance(p.add(dir.times(t)))
		if d < touch {
			return t * o.scale, true
		}
		t += d
	}
	return 0, false
}

func (o *object) normal(p vec) vec {
	var n vec
	for _, corner := range [...]vec{{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}} {
		n = n.add(corner.times(o.distance(p.add(corner.times(touch)))))
	}
	return n.unit()
}

type hit struct {
	point, normal vec
	material
}

// trace returns the first surface along a ray.
func (s scene) trace(from, dir vec) (hit, bool) {
	const roomSize = 40
	nearest, normal, surface := float64(roomSize), vec{}, table
	if t := -from.y / dir.y; t > 0 && t < nearest {
		nearest, normal = t, vec{0, 1, 0}
	}
	if t := (wallZ - from.z) / dir.z; t > 0 && t < nearest {
		nearest, normal, surface = t, vec{0, 0, -1}, wall
	}
	var struck *object
	for i := range s {
		if t, ok := s[i].march(from, dir, nearest); ok {
			nearest, struck = t, &s[i]
		}
	}
	if nearest == roomSize {
		return hit{}, false
	}
	point := from.add(dir.times(nearest))
	local := point
	if struck != nil {
		local = point.sub(struck.centre).times(1 / struck.scale)
		normal, surface = struck.normal(local), struck.surface
	}
	m := surface(local)
	return hit{point.add(normal.times(10 * touch)), normal.add(m.bump).unit(), m}, true
}

func (s scene) blocks(from, dir vec) bool {
	for i := range s {
		if _, ok := s[i].march(from, dir, math.Inf(1)); ok {
			return true
		}
	}
	return false
}
