// Package seeds lays a person's marks on the superpixels, as the hard
// constraints of a cut. From here on a label is known by its column in p, and
// column 0 is the background.
package seeds

import (
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/rle"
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

	Pins    []rle.Mask // by column: the pixels known to be its, counted from the window's corner
	Pinned  []int8     // by region: its known column, or -1
	Marked  [][]int32  // by column: the regions that strokes have pinned
	Covered []float32  // by region and column: the share that strokes cover
	Blank   []int32    // the regions outside the box, or transparent
	IsBlank []bool
}

// New fixes the blank and the marked pixels, and the regions that they decide.
// They are in the picture's coordinates, and marked is by column.
func New(g *superpixel.Graph, labels []uint8, blank rle.Mask, marked ...rle.Mask) *Seeds {
	k, n := len(labels), len(g.Area)
	s := &Seeds{Graph: g, Labels: labels, K: k, Pinned: make([]int8, n), Marked: make([][]int32, k), IsBlank: make([]bool, n)}
	s.Pins = make([]rle.Mask, k)
	for j, m := range marked {
		s.Pins[j] = s.InWindow(m)
	}
	s.Pins[0] = s.Pins[0].Union(s.InWindow(blank))
	blankCover := s.Cover(blank)
	s.Covered = s.Cover(marked...)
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

// InWindow clips a mask to the window, and counts from its corner.
func (s *Seeds) InWindow(m rle.Mask) rle.Mask { return m.Clip(s.Window).Moved(s.Window.Min.Mul(-1)) }

// Cover returns how much of each region's area the masks cover, by column.
func (s *Seeds) Cover(masks ...rle.Mask) []float32 {
	cover, shift := make([]float32, len(s.Area)*s.K), s.Shift()
	share := 1 / float32(int(1)<<shift)
	for j, m := range masks {
		for _, r := range s.InWindow(m).Runs() {
			r = r.Halved(shift)
			for _, i := range s.Regions.Of[int(r.Y)*s.Size.X:][r.X0:r.X1] {
				cover[int(i)*s.K+j] += share
			}
		}
	}
	return cover
}

// Shares returns each column's share of each region, given the masks of all but the background.
func (s *Seeds) Shares(objects ...rle.Mask) []float32 {
	share := s.Cover(append([]rle.Mask{rle.FromRect(s.Window).Subtract(rle.Mask{}.Union(objects...))}, objects...)...)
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
	for j, pins := range s.Pins {
		for _, r := range pins.Runs() {
			numeric.Fill(r.Halved(level).In(hard), uint8(j))
		}
	}
}
