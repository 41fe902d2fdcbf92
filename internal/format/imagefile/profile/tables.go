package profile

import (
	"math"

	"github.com/kovidgoyal/imaging/prism/meta/icc"
)

// linearSteps is fine enough that each of sRGB's darkest levels has several.
const linearSteps = 1 << 14

// matrix serves a profile of three curves and a matrix, whose channels add up in
// linear light.
type matrix struct {
	light  [3][256][3]int32 // by channel and level: linear sRGB, in linearSteps
	encode [linearSteps + 1]uint8
}

func newMatrix(p *icc.Pipeline) *matrix {
	m := new(matrix)
	for channel := range 3 {
		for level := range 256 {
			var in [3]float64
			in[channel] = float64(level) / 255
			r, g, b := p.Transform(in[0], in[1], in[2])
			for c, v := range [3]float64{r, g, b} {
				m.light[channel][level][c] = int32(math.Round(linearSteps * linear(v)))
			}
		}
	}
	for level, i := 0, 0; level < 256; level++ {
		for end := linearSteps * linear((float64(level)+0.5)/255); float64(i) < end && i <= linearSteps; i++ {
			m.encode[i] = uint8(level)
		}
	}
	return m
}

// linear undoes sRGB's curve.
func linear(v float64) float64 {
	if v <= 0.04045 {
		return v / 12.92
	}
	return math.Pow((v+0.055)/1.055, 2.4)
}

func (m *matrix) convert(r, g, b uint8) (uint8, uint8, uint8) {
	x, y, z := &m.light[0][r], &m.light[1][g], &m.light[2][b]
	return m.encode[min(max(x[0]+y[0]+z[0], 0), linearSteps)],
		m.encode[min(max(x[1]+y[1]+z[1], 0), linearSteps)],
		m.encode[min(max(x[2]+y[2]+z[2], 0), linearSteps)]
}

// unclipped is convert with levels that go on past black and white.
func (m *matrix) unclipped(c [3]uint8) (levels [3]int) {
	for i := range levels {
		light := m.light[0][c[0]][i] + m.light[1][c[1]][i] + m.light[2][c[2]][i]
		inside := min(max(light, 0), linearSteps)
		levels[i] = int(m.encode[inside]) + int(light-inside)*255/linearSteps
	}
	return levels
}

// A grid has a node at every 15th level of each input.
const gridStep, gridNodes = 15, 255/15 + 1

// grid serves any other profile, by interpolation between its nodes.
type grid struct {
	inputs int
	nodes  [][3]float32 // the first input varies fastest
}

func newGrid(p *icc.Pipeline, inputs int) *grid {
	g := &grid{inputs, make([][3]float32, int(math.Pow(gridNodes, float64(inputs))))}
	in, out := make([]float64, 4), make([]float64, 4)
	for i := range g.nodes {
		for c, rest := 0, i; c < inputs; c, rest = c+1, rest/gridNodes {
			in[c] = float64(rest%gridNodes) / (gridNodes - 1)
		}
		p.TransformGeneral(out, in)
		for c := range 3 {
			g.nodes[i][c] = float32(255 * min(max(out[c], 0), 1))
		}
	}
	return g
}

// convert interpolates in a simplex: from the node below, it steps along each
// input in turn, the one with the greatest remainder first.
func (g *grid) convert(in [4]uint8) (uint8, uint8, uint8) {
	var remainders, strides [4]int
	at := 0
	for c, stride := 0, 1; c < g.inputs; c, stride = c+1, stride*gridNodes {
		at += int(in[c]) / gridStep * stride
		i := c
		for ; i > 0 && remainders[i-1] < int(in[c])%gridStep; i-- {
			remainders[i], strides[i] = remainders[i-1], strides[i-1]
		}
		remainders[i], strides[i] = int(in[c])%gridStep, stride
	}
	out := g.nodes[at]
	for i := 0; i < g.inputs && remainders[i] > 0; i++ {
		from, to := &g.nodes[at], &g.nodes[at+strides[i]]
		for c := range out {
			out[c] += (to[c] - from[c]) * float32(remainders[i]) / gridStep
		}
		at += strides[i]
	}
	return uint8(out[0] + 0.5), uint8(out[1] + 0.5), uint8(out[2] + 0.5)
}
