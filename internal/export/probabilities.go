package export

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/maskfile"
	"github.com/kerf-cut/kerf/segment"
)

// softEntropy is the share of the starting entropy that the default stage still
// has. Its likeliest labels are then nearly the mask.
const softEntropy = 0.05

// SoftStage returns the number, from 1, of the last stage that is still soft.
// It is neither the uniform first nor the hard last, if there are others.
func SoftStage(stages []*segment.Stage) int {
	for i := len(stages) - 2; i > 1; i-- {
		if stages[i].Entropy >= softEntropy*stages[0].Entropy {
			return i + 1
		}
	}
	return min(2, len(stages))
}

func (w *writer) stage() (*segment.Stage, error) {
	if w.Stage == 0 {
		return w.Stages[SoftStage(w.Stages)-1], nil
	}
	if w.Stage < 1 || w.Stage > len(w.Stages) {
		return nil, fmt.Errorf("there is no stage %d: the solve had %s", w.Stage, count(len(w.Stages), "stage"))
	}
	return w.Stages[w.Stage-1], nil
}

// probabilities writes float32 of shape (height, width, labels).
func (w *writer) probabilities() error {
	labels, at, err := w.assignments()
	if err != nil {
		return err
	}
	if !slices.IsSorted(labels) || int(labels[len(labels)-1]) != len(labels)-1 {
		w.warn(fmt.Sprintf("the last axis of the array stands for the labels %v, in that order", labels))
	}
	size := w.Mask.Rect.Size()
	if _, err := w.Write(npyHeader(size.Y, size.X, len(labels))); err != nil {
		return err
	}
	var row []byte
	for y := range size.Y {
		row = row[:0]
		for x := range size.X {
			for _, p := range at(x, y) {
				row = binary.LittleEndian.AppendUint32(row, math.Float32bits(p))
			}
		}
		if _, err := w.Write(row); err != nil {
			return err
		}
	}
	return nil
}

// assignments returns the label of each column, and each pixel's row of p.
func (w *writer) assignments() (labels []uint8, at func(x, y int) []float32, err error) {
	if len(w.Stages) > 0 || w.Stage != 0 {
		stage, err := w.stage()
		if err != nil {
			return nil, nil, err
		}
		return stage.Labels, stage.At, nil
	}
	w.warn("nothing was annealed, so the probabilities are all 0 or 1")
	var column [256]int
	for id, area := range maskfile.Areas(w.Mask) {
		if area > 0 || id == 0 {
			column[id], labels = len(labels), append(labels, uint8(id))
		}
	}
	p := make([]float32, len(labels))
	return labels, func(x, y int) []float32 {
		clear(p)
		p[column[w.Mask.GrayAt(x, y).Y]] = 1
		return p
	}, nil
}

// npyHeader begins a file in version 1.0 of NumPy's format.
func npyHeader(height, width, depth int) []byte {
	const (
		magic     = "\x93NUMPY\x01\x00"
		alignment = 64 // of the data, which follows a two-byte length and a line of text
	)
	text := fmt.Sprintf("{'descr': '<f4', 'fortran_order': False, 'shape': (%d, %d, %d), }", height, width, depth)
	text += strings.Repeat(" ", alignment-1-(len(magic)+2+len(text))%alignment) + "\n"
	return append(binary.LittleEndian.AppendUint16([]byte(magic), uint16(len(text))), text...)
}
