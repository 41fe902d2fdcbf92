package maskimage

import (
	"cmp"
	"errors"
	"image"
	"image/color"
	"maps"
	"math"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/parallel"
)

// Distances between colours, in levels of one channel.
const (
	sameColour  = 40  // closer colours are one label
	onTheWay    = 24  // a colour this close to the line between two others may be their blend
	otherColour = 110 // a pixel this far from all main colours belongs to none
)

const (
	smallestLabel = 1. / 5000 // share of the picture that a main colour must cover
	flattestBlend = 0.15      // share of a colour's pixels that may be flat if it is a blend
	edgeReach     = 3         // pixels from an edge within which its two sides are sought
)

var errPhoto = errors.New("this looks like a photo: it has no flat colours to take as labels")

// quantise finds the main colours of a picture with soft edges or compression
// noise, and gives each pixel the nearest.
func quantise(img *image.NRGBA) (*painting, error) {
	flat, flatShare := flatColours(img)
	p := &painting{plane: annotation.NewMask(img.Rect.Size()), colours: mainColours(img, flat), quantised: true}
	near := 0
	for i := range p.plane.Pix {
		c := pixel(img, i)
		if i > 0 && c == pixel(img, i-1) {
			p.plane.Pix[i] = p.plane.Pix[i-1]
		} else {
			p.plane.Pix[i] = uint8(nearest(p.colours, c))
		}
		if distance(c, p.colours[p.plane.Pix[i]]) < sameColour {
			near++
		}
	}
	if nearShare := float64(near) / float64(len(p.plane.Pix)); nearShare < 0.5 || nearShare < 0.8 && flatShare < 0.1 {
		return nil, errPhoto
	}
	if len(p.colours) > 2 {
		p.mendEdges(img)
	}
	return p, nil
}

// flatColours counts by colour the pixels that equal their four neighbours, and
// returns their share of the picture too.
func flatColours(img *image.NRGBA) (map[color.NRGBA]int, float64) {
	w, h := img.Rect.Dx(), img.Rect.Dy()
	flat, total := map[color.NRGBA]int{}, 0
	for y := 1; y < h-1; y++ {
		for i := y*w + 1; i < y*w+w-1; i++ {
			if c := pixel(img, i); c == pixel(img, i-1) && c == pixel(img, i+1) && c == pixel(img, i-w) && c == pixel(img, i+w) {
				flat[c]++
				total++
			}
		}
	}
	return flat, float64(total) / float64(w*h)
}

// mainColours picks, from the commonest down, the flat colours that are distinct
// and not a blend of two others.
func mainColours(img *image.NRGBA, flat map[color.NRGBA]int) []color.NRGBA {
	n := img.Rect.Dx() * img.Rect.Dy()
	var main []color.NRGBA
	byArea := slices.SortedFunc(maps.Keys(flat), func(a, b color.NRGBA) int { return cmp.Or(flat[b]-flat[a], byBrightness(a, b)) })
	for _, c := range byArea {
		if float64(flat[c]) < smallestLabel*float64(n) || len(main) == annotation.Ignore-1 {
			break
		}
		if main == nil || distance(c, main[nearest(main, c)]) >= sameColour {
			main = append(main, c)
		}
	}
	if main == nil {
		main = append(main, pixel(img, 0))
	}
	// A small or very blurred object is nowhere flat, but it stands out.
	var areas [256]int
	farthest, gap, index := main[0], 0.0, 0
	for i := range n {
		if c := pixel(img, i); i == 0 || c != pixel(img, i-1) {
			if index = nearest(main, c); distance(c, main[index]) > gap {
				farthest, gap = c, distance(c, main[index])
			}
		}
		areas[index]++
	}
	if gap < sameColour && len(byArea) > 1 {
		farthest = byArea[1] // in a mask of 0 and 1, noise stands out more
	}
	if len(main) == 1 && farthest != main[0] || isGrey(farthest) && gap > otherColour {
		main = append(main, farthest)
	}
	return slices.DeleteFunc(slices.Clone(main), func(c color.NRGBA) bool {
		return float64(flat[c]) <= flattestBlend*float64(areas[slices.Index(main, c)]) && isBlend(c, main)
	})
}

// isBlend reports whether c lies on the way from one of the colours to another.
func isBlend(c color.NRGBA, colours []color.NRGBA) bool {
	for i, a := range colours {
		for _, b := range colours[:i] {
			ac, cb, ab := distance(a, c), distance(c, b), distance(a, b)
			along := (ac*ac - cb*cb + ab*ab) / (2 * ab)
			if a != c && b != c && ac < ab && cb < ab && ac*ac-along*along < onTheWay*onTheWay {
				return true
			}
		}
	}
	return false
}

// mendEdges lets each pixel on an edge choose only among the colours that are
// solid near it. The blend of two labels often looks like a third.
func (p *painting) mendEdges(img *image.NRGBA) {
	w, h := img.Rect.Dx(), img.Rect.Dy()
	first := slices.Clone(p.plane.Pix)
	solid := func(x, y int) bool {
		v := first[y*w+x]
		return v == first[y*w+max(x-1, 0)] && v == first[y*w+min(x+1, w-1)] &&
			v == first[max(y-1, 0)*w+x] && v == first[min(y+1, h-1)*w+x]
	}
	parallel.For(w*h, 1<<16, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			x, y := i%w, i/w
			if solid(x, y) {
				continue
			}
			best := math.Inf(1)
			for v := max(y-edgeReach, 0); v <= min(y+edgeReach, h-1); v++ {
				for u := max(x-edgeReach, 0); u <= min(x+edgeReach, w-1); u++ {
					if d := distance(pixel(img, i), p.colours[first[v*w+u]]); d < best && solid(u, v) {
						best, p.plane.Pix[i] = d, first[v*w+u]
					}
				}
			}
		}
	})
}

func nearest(colours []color.NRGBA, c color.NRGBA) int {
	index, best := 0, math.Inf(1)
	for i, other := range colours {
		if d := distance(c, other); d < best {
			index, best = i, d
		}
	}
	return index
}

func distance(a, b color.NRGBA) float64 {
	r, g, bl, al := int(a.R)-int(b.R), int(a.G)-int(b.G), int(a.B)-int(b.B), int(a.A)-int(b.A)
	return math.Sqrt(float64(r*r + g*g + bl*bl + al*al))
}
