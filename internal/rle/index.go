package rle

import (
	"image"
	"iter"
	"math"
	"slices"
)

// Index finds the boxes near a place, in a time that does not grow with their number.
type Index struct {
	boxes []image.Rectangle
	side  int
	cells map[image.Point][]int
}

// NewIndex lays a grid over boxes, with cells of about their size.
func NewIndex(boxes []image.Rectangle) *Index {
	x, area := &Index{boxes: boxes, cells: map[image.Point][]int{}}, 0.0
	for _, box := range boxes {
		area += float64(box.Dx()) * float64(box.Dy())
	}
	x.side = 16 + int(math.Sqrt(area/float64(len(boxes)+1)))
	for i, box := range x.boxes {
		for cell := range x.under(box) {
			x.cells[cell] = append(x.cells[cell], i)
		}
	}
	return x
}

func (x *Index) under(box image.Rectangle) iter.Seq[image.Point] {
	return func(yield func(image.Point) bool) {
		for row := box.Min.Y / x.side; row*x.side < box.Max.Y; row++ {
			for column := box.Min.X / x.side; column*x.side < box.Max.X; column++ {
				if !yield(image.Pt(column, row)) {
					return
				}
			}
		}
	}
}

// Overlapping returns the places of the boxes that overlap one, in order.
func (x *Index) Overlapping(box image.Rectangle) (places []int) {
	for cell := range x.under(box) {
		for _, i := range x.cells[cell] {
			if x.boxes[i].Overlaps(box) {
				places = append(places, i)
			}
		}
	}
	slices.Sort(places)
	return slices.Compact(places)
}
