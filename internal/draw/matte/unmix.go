package matte

const (
	unmixSweeps = 6
	// evenness is how strongly F and B are held to their neighbours' where α is level.
	evenness = 0.1
)

// unmix fits F and B to the solved α, starting from the sampled ones. Both vary
// little from pixel to pixel, and least where α varies most (Germer et al., 2020).
func (p *problem) unmix() {
	for sweep := range unmixSweeps {
		for n := range p.unknown {
			s := n
			if sweep%2 == 1 {
				s = len(p.unknown) - 1 - n
			}
			i, m := p.unknown[s], &p.mixes[s]
			var fronts, backs colour
			var total float32
			for _, j := range p.neighbours(i) {
				other := p.mixAt(j)
				switch p.trimap[j] {
				case Foreground:
					other.back = m.back
				case Background:
					other.front = m.front
				}
				w := evenness + max(m.alpha-other.alpha, other.alpha-m.alpha)
				fronts, backs, total = fronts.plus(w, other.front), backs.plus(w, other.back), total+w
			}
			m.front, m.back = fronts.times(1/total), backs.times(1/total)
			a, misfit := m.misfit(colourAt(p.photo, int(i)))
			gain := 1 / (a*a + (1-a)*(1-a) + total)
			m.front, m.back = m.front.plus(a*gain, misfit), m.back.plus((1-a)*gain, misfit)
		}
	}
}

// misfit returns what the mix leaves unexplained of a colour, and the α at which it
// does. Where a mask has forced α against the photo, that is the photo's α, so that
// no background is taken into F. Near 0 and 1, it is the solved one.
func (m *mix) misfit(seen colour) (alpha float32, rest colour) {
	alpha, _ = share(seen, m.front, m.back, m.alpha, 1)
	alpha = clamp(alpha, 2*m.alpha-1, 2*m.alpha)
	return alpha, seen.minus(m.back).plus(-alpha, m.front.minus(m.back))
}

// frontOf returns F with the object's own detail, which is its part of the misfit.
func (m *mix) frontOf(seen colour) colour {
	a, rest := m.misfit(seen)
	return m.front.plus(a/(a*a+(1-a)*(1-a)), rest)
}
