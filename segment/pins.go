package segment

import (
	"image"
	"slices"
)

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
	blankCover := s.cover(blank)
	s.covered = s.cover(marked)
	for i, r := range s.regions.Nodes {
		s.pinned[i] = -1
		if s.isBlank[i] = blankCover[i*s.k] > r.Area/2; s.isBlank[i] {
			s.pinned[i], s.blank = 0, append(s.blank, int32(i))
		}
		for j := range s.k {
			s.covered[i*s.k+j] /= r.Area
		}
	}
	for i := range int32(len(s.area)) {
		marks := s.covered[int(i)*s.k:][:s.k]
		j := likeliest(marks)
		if marks[j] == 0 || j != 0 && s.isBlank[i] {
			continue
		}
		// A stroke that lies in a neighbour and only grazes this region does not speak for it.
		grazed := slices.ContainsFunc(s.around(i), func(to int32) bool {
			return !s.isBlank[to] && marks[j] < grazeShare*s.covered[int(to)*s.k+int(j)]
		})
		if !grazed {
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

// applyPins writes the known pixels into a level's columns.
func (s *solve) applyPins(hard *image.Gray, level int) {
	for _, r := range s.pins {
		fill(r.halved(level).in(hard), r.value)
	}
}
