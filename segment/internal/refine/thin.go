package refine

import (
	"github.com/kerf-cut/kerf/imagegraph"
)

const (
	thinContrast, thinGrain = 1400, 21 // a thin part's least ‖ΔRGB‖² from its region, and more per grain²
	thinLikeness            = 0.3      // its largest from where it starts, as a share of that
	thinGap                 = 930      // the ‖ΔRGB‖² from all regions at which it keeps its label
)

// followThinParts extends each label from its edge along pixels that have the
// colour of that edge and stand out from the region that they lie in. Whiskers and wires
// too fine for the coarser levels thus enter the band, where the annealing
// judges them. It adds the pixels that it relabels to the band.
func (s *Cut) followThinParts(where Layer, column []uint8) {
	hard, steps := where.Hard, imagegraph.Steps()
	var tips []Pixel
	for _, px := range where.Band.Number() {
		x, y := int(px.X), int(px.Y)
		own, colour := hard.Pix[y*hard.Stride+x], s.ColourAt(x, y, where.Level)
		tips = append(tips, px)
		for len(tips) > 0 {
			from := tips[len(tips)-1]
			tips = tips[:len(tips)-1]
			for _, step := range steps {
				u, v := int(from.X)+step.X, int(from.Y)+step.Y
				if uint(u) >= uint(hard.Rect.Max.X) || uint(v) >= uint(hard.Rect.Max.Y) || hard.Pix[v*hard.Stride+u] == own {
					continue
				}
				there := s.At(u, v, where.Level)
				if column[there] != hard.Pix[v*hard.Stride+u] && column[there] != own {
					continue // relabelled once already
				}
				region, next := &s.Regions.Nodes[there], s.ColourAt(u, v, where.Level)
				apart := colourGap(next, region.RGB)
				// Its root may cross a corner of its own region, which a coarser level gave away.
				root := column[there] == own && s.Schedule.Whole && where.Level+2 < s.Shift() && colourGap(next, colour) < thinLikeness*thinContrast
				if root || column[there] != own && apart > thinContrast+thinGrain*region.Grain*region.Grain && colourGap(next, colour) < thinLikeness*apart {
					hard.Pix[v*hard.Stride+u] = own
					where.Band.Add(u, v)
					tips = append(tips, Pixel{X: int32(u), Y: int32(v)})
				}
			}
		}
	}
}
