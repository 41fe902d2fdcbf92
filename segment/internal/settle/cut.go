package settle

import (
	"context"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/imagegraph"
	"github.com/kerf-cut/kerf/segment/internal/bitmap"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/solver"
)

const (
	// maxCoarseNodes is the most pixels annealed from uniform. A larger contest
	// is halved until it fits, and then refined along its boundaries.
	maxCoarseNodes = 1024
	passes         = 4   // at each β
	pairwise       = 0.1 // the cost of a boundary
	rimWeight      = 0.5 // the share of that which holds the contest to the claims around it
	// Columns in a level's picture that are no claimant's.
	outside, undecided = 255, 254
)

// betas is the schedule of the coarsest level. The finer ones, which start from
// a cut, take only its end.
var betas = []float64{1, 2, 4, 8, 16, 64}

// A cut is a contest as a multiway cut on the pixel grid, with a terminal for
// each claimant.
type cut struct {
	window  image.Rectangle // the contest's bounds and the pixels around them
	img     *image.NRGBA    // the window, with its corner at the origin
	pixels  []bitmap.Run
	unaries []*unary
}

// A level is the window halved so many times. Each of its pixels stands for the
// top left one of those that it covers.
type level struct {
	*cut
	shift   int
	img     *image.NRGBA
	columns *image.Gray
}

func newCut(picture *image.NRGBA, claimants []*claimant, pixels []bitmap.Run) *cut {
	c := &cut{window: extent(pixels).Inset(-1).Intersect(picture.Rect), pixels: pixels}
	c.img = picture.SubImage(c.window).(*image.NRGBA)
	c.img.Rect = c.window.Sub(c.window.Min)
	for _, claimant := range claimants {
		c.unaries = append(c.unaries, newUnary(claimant, claimants))
	}
	return c
}

// solve returns the winner's column at each of the contest's pixels.
func (c *cut) solve(ctx context.Context) (*image.Gray, error) {
	area := 0
	for _, r := range c.pixels {
		area += int(r.X1 - r.X0)
	}
	levels := []level{c.newLevel(0, c.img)}
	for ; area > maxCoarseNodes; area /= 4 {
		levels = append(levels, c.newLevel(len(levels), imagegraph.Halve(levels[len(levels)-1].img)))
	}
	for shift, l := range slices.Backward(levels) {
		schedule := betas
		if shift+1 < len(levels) {
			l.inherit(levels[shift+1].columns)
			schedule = betas[len(betas)-3:]
		}
		if err := l.anneal(ctx, schedule); err != nil {
			return nil, err
		}
	}
	levels[0].columns.Rect = c.window
	return levels[0].columns, nil
}

// newLevel leaves all of the contest undecided.
func (c *cut) newLevel(shift int, img *image.NRGBA) level {
	l := level{c, shift, img, image.NewGray(img.Rect)}
	numeric.Fill(l.columns.Pix, outside)
	round := 1<<shift - 1
	for _, r := range c.pixels {
		b := r.Bounds().Sub(c.window.Min)
		if from, to := (b.Min.X+round)>>shift, (b.Max.X+round)>>shift; b.Min.Y&round == 0 && from < to {
			numeric.Fill(l.columns.Pix[b.Min.Y>>shift*l.columns.Stride:][from:to], undecided)
		}
	}
	return l
}

// inherit decides the pixels around which the coarser level has one winner.
func (l level) inherit(coarse *image.Gray) {
	size := coarse.Rect.Size()
	for y := range l.columns.Rect.Dy() {
		above, below := coarse.Pix[max(y-1, 0)/2*size.X:], coarse.Pix[min(y/2+1, size.Y-1)*size.X:]
		middle, row := coarse.Pix[y/2*size.X:], l.columns.Pix[y*l.columns.Stride:][:l.columns.Stride]
		for x, column := range row {
			if column == outside {
				continue
			}
			left, right := max(x-1, 0)/2, min(x/2+1, size.X-1)
			for _, v := range [5]uint8{middle[x/2], above[left], above[right], below[left], below[right]} {
				if column == undecided && v != outside {
					column = v
				} else if v != column && v != outside {
					column = undecided
					break
				}
			}
			row[x] = column
		}
	}
}

// anneal decides the undecided pixels.
func (l level) anneal(ctx context.Context, schedule []float64) error {
	problem, nodes := l.problem()
	if len(nodes) == 0 {
		return nil
	}
	annealer, err := solver.NewAnnealer(problem)
	if err != nil {
		return err
	}
	for _, beta := range schedule {
		if err := annealer.Relax(ctx, beta, passes); err != nil {
			return err
		}
	}
	for i, n := range nodes {
		l.columns.Pix[l.columns.PixOffset(int(n.X), int(n.Y))] = numeric.Argmax(annealer.P()[i*problem.K:][:problem.K])
	}
	return nil
}

// problem joins the undecided pixels. An edge to any other pixel becomes a pull,
// to its winner or to those that claim it.
func (l level) problem() (*solver.Problem, []bitmap.Pixel) {
	size := l.columns.Rect.Size()
	band := bitmap.New(size)
	for at, column := range l.columns.Pix {
		if column == undecided {
			band.Add(at%size.X, at/size.X)
		}
	}
	nodes, k := band.Number(), len(l.unaries)
	p := &solver.Problem{
		K: k, Start: make([]int32, 1, len(nodes)+1), Neighbor: make([]int32, 0, 8*len(nodes)), Weight: make([]float32, 0, 8*len(nodes)),
		Pull: make([]float32, len(nodes)*k), Degree: make([]float32, len(nodes)),
	}
	// A boundary is measured in sides of the smallest claim, so that scale does not matter.
	grid, bond := imagegraph.NewGrid(l.img), pairwise*l.unaries[0].side/float32(int(1)<<l.shift)
	inPicture := func(q image.Point) image.Point { return q.Mul(1 << l.shift).Add(l.window.Min) }
	steps := imagegraph.Steps()
	for i, n := range nodes {
		at, pull := image.Pt(int(n.X), int(n.Y)), p.Pull[i*k:][:k]
		bin := colourBin(l.img.Pix[l.img.PixOffset(at.X, at.Y):])
		for j, u := range l.unaries {
			pull[j] = u.score(inPicture(at), bin)
		}
		least := slices.Min(pull)
		for j := range pull {
			pull[j] -= least
		}
		p.Degree[i] = 1
		for d, w := range grid.Weights(at.X, at.Y) {
			q := at.Add(steps[d])
			if !q.In(l.columns.Rect) {
				continue
			}
			w *= bond
			p.Degree[i] += w
			switch column := l.columns.Pix[q.Y*size.X+q.X]; column {
			case undecided:
				p.Neighbor, p.Weight = append(p.Neighbor, int32(band.Index(q.X, q.Y))), append(p.Weight, w)
			case outside:
				for j, u := range l.unaries {
					if u.is(claimed, inPicture(q)) {
						pull[j] += rimWeight * w
					}
				}
			default:
				pull[column] += w
			}
		}
		p.Start = append(p.Start, int32(len(p.Neighbor)))
	}
	return p, nodes
}
