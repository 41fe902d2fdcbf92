package main

import "math"

// An object is a shape and its surface, both in coordinates of its own.
type object struct {
	centre   vec
	scale    float64
	radius   float64 // of a ball that holds it, before scaling
	distance func(p vec) float64
	surface  func(p vec) material
}

type material struct {
	colour    vec
	roughness float64 // the blur of reflections, in radians
	gloss     float64 // the share of light that is reflected head-on
	bump      vec     // added to the normal
}

// bumps returns a tilt of the normal that varies with the given frequency.
func bumps(p vec, frequency, depth float64) vec {
	p = p.times(frequency)
	return vec{noise(p) - 0.5, noise(p.add(vec{17, 5, 9})) - 0.5, noise(p.add(vec{3, 29, 13})) - 0.5}.times(depth)
}

var stalk = material{colour: vec{0.1, 0.05, 0.02}, roughness: 0.5, gloss: 0.02}

func teapot(centre vec, scale float64) object {
	distance := func(p vec) float64 {
		body := weld(ellipsoid(p, vec{1, 0.86, 1}), ring(p.sub(vec{0, -0.8, 0}), 0.5, 0.06), 0.12)
		body = weld(body, ring(p.sub(vec{0, 0.78, 0}), 0.46, 0.04), 0.06)
		lid := weld(ellipsoid(p.sub(vec{0, 0.8, 0}), vec{0.42, 0.17, 0.42}), p.sub(vec{0, 1.07, 0}).length()-0.11, 0.09)
		var side float64
		if p.x > 0 {
			side = ring(vec{p.x - 1.08 - 0.2*p.y, p.z, (p.y - 0.08) * 0.9}, 0.42, 0.075)
		} else {
			elbow, neck, tip := vec{-1.17, -0.03, 0}, vec{-1.34, 0.42, 0}, vec{-1.54, 0.62, 0}
			side = weld(rod(p, vec{-0.75, -0.24, 0}, elbow, 0.27, 0.16), rod(p, elbow, neck, 0.16, 0.1), 0.02)
			side = carve(weld(side, rod(p, neck, tip, 0.1, 0.08), 0.02), 0.61-p.y, 0.02)
		}
		return min(weld(body, side, 0.09), lid)
	}
	surface := func(p vec) material {
		glaze := mix(vec{0.006, 0.04, 0.16}, vec{0.016, 0.115, 0.28}, step(0.2, 0.85, clouds(p.mul(vec{7, 1.6, 7}))))
		glaze = mix(glaze, vec{0.25, 0.42, 0.55}, 0.3*step(0.82, 0.94, noise(p.times(48))))
		if p.length() < 1.005 {
			// Two cream lines around the shoulder, and a row of dots between them.
			const dots = 30
			around := math.Remainder(math.Atan2(p.z, p.x), 2*math.Pi/dots)
			dot := step(0.046, 0.038, math.Hypot(around*0.9, (p.y-0.38)*1.1))
			lines := step(0.015, 0.009, math.Abs(math.Abs(p.y-0.38)-0.095))
			glaze = mix(glaze, vec{0.78, 0.72, 0.56}, max(dot, lines))
		}
		return material{colour: glaze, roughness: 0.035, gloss: 0.05, bump: bumps(p, 6, 0.05)}
	}
	return object{centre, scale, 1.8, distance, surface}
}

func orange(centre vec, scale float64) object {
	navel := vec{-0.25, 0.84, -0.42}
	distance := func(p vec) float64 {
		return carve(ellipsoid(p, vec{1, 0.95, 1}), p.sub(navel.times(1.1)).length()-0.08, 0.18)
	}
	surface := func(p vec) material {
		peel := mix(vec{0.85, 0.17, 0.004}, vec{0.92, 0.29, 0.008}, clouds(p.times(2.5)))
		peel = peel.times(1 - 0.2*step(0.65, 0.9, noise(p.times(34))))
		peel = mix(peel, vec{0.12, 0.14, 0.02}, step(0.1, 0.06, p.sub(navel).length()))
		return material{colour: peel, roughness: 0.2, gloss: 0.035, bump: bumps(p, 26, 0.3)}
	}
	return object{centre, scale, 1.05, distance, surface}
}

