package tracker

import (
	"image"
	"math"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/tensor"
)

const (
	patches = Side / 2 // along each side of the grid
	// A patch's look is its colour, its texture and the colour round it.
	lookDims = 7
	// lookSpread is the deviation of the kernel on looks, in levels of grey.
	lookSpread = 11
	// strange is the kernel's exponent for a voter that abstains, and so stands for a look that nothing matches.
	strange = -3.5
)

// A look describes a patch, in units of the kernel.
type look [lookDims]float32

func looksOf(cells *image.NRGBA) []look {
	looks := make([]look, patches*patches)
	for i := range looks {
		least, most := float32(255), float32(0)
		for part := range 4 {
			p := cells.Pix[cells.PixOffset(i%patches*2+part%2, i/patches*2+part/2):]
			r, g, b := float32(p[0]), float32(p[1]), float32(p[2])
			light := (r + g + b) / 3
			least, most = min(least, light), max(most, light)
			for d, v := range [3]float32{(light - 128) / 2, r - g, b - (r+g)/2} {
				looks[i][d] += v / (4 * lookSpread)
			}
		}
		looks[i][3] = float32(math.Sqrt(float64(most-least))) * 2 / lookSpread
	}
	for i := range looks {
		for near := range 9 {
			x, y := min(max(i%patches+near%3*2-2, 0), patches-1), min(max(i/patches+near/3*2-2, 0), patches-1)
			for d := range 3 {
				looks[i][4+d] += looks[y*patches+x][d] / 12
			}
		}
	}
	return looks
}

// vote compares each patch with those of memories, by a Gaussian kernel on look and place. It returns two
// planes for each ballot: the odds of the object among the like patches, and how strange the patch is.
func vote(cells *image.NRGBA, keys []model.Memory, latest, oldest model.Memory) (planes []plane) {
	looks := looksOf(cells)
	// The second figure is the kernel's deviation in place, in sides of the window.
	planes = append(planes, ballot(looks, 2, keys...)...)
	planes = append(planes, ballot(looks, 0.15, keys...)...)
	planes = append(planes, ballot(looks, 0.06, latest)...)
	return append(planes, ballot(looks, 0.2, oldest)[0])
}

// ballot is attention: with a row each for their squares, the product of a query and a key is the kernel's exponent.
func ballot(looks []look, spread float32, memories ...model.Memory) []plane {
	const dims, voters = lookDims + 4, patches * patches / 2
	matrix := func(rows, cols int) tensor.Matrix {
		return tensor.ByRow(make([]float32, tensor.Size(rows, cols)), rows, cols)
	}
	// set puts a patch into a column, with half its negated square in one of the last rows and 1 in the other.
	set := func(m tensor.Matrix, col int, l look, patch, squareRow int, scale float32) {
		var square float32
		place := [2]float32{(float32(patch%patches)/patches - 0.5) / spread, (float32(patch/patches)/patches - 0.5) / spread}
		for d := range lookDims + 2 {
			v := place[d%2]
			if d < lookDims {
				v = l[d]
			}
			m.Data[d*m.RowStride+col], square = scale*v, square+v*v
		}
		m.Row(squareRow)[col], m.Row(2*dims - 3 - squareRow)[col] = -scale*square/2, scale
	}
	query, key, value := matrix(dims, len(looks)), matrix(dims, voters*len(memories)+1), matrix(4, voters*len(memories)+1)
	for i, l := range looks {
		set(query, i, l, i, dims-2, float32(math.Sqrt(dims)))
	}
	for n, m := range memories {
		cells, mask := recall(m)
		known := looksOf(cells)
		for i := range voters {
			patch, col := 2*i+2*i/patches%2, n*voters+i // the black squares of a chessboard
			set(key, col, known[patch], patch, dims-1, 1)
			inside := mask.at(float32(patch%patches*2)+0.5, float32(patch/patches*2)+0.5)
			value.Row(0)[col], value.Row(1)[col] = 1-inside, inside
		}
	}
	key.Row(dims - 1)[key.Cols-1], value.Row(2)[key.Cols-1] = strange, 1
	shares := matrix(4, len(looks))
	tensor.Attend(shares, query, key, value, 1)
	odds, strangeness := newPlane(), newPlane()
	for i := range looks {
		lone := shares.Row(2)[i]
		at, o, s := i/patches*2*Side+i%patches*2, logRatio(shares.Row(1)[i], shares.Row(0)[i], lone+0.005), logRatio(lone, 0, 0.002)-0.5
		for _, cell := range [4]int{at, at + 1, at + Side, at + Side + 1} {
			odds[cell], strangeness[cell] = o, s
		}
	}
	return []plane{odds, strangeness}
}
