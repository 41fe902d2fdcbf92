package instance

import (
	"context"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/internal/model/classifier"
)

// A Map holds what the cut among classes has found, for each cell of a picture's grid.
type Map struct {
	Size        image.Point
	class       []uint16
	depth, sure []uint8 // from 0 to 1, in 255ths: the classifier's depth, and its probability of the class
}

// NewMap returns one that is all background.
func NewMap(size image.Point) *Map {
	n := size.X * size.Y
	return &Map{size, make([]uint16, n), make([]uint8, n), make([]uint8, n)}
}

// Cut divides a tile among the classes. Different tiles may be cut side by side.
func (m *Map) Cut(ctx context.Context, a *classifier.Answer) error {
	const pairwise = 1.2
	const settled = 4 * pairwise // no neighbours can overturn a greater lead
	w, stride := a.Rect.Dx(), len(a.Values)/len(a.Colour)
	place := func(p image.Point) int { return (p.Y-a.Rect.Min.Y)*w + p.X - a.Rect.Min.X }
	odds := func(i int) []float32 { return a.Values[i*stride:][:stride-1] }
	var classes []int // those that lead somewhere, by column
	columns, free := make([]uint16, len(a.Colour)), make([]bool, len(a.Colour))
	var contrast float32
	for i := range columns {
		own := odds(i)
		best := argmax(own)
		if !slices.Contains(classes, best) {
			classes = append(classes, best)
		}
		columns[i] = uint16(slices.Index(classes, best))
		for j, v := range own {
			free[i] = free[i] || j != best && v > own[best]-settled
		}
		contrast += gap(a.Colour[i], a.Colour[max(i-1, 0)])
	}
	contrast = 4*contrast/float32(len(columns)) + 1e-6
	err := gridCut{
		Rectangle: a.Rect, k: len(classes),
		column: func(p image.Point) (int, bool) {
			if !p.In(a.Rect) {
				return -1, false
			}
			return int(columns[place(p)]), free[place(p)]
		},
		pull: func(p image.Point, pulls []float32) {
			own := odds(place(p))
			for j, class := range classes {
				pulls[j] = max(own[class]-own[classes[columns[place(p)]]]+2*settled, 0)
			}
		},
		weight: func(p, q image.Point) float32 {
			return pairwise / (1 + gap(a.Colour[place(p)], a.Colour[place(q)])/contrast)
		},
	}.solve(ctx, func(p image.Point, column int) { columns[place(p)] = uint16(column) })
	for i, column := range columns {
		if class := classes[column]; class != 0 {
			at, total := (a.Rect.Min.Y+i/w)*m.Size.X+a.Rect.Min.X+i%w, float32(0)
			for _, v := range odds(i) {
				total += kernel.Exp(min(v-odds(i)[class], 80))
			}
			m.class[at], m.depth[at], m.sure[at] = uint16(class), uint8(255*a.Values[(i+1)*stride-1]), uint8(255/total)
		}
	}
	return err
}

func gap(a, b [3]float32) float32 {
	x, y, z := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	return float32(x*x) + float32(y*y) + float32(z*z)
}