func apple(centre vec, scale float64) object {
	stem := func(p vec) float64 { return rod(p, vec{0, 0.6, -0.1}, vec{0.14, 1.17, -0.14}, 0.026, 0.042) }
	distance := func(p vec) float64 {
		taper := 1 - 0.12*p.y
		fruit := ellipsoid(vec{p.x * taper, p.y, p.z * taper}, vec{1, 0.94, 1}) * 0.9
		return min(carve(fruit, p.sub(vec{0, 1.02, -0.15}).length()-0.22, 0.4), stem(p))
	}
	surface := func(p vec) material {
		if stem(p) < 0.01 {
			return stalk
		}
		meridian := vec{p.x, 0, p.z + 0.1}.unit()
		streaks := clouds(meridian.times(9).add(p.times(1.2)))
		skin := mix(vec{0.26, 0.004, 0.008}, vec{0.58, 0.025, 0.016}, streaks)
		skin = mix(skin, vec{0.7, 0.42, 0.06}, 0.8*step(0.72, 1.25, 0.8*streaks+0.45*noise(p.times(1.3))+0.22*p.y))
		skin = mix(skin, vec{0.75, 0.45, 0.2}, 0.6*step(0.86, 0.95, noise(p.times(40))))
		return material{colour: skin, roughness: 0.11, gloss: 0.04, bump: bumps(p, 3, 0.1)}
	}
	return object{centre, scale, 1.3, distance, surface}
}

func pear(centre vec, scale float64) object {
	stem := func(p vec) float64 {
		bend := vec{-0.2, 2.02, 0}
		return min(rod(p, vec{-0.15, 1.6, 0}, bend, 0.05, 0.036), rod(p, bend, vec{-0.36, 2.28, 0}, 0.036, 0.05))
	}
	distance := func(p vec) float64 {
		return min(weld(ellipsoid(p, vec{1, 0.97, 1}), p.sub(vec{-0.13, 1.27, 0}).length()-0.47, 0.7), stem(p))
	}
	surface := func(p vec) material {
		if stem(p) < 0.01 {
			return stalk
		}
		skin := mix(vec{0.2, 0.34, 0.018}, vec{0.46, 0.5, 0.04}, clouds(p.times(1.6)))
		skin = mix(skin, vec{0.2, 0.13, 0.025}, 0.6*step(0.7, 0.9, noise(p.times(27))+0.3*step(1.3, 1.8, p.y)))
		return material{colour: skin, roughness: 0.25, gloss: 0.03, bump: bumps(p, 2.5, 0.2)}
	}
	return object{centre, scale, 2.4, distance, surface}
}

func lemon(centre vec, scale float64) object {
	distance := func(p vec) float64 {
		sin, cos := math.Sincos(0.4)
		p = vec{p.x*cos - p.z*sin, p.y, p.x*sin + p.z*cos}
		tips := rod(p, vec{-1.22, 0, 0}, vec{1.36, 0.03, 0}, 0.1, 0.12)
		return weld(ellipsoid(p, vec{1.28, 1, 1}), tips, 0.25)
	}
	surface := func(p vec) material {
		peel := mix(vec{0.8, 0.56, 0.012}, vec{0.88, 0.7, 0.04}, clouds(p.times(2)))
		peel = mix(peel, vec{0.5, 0.55, 0.03}, 0.6*step(1.15, 1.5, p.length()))
		return material{colour: peel, roughness: 0.2, gloss: 0.035, bump: bumps(p, 17, 0.28)}
	}
	return object{centre, scale, 1.6, distance, surface}
}
