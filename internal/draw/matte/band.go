package matte

import (
	"image"
	"slices"
)

// band is the pixels near a mask's edge.
type band struct {
	w, h, reach int
	// depth is the city-block distance to the other side of the edge, positive
	// on the object and negative off it. Beyond the band it is ±(reach+1).
	depth []int8
	// layers lists the band's pixels by depth+reach.
	layers [][]int32
}

func newBand(mask *image.Gray, isObject func(uint8) bool, reach int) *band {
	w := mask.Rect.Dx()
	b := &band{w: w, h: mask.Rect.Dy(), reach: reach, depth: make([]int8, len(mask.Pix)), layers: make([][]int32, 2*reach+1)}
	var far [256]int8
	for v := range far {
		if far[v] = int8(reach + 1); !isObject(uint8(v)) {
			far[v] = -far[v]
		}
	}
	for i, v := range mask.Pix {
		b.depth[i] = far[v]
	}
	for y := range b.h {
		for x := range w {
			b.approach(y*w+x, -1, x > 0)
			b.approach(y*w+x, -w, y > 0)
		}
	}
	for y := b.h - 1; y >= 0; y-- {
		for x := w - 1; x >= 0; x-- {
			i := y*w + x
			b.approach(i, 1, x < w-1)
			b.approach(i, w, y < b.h-1)
			if b.holds(i) {
				layer := int(b.depth[i]) + reach
				b.layers[layer] = append(b.layers[layer], int32(i))
			}
		}
	}
	return b
}

// approach shortens pixel i's way to the edge by way of a neighbour, if it exists.
func (b *band) approach(i, offset int, exists bool) {
	if !exists {
		return
	}
	if d, other := b.depth[i], b.depth[i+offset]; d > 0 {
		b.depth[i] = min(d, max(other, 0)+1)
	} else {
		b.depth[i] = max(d, min(other, 0)-1)
	}
}

func (b *band) holds(i int) bool {
	return int(max(b.depth[i], -b.depth[i])) <= b.reach
}

// carry returns a copy of the photo in which the colours of one side (+1 for the
// object, -1 for the background) have spread across the band, layer by layer.
// The middle of a thin part has nothing deeper near it, and keeps its colour.
func (b *band) carry(photo []byte, side int8) []byte {
	const radius = 2
	pix := slices.Clone(photo)
	for depth := b.reach; depth >= -b.reach; depth-- {
		for _, i := range b.layers[int(side)*depth+b.reach] {
			var sum colour
			var n float32
			x, y := int(i)%b.w, int(i)/b.w
			for v := max(y-radius, 0); v <= min(y+radius, b.h-1); v++ {
				for j := v*b.w + max(x-radius, 0); j <= v*b.w+min(x+radius, b.w-1); j++ {
					if int(side*b.depth[j]) > depth {
						sum, n = sum.plus(1, colourAt(pix, j)), n+1
					}
				}
			}
			for c := 0; c < len(sum) && n > 0; c++ {
				pix[4*int(i)+c] = toByte(sum[c] / n)
			}
		}
	}
	return pix
}

// smoothMask returns the object's share of the 3×3 pixels around i, weighted
// towards the middle.
func (b *band) smoothMask(i int) float32 {
	x, y, sum := i%b.w, i/b.w, 0
	for dy := -1; dy <= 1; dy++ {
		for dx := -1; dx <= 1; dx++ {
			if b.depth[min(max(y+dy, 0), b.h-1)*b.w+min(max(x+dx, 0), b.w-1)] > 0 {
				sum += (2 - dx*dx) * (2 - dy*dy)
			}
		}
	}
	return float32(sum) / 16
}
