package segment

import (
	"github.com/kerf-cut/kerf/imagegraph"
	"github.com/kerf-cut/kerf/segment/internal/bitmap"
)

// followThinParts extends each label from its edge along pixels that have the
// colour of that edge and stand out from the region that they lie in. Whiskers and wires
// too fine for the coarser levels thus enter the band, where the annealing
// judges them. It adds the pixels that it relabels to the band.
func (s *solve) followThinParts(where layer, column []uint8) {
	hard, steps := where.hard, imagegraph.Steps()
	var tips []bitmap.Pixel
	for _, px := range where.band.Number() {
		x, y := int(px.X), int(px.Y)
		own, colour := hard.Pix[y*hard.Stride+x], s.colourAt(x, y, where.level)
		tips = append(tips, px)
		for len(tips) > 0 {
			from := tips[len(tips)-1]
			tips = tips[:len(tips)-1]
			for _, step := range steps {
				u, v := int(from.X)+step.X, int(from.Y)+step.Y
				if uint(u) >= uint(hard.Rect.Max.X) || uint(v) >= uint(hard.Rect.Max.Y) || hard.Pix[v*hard.Stride+u] == own {
					continue
				}
				there := s.regionAt(u, v, where.level)
				if column[there] != hard.Pix[v*hard.Stride+u] {
					continue // relabelled once already
				}
				region, next := &s.regions.Nodes[there], s.colourAt(u, v, where.level)
				apart := colourGap(next, region.RGB)
				if apart > thinContrast+thinGrain*region.Grain*region.Grain && colourGap(next, colour) < thinLikeness*apart {
					hard.Pix[v*hard.Stride+u] = own
					where.band.Add(u, v)
					tips = append(tips, bitmap.Pixel{X: int32(u), Y: int32(v)})
				}
			}
		}
	}
}

func (v *view) colourAt(x, y, level int) [3]float32 {
	img := v.levels[level].img
	rgb := img.Pix[y*img.Stride+4*x:][:3]
	return [3]float32{float32(rgb[0]), float32(rgb[1]), float32(rgb[2])}
}

// colourGap is ‖ΔRGB‖², less part of what shading alone explains.
func colourGap(a, b [3]float32) float32 {
	r, g, l := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	return r*r + g*g + l*l - pixelShade/3*(r+g+l)*(r+g+l)
}
