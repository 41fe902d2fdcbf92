// Package npy writes the soft assignments of one stage as a NumPy array.
package npy

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// Codec is the format's entry in the table.
var Codec = codec.Codec{
	Name: "probabilities", Description: "Soft assignments (NumPy)", Ext: ".npy", Traits: codec.Staged,
	Write: write,
}

// write writes float32 of shape (height, width, labels).
func write(w *codec.Writer) error {
	if w.Deep() {
		return annotation.ErrTooManyLabels
	}
	labels, at, err := assignments(w)
	if err != nil {
		return err
	}
	if !slices.IsSorted(labels) || int(labels[len(labels)-1]) != len(labels)-1 {
		w.Warn(fmt.Sprintf("the last axis of the array stands for the labels %v, in that order", labels))
	}
	size := w.Mask.Rect.Size()
	if _, err := w.Write(header(size.Y, size.X, len(labels))); err != nil {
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
func assignments(w *codec.Writer) (labels []uint8, at func(x, y int) []float32, err error) {
	if len(w.Stages) > 0 || w.Stage != 0 {
		stage, err := w.ChosenStage()
		if err != nil {
			return nil, nil, err
		}
		return stage.Labels, stage.At, nil
	}
	w.Warn("nothing was annealed, so the probabilities are all 0 or 1")
	var column [256]int
	for id, area := range annotation.Areas(w.Mask) {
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

// header begins a file in version 1.0 of NumPy's format.
func header(height, width, depth int) []byte {
	const (
		magic     = "\x93NUMPY\x01\x00"
		alignment = 64 // of the data, which follows a two-byte length and a line of text
	)
	text := fmt.Sprintf("{'descr': '<f4', 'fortran_order': False, 'shape': (%d, %d, %d), }", height, width, depth)
	text += strings.Repeat(" ", alignment-1-(len(magic)+2+len(text))%alignment) + "\n"
	return append(binary.LittleEndian.AppendUint16([]byte(magic), uint16(len(text))), text...)
}
