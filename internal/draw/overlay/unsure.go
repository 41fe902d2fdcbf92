package overlay

import (
	"github.com/kerf-cut/kerf/segment"
)

const (
	// unsureShare is the part of the solved area that glows.
	unsureShare = 0.15
	// unsureDimming darkens the rest.
	unsureDimming = 0.4
	// surveySide, squared, is the number of pixels that the ranks are taken from.
	surveySide = 64
)

// unsurePass lights up the most unsure pixels over a dim grey photo.
func unsurePass(g grid, result *segment.Result) pass {
	tints := glow(histogram(result))
	return func(b *band) {
		drawField(b, g, func(x, y int) tint { return tints[level(result.Unsure(x, y), levels)] })
	}
}

// histogram counts the levels of doubt over the result's whole mask, so that the glow
// does not change as the view moves.
func histogram(result *segment.Result) (counts [levels]int) {
	area := result.Mask.Rect
	at := func(i, from, size int) int { return from + (2*i+1)*size/(2*surveySide) }
	for j := range surveySide {
		for i := range surveySide {
			counts[level(result.Unsure(at(i, area.Min.X, area.Dx()), at(j, area.Min.Y, area.Dy())), levels)]++
		}
	}
	return counts
}

// glow returns the tint for each level of doubt. It goes by rank, since the
// values themselves differ from one solve to the next. Level 0, which marked
// pixels and those outside the box have, is not ranked.
func glow(counts [levels]int) *[levels]tint {
	total := 1
	for _, n := range counts[1:] {
		total += n
	}
	var tints [levels]tint
	tints[0] = wash(solid(Ramp(0)), unsureDimming)
	above := 0
	for i := levels - 1; i > 0; i-- {
		heat := max(1-float64(above)/(unsureShare*float64(total)), 0)
		tints[i] = wash(solid(Ramp(float32(0.9*heat))), unsureDimming+(0.9-unsureDimming)*heat)
		above += counts[i]
	}
	return &tints
}
