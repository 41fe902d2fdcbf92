package segment

import (
	"context"
	"image"
	"slices"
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
	onRim   []bool

	stages []*Stage
	oneHot []float32
	nodes  int
	doubt  []float32 // by region
}

// A prior is what one kind of marks says about the regions.
type prior interface {
	style() style
	// scores sets dst to the log-odds of each region and column, given p so
	// far. Progress runs from 0 at the first β to 1 at the last.
	scores(dst, p []float32, progress float32)
}

type style struct {
	colour                   colourWeights
	bond, firstBeta, inertia float32
}

func newSolve(v *view, labels []uint8, o Options) *solve {
	k, n := len(labels), len(v.area)
	s := &solve{
		view: v, Options: o, labels: labels, k: k,
		pinned: make([]int8, n), seeds: make([][]int32, k), isBlank: make([]bool, n), onRim: make([]bool, n),
		oneHot: make([]float32, k*k),
	}
	for j := range k {
		s.oneHot[j*k+j] = 1
	}
	for _, i := range v.rim {
		s.onRim[i] = true
	}
	return s
}

// columns returns each label's column; labels with none go to the background's.
func (s *solve) columns() (column [256]uint8) {
	for j, label := range s.labels {
		column[label] = uint8(j)
	}
	return column
}

// pin fixes the blank and the marked pixels, and the regions that they decide.
func (s *solve) pin(blank, marked []run) {
	blank, marked = s.inWindow(blank), s.inWindow(marked)
	s.pins = append(blank, marked...)
	blankCover, markCover := s.cover(blank), s.cover(marked)
	s.covered = markCover
	var fullest [MaxLabels]float32
	for i, r := range s.regions.Nodes {
		marks := markCover[i*s.k:][:s.k]
		s.pinned[i] = -1
		s.isBlank[i] = blankCover[i*s.k] > r.Area/2
		for j := range marks {
			marks[j] /= r.Area
			if !s.isBlank[i] {
				fullest[j] = max(fullest[j], marks[j])
			}
		}
		if s.isBlank[i] {
			s.pinned[i], s.blank = 0, append(s.blank, int32(i))
		}
	}
	// A stroke that grazes a region does not speak for it.
	for i := range int32(len(s.area)) {
		marks := markCover[int(i)*s.k:][:s.k]
		j := likeliest(marks)
		grazed := marks[j] < grazeShare*fullest[j] && slices.ContainsFunc(s.around(i), func(to int32) bool {
			return marks[j] < grazeShare*markCover[int(to)*s.k+int(j)]
		})
		if marks[j] > 0 && !grazed && (j == 0 || !s.isBlank[i]) {
			s.pinned[i], s.seeds[j] = int8(j), append(s.seeds[j], i)
		}
	}
}

// inWindow clips runs to the window, and gives them its coordinates and columns.
func (s *solve) inWindow(runs []run) []run {
	column := s.columns()
	kept := make([]run, 0, len(runs))
	for _, r := range runs {
		if b := r.bounds().Intersect(s.window).Sub(s.window.Min); !b.Empty() {
			kept = append(kept, run{int32(b.Min.Y), int32(b.Min.X), int32(b.Max.X), column[r.value]})
		}
	}
	return kept
}

// cover returns how much of each region's area the runs cover, by column.
func (s *solve) cover(runs []run) []float32 {
	cover, shift := make([]float32, len(s.area)*s.k), s.shift()
	share := 1 / float32(int(1)<<shift)
	for _, r := range runs {
		r = r.halved(shift)
		for _, i := range s.regions.Of[int(r.y)*s.size.X:][r.x0:r.x1] {
			cover[int(i)*s.k+int(r.value)] += share
		}
	}
	return cover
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
	return &Result{Mask: mask, Stages: s.stages, Nodes: s.nodes, doubt: newDoubt(s)}
}
