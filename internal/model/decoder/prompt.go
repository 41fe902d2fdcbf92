package decoder

import (
	"image"
	"math"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/rle"
)

// The planes of marks. The prior is log-odds over sure, from -1 to 1, and the others run from 0 to 1.
const (
	inRegion = iota
	markedFor
	markedAgainst
	prior
	others
	markPlanes
)

const (
	sure  = 6
	heard = 0.5 // the value of a mark that the prior has heard
	hint  = 0.5 // that of the disc which, in place of a prior, says how large the object is
)

type marks [markPlanes][]float32

// marksOf lays a prompt on the grid over a window.
func marksOf(p model.Prompt, window image.Rectangle, side int) (m marks) {
	region := rle.FromRect(p.Box)
	if !p.Lasso.Empty() {
		region = p.Lasso.Clip(p.Box)
	}
	m[inRegion], m[others] = model.Cover(region, window, side), model.Cover(p.Others, window, side)
	for plane, marked := range map[int]rle.Mask{markedFor: p.For, markedAgainst: p.Against} {
		m[plane] = make([]float32, side*side)
		mark(m[plane], marked, window, side, heard)
		mark(m[plane], marked.Subtract(p.Heard), window, side, 1)
	}
	if p.Prior == nil {
		m[prior] = disc(p.For.Bounds(), p.Size, window, side)
		return m
	}
	m[prior] = p.Prior.On(window, side)
	for i, v := range m[prior] {
		if m[prior][i] = v / sure; v > sure {
			m[prior][i] = 1
		} else if v < -sure {
			m[prior][i] = -1
		}
	}
	return m
}

// disc returns a plane with a disc round a click, which covers so many pixels.
func disc(click image.Rectangle, pixels int, window image.Rectangle, side int) []float32 {
	plane, middle := make([]float32, side*side), click.Min.Add(click.Max).Div(2).Sub(window.Min).Mul(side)
	cells := float64(pixels) * float64(side*side) / float64(window.Dx()*window.Dy())
	for i := 0; i < len(plane) && pixels > 0; i++ {
		if dx, dy := i%side-middle.X/window.Dx(), i/side-middle.Y/window.Dy(); math.Pi*float64(dx*dx+dy*dy) <= cells {
			plane[i] = hint
		}
	}
	return plane
}

// mark sets the cells whose centres are marked, and at least one for each run.
func mark(plane []float32, marks rle.Mask, window image.Rectangle, side int, value float32) {
	cells := func(lo, hi, pixels int) (from, to int) {
		if from, to = (2*lo*side+pixels)/(2*pixels), (2*hi*side+pixels)/(2*pixels); from == to {
			from = (lo + hi) * side / (2 * pixels)
			to = from + 1
		}
		return from, to
	}
	for _, r := range marks.Clip(window).Runs() {
		b := r.Bounds().Sub(window.Min)
		x0, x1 := cells(b.Min.X, b.Max.X, window.Dx())
		for y, y1 := cells(b.Min.Y, b.Max.Y, window.Dy()); y < y1; y++ {
			for x := x0; x < x1; x++ {
				plane[y*side+x] = value
			}
		}
	}
}
