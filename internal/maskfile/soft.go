package maskfile

import "image/color"

const (
	fewestBlends = 3  // fewer colours than this between two others may well be labels
	narrowRun    = 2  // pixels: a band this thin may be an anti-aliased edge
	gentleStep   = 4  // levels: a step this small may be part of a blurred edge
	leastRange   = 64 // levels: grey values closer together are label numbers
)

// soft reports whether most colours are blends that soft edges have made.
//
// Along rows and columns, a blend lies between the colours before and after it,
// in a narrow band or on a gentle slope. Labels that happen to be numbered in
// order along the rows are rarely so along the columns too.
func (p *painting) soft() bool {
	if len(p.colours) < fewestBlends+2 {
		return false
	}
	var t tally
	w, h := p.plane.Rect.Dx(), p.plane.Rect.Dy()
	for y := range h {
		t.scan(p, y*w, 1, w)
	}
	for x := range w {
		t.scan(p, x, w, h)
	}
	darkest, brightest := uint8(255), uint8(0)
	for _, c := range p.colours {
		darkest, brightest = min(darkest, c.R, c.G, c.B), max(brightest, c.R, c.G, c.B)
	}
	span := int(brightest - darkest)
	// A soft mask is still mostly at its two ends, where a ramp of labels is not.
	blends, undecided, areas := 0, 0, Areas(p.plane)
	for i, c := range p.colours {
		if 3*t.blended[i] <= 2*t.runs[i] {
			continue
		}
		blends++
		if level := max(c.R, c.G, c.B); int(min(level-darkest, brightest-level)) > span/8 {
			undecided += areas[i]
		}
	}
	return span >= leastRange && blends >= fewestBlends && 2*blends > len(p.colours)-2 && 2*undecided < w*h
}

// tally counts, for each colour, the runs that have a run on both sides and
// those of them that look like a blend.
type tally struct{ runs, blended [256]int }

// scan counts along the n pixels that begin at start and lie step apart.
func (t *tally) scan(p *painting, start, step, n int) {
	before, current, length := -1, p.plane.Pix[start], 0
	for i := range n {
		next := p.plane.Pix[start+i*step]
		if next == current {
			length++
			continue
		}
		if before >= 0 {
			t.runs[current]++
			a, b, c := p.colours[before], p.colours[current], p.colours[next]
			if between(a, b, c) && (length <= narrowRun || max(difference(a, b), difference(b, c)) <= gentleStep) {
				t.blended[current]++
			}
		}
		before, current, length = int(current), next, 1
	}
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
