package settle

import (
	"context"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/segment/internal/bitmap"
)

// maxColumns is the most claimants in one cut. Where more claim a pixel, the
// smallest compete for it, since they would most likely win.
const maxColumns = 32

// A contest is the pixels that exactly these objects claim.
type contest struct {
	claimants []*claimant
	pixels    []bitmap.Run
}

// contestsLedBy returns the contests in which an object is the first claimant
// whose mask is wanted. Around lists it and all that may overlap it.
func contestsLedBy(leader int, around []int, all []*claimant) []*contest {
	if len(around) == 1 {
		return nil
	}
	// A set of claimants is a chain of links. Each claim in turn extends the sets
	// of its pixels. Set 0 is empty, and stays so where the leader has no say.
	type link struct{ rest, last int32 }
	own := all[leader].flags
	links, setOf := []link{{}, {}}, make([]int32, len(own.Pix))
	sets := func(r bitmap.Run) []int32 {
		b := r.Bounds().Intersect(own.Rect)
		if b.Empty() {
			return nil
		}
		return setOf[own.PixOffset(b.Min.X, b.Min.Y):][:b.Dx()]
	}
	const start = 1
	for _, r := range all[leader].Solved {
		for x, row := 0, sets(r); x < len(row); x++ {
			row[x] = start
		}
	}
	for _, i := range around {
		extended := map[int32]int32{}
		for _, r := range all[i].Solved {
			row := sets(r)
			if i < leader && all[i].kept != nil {
				clear(row)
			}
			var from, to int32
			for x, set := range row {
				if set == 0 {
					continue
				}
				if set != from {
					if from, to = set, extended[set]; to == 0 {
						to = int32(len(links))
						links, extended[set] = append(links, link{set, int32(i)}), to
					}
				}
				row[x] = to
			}
		}
	}

	var contests []*contest
	bySet := make([]*contest, len(links))
	for _, r := range all[leader].Solved {
		row := sets(r)
		for x, end := 0, 0; x < len(row); x = end {
			set := row[x]
			for end < len(row) && row[end] == set {
				end++
			}
			if set == 0 || links[set].rest == start {
				continue
			}
			c := bySet[set]
			if c == nil {
				c = new(contest)
				for s := set; s != start; s = links[s].rest {
					c.claimants = append(c.claimants, all[links[s].last])
				}
				slices.Reverse(c.claimants)
				bySet[set], contests = c, append(contests, c)
			}
			c.pixels = append(c.pixels, bitmap.Run{Y: r.Y, X0: r.X0 + int32(x), X1: r.X0 + int32(end)})
		}
	}
	return contests
}

// decide solves the contest, and takes from each claimant what it lost.
func (c *contest) decide(ctx context.Context, picture *image.NRGBA) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	slices.SortStableFunc(c.claimants, func(a, b *claimant) int { return a.area - b.area })
	columns, err := newCut(picture, c.claimants[:min(len(c.claimants), maxColumns)], c.pixels).solve(ctx)
	if err != nil {
		return err
	}
	for _, claimant := range c.claimants {
		if claimant.kept != nil {
			paint(claimant.kept, c.pixels, 0)
		}
	}
	marked := slices.ContainsFunc(c.claimants, func(c *claimant) bool { return len(c.Stroked)+len(c.Out) > 0 })
	for _, r := range c.pixels {
		for x, column := range r.In(columns) {
			p, winner := image.Pt(int(r.X0)+x, int(r.Y)), c.claimants[column]
			if marked && !winner.is(stroked, p) {
				if j := slices.IndexFunc(c.claimants, func(c *claimant) bool { return c.is(stroked, p) }); j >= 0 {
					winner = c.claimants[j]
				}
			}
			winner.keep(p, won)
			if marked && winner.is(erased, p) {
				if j := slices.IndexFunc(c.claimants, func(c *claimant) bool { return !c.is(erased, p) }); j >= 0 {
					c.claimants[j].keep(p, inherited)
				}
			}
		}
	}
	return nil
}

func (c *claimant) keep(p image.Point, how uint8) {
	if c.kept != nil {
		c.kept.Pix[c.kept.PixOffset(p.X, p.Y)] = how
	}
}
