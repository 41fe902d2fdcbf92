// Package seeds lays a person's marks on the superpixels, as the hard
// constraints of a cut. From here on a label is known by its column in p, and
// column 0 is the background.
package seeds

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/segment/internal/bitmap"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/superpixel"
)

// MaxColumns is the most columns of one cut: a set of them fits a uint32.
const MaxColumns = 32

// grazeShare is the share of a neighbour's cover below which a stroke only grazes a region.
const grazeShare = 0.11

// Seeds is a superpixel graph with what is known of its labels.
type Seeds struct {
	*superpixel.Graph
	Labels []uint8 // by column
	K      int

	Pins    []bitmap.Run // pixels of known column, in the window; later ones win
	Pinned  []int8       // by region: its known column, or -1
	Marked  [][]int32    // by column: the regions that strokes have pinned
	Covered []float32    // by region and column: the share that strokes cover
	Blank   []int32      // the regions outside the box, or transparent
	IsBlank []bool
}

// New fixes the blank and the marked pixels, and the regions that they decide.
// The runs are in the picture's coordinates and hold labels.
func New(g *superpixel.Graph, labels []uint8, blank, marked []bitmap.Run) *Seeds {
	k, n := len(labels), len(g.Area)
	s := &Seeds{Graph: g, Labels: labels, K: k, Pinned: make([]int8, n), Marked: make([][]int32, k), IsBlank: make([]bool, n)}
	blank, marked = s.InWindow(blank), s.InWindow(marked)
	s.Pins = append(blank, marked...)
	blankCover := s.Cover(blank)
	s.Covered = s.Cover(marked)
	for i, r := range s.Regions.Nodes {
		s.Pinned[i] = -1
		if s.IsBlank[i] = blankCover[i*s.K] > r.Area/2; s.IsBlank[i] {
			s.Pinned[i], s.Blank = 0, append(s.Blank, int32(i))
		}
		for j := range s.K {
			s.Covered[i*s.K+j] /= r.Area
		}
	}
	for i := range int32(len(s.Area)) {
		marks := s.Covered[int(i)*s.K:][:s.K]
		j := numeric.Argmax(marks)
		if marks[j] == 0 || j != 0 && s.IsBlank[i] {
			continue
		}
		// A stroke that lies in a neighbour and only grazes this region does not speak for it.
		grazed := slices.ContainsFunc(s.Around(i), func(to int32) bool {
			return !s.IsBlank[to] && marks[j] < grazeShare*s.Covered[int(to)*s.K+int(j)]
		})
		if !grazed {
			s.Pinned[i], s.Marked[j] = int8(j), append(s.Marked[j], i)
		}
	}
	return s
}

// Columns returns each label's column; labels with none go to the background's.
func (s *Seeds) Columns() (column [256]uint8) {
	for j, label := range s.Labels {
		column[label] = uint8(j)
	}
	return column
}

// InWindow clips runs to the window, and gives them its coordinates and columns.
func (s *Seeds) InWindow(runs []bitmap.Run) []bitmap.Run {
	column := s.Columns()
	kept := make([]bitmap.Run, 0, len(runs))
	for _, r := range runs {
		if b := r.Bounds().Intersect(s.Window).Sub(s.Window.Min); !b.Empty() {
			kept = append(kept, bitmap.Run{Y: int32(b.Min.Y), X0: int32(b.Min.X), X1: int32(b.Max.X), Value: column[r.Value]})
		}
	}
	return kept
}

// Cover returns how much of each region's area the runs cover, by column.
func (s *Seeds) Cover(runs []bitmap.Run) []float32 {
	cover, shift := make([]float32, len(s.Area)*s.K), s.Shift()
	share := 1 / float32(int(1)<<shift)
	for _, r := range runs {
		r = r.Halved(shift)
		for _, i := range s.Regions.Of[int(r.Y)*s.Size.X:][r.X0:r.X1] {
			cover[int(i)*s.K+int(r.Value)] += share
		}
	}
	return cover
}

// Shares returns each column's share of each region in a mask.
func (s *Seeds) Shares(mask []bitmap.Run) []float32 {
	share := s.Cover(s.InWindow(mask))
	for row := range slices.Chunk(share, s.K) {
		var sum float32
		for _, v := range row {
			sum += v
		}
		for j := range row {
			row[j] /= sum
		}
	}
	return share
}

// ApplyPins writes the known pixels into a level's columns.
func (s *Seeds) ApplyPins(hard *image.Gray, level int) {
	for _, r := range s.Pins {
		numeric.Fill(r.Halved(level).In(hard), r.Value)
	}
}
