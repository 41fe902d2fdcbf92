package maskimage

import (
	"image"
	"image/color"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
)

func pixel(img *image.NRGBA, i int) color.NRGBA {
	p := img.Pix[4*i:][:4]
	return color.NRGBA{p[0], p[1], p[2], p[3]}
}

// newPainting takes the picture's colours as they are if they are flat, and
// quantises them otherwise. Its alpha must be hard.
func newPainting(img *image.NRGBA, lossy bool) (*painting, error) {
	if p, ok := exactColours(img, 256); ok && (len(p.colours) <= 2 || !lossy && !p.soft()) {
		return p, nil
	}
	return quantise(img)
}

// exactColours indexes the picture's colours, unless there are more than limit.
func exactColours(img *image.NRGBA, limit int) (*painting, bool) {
	p := &painting{plane: annotation.NewMask(img.Rect.Size())}
	known := map[color.NRGBA]uint8{}
	var index uint8
	for i := range p.plane.Pix {
		if c := pixel(img, i); i == 0 || c != p.colours[index] {
			var ok bool
			if index, ok = known[c]; !ok {
				if len(known) == limit {
					return nil, false
				}
				index = uint8(len(known))
				known[c], p.colours = index, append(p.colours, c)
			}
		}
		p.plane.Pix[i] = index
	}
	return p, true
}

// hardenAlpha makes each pixel opaque or transparent, cutting at half of the
// highest alpha, and reports whether any is transparent.
func hardenAlpha(img *image.NRGBA) (anyTransparent bool) {
	var top uint8
	for i := 3; i < len(img.Pix); i += 4 {
		top = max(top, img.Pix[i])
	}
	for p := img.Pix; len(p) >= 4; p = p[4:] {
		if p[3] > top/2 {
			p[3] = 255
		} else {
			clear(p[:4])
			anyTransparent = true
		}
	}
	return anyTransparent
}

// fewFlatColours tells labels painted on a transparent layer from the cut-out
// of a photo.
func fewFlatColours(img *image.NRGBA) bool {
	const (
		mostColours = 33 // the labels of one solve, and transparent
		shortestRun = 4  // mean length, in pixels, between changes of colour
	)
	p, ok := exactColours(img, mostColours)
	if !ok || p.soft() {
		return false
	}
	hidden := uint8(slices.Index(p.colours, transparent))
	painted, changes := 0, 0
	for i, v := range p.plane.Pix[1:] {
		if before := p.plane.Pix[i]; v != hidden && before != hidden {
			painted++
			if v != before {
				changes++
			}
		}
	}
	return painted >= shortestRun*changes
}
