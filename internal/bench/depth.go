package main

import "image"

// depths returns each pixel's squared distance to the nearest one that is not
// in a set. If framed, the picture is surrounded by such pixels.
func depths(size image.Point, framed bool, in func(i int) bool) []int32 {
	w, h := size.X, size.Y
	beyond := int32(w + h)
	if framed {
		beyond = 0
	}
	upright := make([]int32, w*h)
	for x := range w {
		for y, d := 0, beyond; y < h; y++ {
			if d++; !in(y*w + x) {
				d = 0
			}
			upright[y*w+x] = d
		}
		for y, d := h-1, beyond; y >= 0; y-- {
			d = min(d+1, upright[y*w+x])
			upright[y*w+x] = d
		}
	}
	depth := make([]int32, w*h)
	for i, d := range upright {
		best := d * d
		for step := 1; int32(step*step) < best && step <= w; step++ {
			for _, x := range [2]int{i%w - step, i%w + step} {
				other := beyond
				if x >= 0 && x < w {
					other = upright[i-i%w+x]
				}
				best = min(best, other*other+int32(step*step))
			}
		}
		depth[i] = best
	}
	return depth
}
