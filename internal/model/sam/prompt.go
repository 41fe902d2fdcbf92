package sam

import (
	"math"
	"sync"

	"github.com/kerf-cut/kerf/internal/model/tensor"
	"github.com/kerf-cut/kerf/internal/parallel"
)

// The kinds of point.
const (
	against = iota
	inside
	topLeft
	bottomRight
)

// A point's place is in shares of the window.
type point struct {
	x, y float32
	kind int
}

// prompter turns points into tokens, and a mask into what is added to the features.
type prompter struct {
	waves         []float32 // the frequencies across, and then down
	kinds         []float32
	none, noMask  []float32
	first, second downsampler
	widen         layer
	placesOf      bySide
}

// bySide keeps a matrix for each side of the features' grid that it was asked for.
type bySide struct {
	mu   sync.Mutex
	made map[int]tensor.Matrix
}

// get returns the matrix whose columns are what describe says of each cell.
func (b *bySide) get(side, rows int, describe func(x, y int) []float32) tensor.Matrix {
	b.mu.Lock()
	defer b.mu.Unlock()
	if m, found := b.made[side]; found {
		return m
	} else if b.made == nil {
		b.made = map[int]tensor.Matrix{}
	}
	m := kept(rows, side*side)
	parallel.For(m.Cols, chunk, func(lo, hi int) {
		for j := lo; j < hi; j++ {
			column := m.Data[m.Index(0, j):]
			for i, v := range describe(j%side, j/side) {
				column[i*tensor.Panel] = v
			}
		}
	})
	b.made[side] = m
	return m
}

func readPrompter(r reader) *prompter {
	m := r.in("mask_embed")
	return &prompter{
		waves: r.floats("shared_embedding.positional_embedding", 2, width/2), kinds: r.floats("point_embed.weight", 4, width),
		none: r.floats("not_a_point_embed.weight", 1, width), noMask: r.floats("no_mask_embed.weight", 1, width),
		first:  downsampler{m.layer("conv1", 4, 1, 2, 2), m.layer("layer_norm1", 4), 2},
		second: downsampler{m.layer("conv2", 16, 4, 2, 2), m.layer("layer_norm2", 16), 2},
		widen:  m.layer("conv3", width, 16, 1, 1),
	}
}

// place returns the Fourier features of a place.
func (p *prompter) place(x, y float32) []float32 {
	token := make([]float32, width)
	for i := range width / 2 {
		sin, cos := math.Sincos(2 * math.Pi * float64(float32((2*x-1)*p.waves[i])+float32((2*y-1)*p.waves[width/2+i])))
		token[i], token[width/2+i] = float32(sin), float32(cos)
	}
	return token
}

// places returns those of the cells.
func (p *prompter) places(side int) tensor.Matrix {
	return p.placesOf.get(side, width, func(x, y int) []float32 {
		return p.place((float32(x)+0.5)/float32(side), (float32(y)+0.5)/float32(side))
	})
}

// tokens ends the points with one that stands for none, as in the training, and has two of those if there are no others.
func (p *prompter) tokens(points []point) (tokens [][]float32) {
	if len(points) == 0 {
		tokens = append(tokens, p.none)
	}
	for _, at := range points {
		token := p.place(at.x, at.y)
		for i := range token {
			token[i] += p.kinds[at.kind*width+i]
		}
		tokens = append(tokens, token)
	}
	return append(tokens, p.none)
}

// masked returns the tokens of a picture with a mask added, which is log-odds as in an answer, or nil.
func (p *prompter) masked(s *scratch, picture tensor.Matrix, mask []float32) tensor.Matrix {
	if mask == nil {
		return s.shifted(picture, p.noMask)
	}
	return p.widen.plus(s.byPanel(width, picture.Cols), p.second.apply(s, p.first.apply(s, s.planes(mask, 1))), picture, tensor.Identity)
}
