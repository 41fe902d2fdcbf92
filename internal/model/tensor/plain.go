package tensor

import "math"

// series holds the constants of the exponential and of GELU, where the vector
// loops can read them. Polynomials have their highest power first.
type series struct {
	// power approximates 2^f on [-½, ½], within 10⁻⁷.
	power [6]float32
	// rounder has a unit in the last place of 1, so adding it rounds to an integer.
	rounder float32
	// least is the lowest exponent, which keeps slow subnormal numbers away.
	least float32
	// tail approximates log₂Φ(-t) for t from 0 to reach, past which Φ(-t) is lost beside 1.
	tail  [7]float32
	reach float32
}

var constants = series{
	power:   [6]float32{0.0013276492, 0.00967554913, 0.0555071329, 0.240221196, 0.693146967, 1.00000007},
	rounder: 3 << 22,
	least:   -60,
	tail:    [7]float32{2.83366052e-05, -0.000727039479, 0.00794002509, -0.0531907165, -0.458939238, -1.15114585, -0.999998857},
	reach:   6,
}

func exp2(x float32) float32 {
	n := x + constants.rounder
	y := polynomial(constants.power[:], x-(n-constants.rounder))
	return math.Float32frombits(math.Float32bits(y) + math.Float32bits(n)<<23)
}

func polynomial(coefficients []float32, x float32) float32 {
	y := coefficients[0]
	for _, c := range coefficients[1:] {
		y = y*x + c
	}
	return y
}

func multiplyPlain(s *strip, tiles int) {
	for tile := range tiles {
		var sums [tileRows][Panel]float32
		for r := range sums {
			s.row(&sums[r], tile*tileRows+r)
		}
		for r := range sums {
			copy(s.c[(tile*tileRows+r)*s.cRow:], sums[r][:])
		}
	}
}

// row sets sum to row i of the strip.
func (s *strip) row(sum *[Panel]float32, i int) {
	bias, scale := float32(0), float32(1)
	if s.bias != nil {
		bias = s.bias[i]
	}
	if s.scale != nil {
		scale = s.scale[i]
	}
	// Eight sums at a time fit in any processor's registers.
	for j := 0; j < Panel; j += 8 {
		s0, s1, s2, s3, s4, s5, s6, s7 := bias, bias, bias, bias, bias, bias, bias, bias
		weights, in, step := s.a[i*s.aRow:], s.b[j:], s.aStep
		for k, offset := range s.offsets {
			a, b := weights[k*step], in[offset:offset+8]
			s0, s1, s2, s3 = s0+a*b[0], s1+a*b[1], s2+a*b[2], s3+a*b[3]
			s4, s5, s6, s7 = s4+a*b[4], s5+a*b[5], s6+a*b[6], s7+a*b[7]
		}
		*(*[8]float32)(sum[j:]) = [8]float32{s0, s1, s2, s3, s4, s5, s6, s7}
	}
	for j, v := range sum {
		v *= scale
		if s.add != nil {
			v += s.add[i*s.cRow+j]
		}
		sum[j] = max(v, s.floor)
	}
}

// geluPlain applies x·Φ(x) = max(x, 0) - |x|·Φ(-|x|) to rows of a panel.
func geluPlain(data []float32, rows, stride int) {
	for i := range rows {
		row := data[i*stride:][:Panel]
		for j, x := range row {
			t := min(max(x, -x), constants.reach)
			row[j] = max(x, 0) - t*exp2(polynomial(constants.tail[:], t))
		}
	}
}

// raisePlain applies 2ˣ to rows of a panel.
func raisePlain(data []float32, rows, stride int) {
	for i := range rows {
		row := data[i*stride:][:Panel]
		for j, x := range row {
			row[j] = exp2(x)
		}
	}
}

// softmaxPlain makes each column of a panel with no gaps proportional to
// 2^(sharpness·x), with a sum of 1.
func softmaxPlain(data []float32, rows int, sharpness float32) {
	data = data[:rows*Panel]
	for j := range Panel {
		top, sum := data[j], float32(0)
		for i := j; i < len(data); i += Panel {
			top = max(top, data[i])
		}
		for i := j; i < len(data); i += Panel {
			data[i] = exp2(max((data[i]-top)*sharpness, constants.least))
			sum += data[i]
		}
		for i := j; i < len(data); i += Panel {
			data[i] /= sum
		}
	}
}

func normalizePlain(c *columns) {
	for j := range Panel {
		var mean, squares float32
		for i := range c.gain {
			mean += c.in[i*c.inRow+j]
		}
		mean *= c.share
		for i := range c.gain {
			d := c.in[i*c.inRow+j] - mean
			squares += d * d
		}
		scale := 1 / float32(math.Sqrt(float64(squares*c.share+c.epsilon)))
		for i, gain := range c.gain {
			c.out[i*c.outRow+j] = (c.in[i*c.inRow+j]-mean)*scale*gain + c.bias[i]
		}
	}
}
