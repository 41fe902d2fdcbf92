package maskimage

import (
	"image/color"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
)

const (
	fewestStrays = 3  // fewer blends or speckles than this may well be labels
	narrowRun    = 2  // pixels: a band this thin may be an anti-aliased edge
	speckRun     = 3  // pixels: the mean run of a colour that is noise
	gentleStep   = 4  // levels: a step this small may be part of a blurred edge
	leastRange   = 64 // levels: grey values closer together are label numbers
	noisyRuns    = 16 // noise has at least this many runs a colour, on average
)

// soft reports whether most colours are not labels, but the work of soft edges
// or of an earlier life as a JPEG.
func (p *painting) soft() bool {
	if len(p.colours) < fewestStrays+2 {
		return false
	}
	t := tally{painting: p, areas: annotation.Areas(p.plane)}
	w, h := p.plane.Rect.Dx(), p.plane.Rect.Dy()
	for y := range h {
		t.scan(y*w, 1, w)
	}
	for x := range w {
		t.scan(x, w, h)
	}
	return t.blurred() || t.speckled()
}

// tally counts, for each colour, the runs along rows and columns that have a run
// on both sides, and those of them that look like a blend.
type tally struct {
	*painting
	areas, runs, blended [256]int
}

// scan counts along the n pixels that begin at start and lie step apart. A blend
// lies between the colours before and after it, in a narrow band or on a gentle
// slope.
func (t *tally) scan(start, step, n int) {
	before, current, pixels := -1, t.plane.Pix[start], 0
	for i := range n {
		next := t.plane.Pix[start+i*step]
		if next == current {
			pixels++
			continue
		}
		if before >= 0 {
			t.runs[current]++
			a, b, c := t.colours[before], t.colours[current], t.colours[next]
			if between(a, b, c) && (pixels <= narrowRun || max(difference(a, b), difference(b, c)) <= gentleStep) {
				t.blended[current]++
			}
		}
		before, current, pixels = int(current), next, 1
	}
}

// many reports whether n stray colours are enough to call the mask soft.
func (t *tally) many(n int) bool { return n >= fewestStrays && 2*n > len(t.colours)-2 }

// blurred looks for blends. A blurred mask is still mostly at its two ends, where
// a ramp of labels is not.
func (t *tally) blurred() bool {
	darkest, brightest := uint8(255), uint8(0)
	for _, c := range t.colours {
		darkest, brightest = min(darkest, c.R, c.G, c.B), max(brightest, c.R, c.G, c.B)
	}
	span, blends, undecided := brightest-darkest, 0, 0
	for i, c := range t.colours {
		// Labels that are numbered in order along the rows reach only a half.
		if 3*t.blended[i] <= 2*t.runs[i] {
			continue
		}
		blends++
		if level := max(c.R, c.G, c.B); min(level-darkest, brightest-level) > span/8 {
			undecided += t.areas[i]
		}
	}
	return span >= leastRange && t.many(blends) && 2*undecided < len(t.plane.Pix)
}

// speckled looks for compression noise: colours that come in many specks, around
// solid colours that are far apart.
func (t *tally) speckled() bool {
	var solids, specks []color.NRGBA
	area, runs := 0, 0
	for i, c := range t.colours {
		if 2*t.areas[i] <= speckRun*t.runs[i] { // each pixel is in two runs
			specks, area, runs = append(specks, c), area+t.areas[i], runs+t.runs[i]
		} else {
			solids = append(solids, c)
		}
	}
	if !t.many(len(specks)) || runs < noisyRuns*len(specks) || 2*area > len(t.plane.Pix) {
		return false
	}
	home := func(c color.NRGBA) color.NRGBA { return solids[nearest(solids, c)] }
	return slices.ContainsFunc(specks, func(c color.NRGBA) bool { return difference(home(c), home(specks[0])) >= leastRange })
}

// between reports whether b lies from a to c in every channel.
func between(a, b, c color.NRGBA) bool {
	within := func(a, b, c uint8) bool { return min(a, c) <= b && b <= max(a, c) }
	return within(a.R, b.R, c.R) && within(a.G, b.G, c.G) && within(a.B, b.B, c.B)
}

// difference is the largest difference in any channel.
func difference(a, b color.NRGBA) uint8 {
	gap := func(a, b uint8) uint8 { return max(a, b) - min(a, b) }
	return max(gap(a.R, b.R), gap(a.G, b.G), gap(a.B, b.B))
}
