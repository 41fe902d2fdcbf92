package segment

import (
	"context"
	"image"
)

// A solve is one run of the annealer on a view. Within it, a label is known by
// its column in p, and column 0 is the background.
type solve struct {
	*view
	Options
	labels []uint8 // by column
	k      int
	prior  prior

	pins    []run     // pixels of known column, in the window; later ones win
	pinned  []int8    // by region: its known column, or -1
	seeds   [][]int32 // by column: the regions that strokes have pinned
	covered []float32 // by region and column: the share that strokes cover
	blank   []int32   // the regions outside the box, or transparent
	isBlank []bool

	stages []*Stage
	oneHot []float32
	nodes  int
}

// A prior is what one kind of marks says about the regions.
type prior interface {
	style() style
	// refine adds to the colour model's log-odds of each region and column,
	// given p so far. Progress runs from 0 at the first β to 1 at the last.
	refine(score, p []float32, progress float32)
}

// style is how one kind of marks is annealed.
type style struct {
	colour    colourWeights
	bond      float32 // multiplies the cost of a boundary
	firstBeta float32
	inertia   float32 // the part of a node's temperature that comes from its area
}

func newSolve(v *view, labels []uint8, o Options) *solve {
	k, n := len(labels), len(v.area)
	s := &solve{
		view: v, Options: o, labels: labels, k: k,
		pinned: make([]int8, n), seeds: make([][]int32, k), isBlank: make([]bool, n),
		oneHot: make([]float32, k*k),
	}
	for j := range k {
		s.oneHot[j*k+j] = 1
	}
	return s
}

func (s *solve) run(ctx context.Context) error {
	if s.Flat {
		return s.annealFlat(ctx)
	}
	p, err := s.annealRegions(ctx)
	if err != nil {
		return err
	}
	return s.descend(ctx, p)
}

// mask returns the last stage's labels, in a picture of the given bounds.
func (s *solve) mask(bounds image.Rectangle) *image.Gray {
	mask, hard := image.NewGray(bounds), s.stages[len(s.stages)-1].hard
	for y := range s.window.Dy() {
		row, out := hard.Pix[y*hard.Stride:][:s.window.Dx()], mask.Pix[mask.PixOffset(s.window.Min.X, s.window.Min.Y+y):]
		if int(s.labels[s.k-1]) == s.k-1 {
			copy(out, row)
			continue
		}
		for x, column := range row {
			out[x] = s.labels[column]
		}
	}
	return mask
}

func (s *solve) result(mask *image.Gray) *Result {
	return &Result{Mask: mask, Stages: s.stages, Nodes: s.nodes, doubt: &doubt{solve: s}}
}
