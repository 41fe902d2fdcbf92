package tensor

import "math"

// The height of the part of a panel that is kept in registers, and of two panels with AVX-512.
const tileRows, wideRows = 4, 8

const noFloor = -math.MaxFloat32

// strip is one panel of a product, as the vector loops read it:
//
//	c[i·cRow+j] = max(floor, scale[i]·(bias[i] + Σₖ a[i·aRow+k·aStep]·b[offsets[k]+j]) + add[i·cRow+j])
type strip struct {
	a, b, c, bias, scale, add []float32
	offsets                   []int32
	aRow, aStep, cRow         int
	// Unless 0, these are the steps to a second panel, within b and within c and add.
	bNext, cNext int
	floor        float32
	// If these are set, each element of a and b holds two int16, which count
	// in the units of their row of a or their column of b.
	aUnits, bUnits []float32
}

// compute fills the first rows of c.
func (s strip) compute(rows int) {
	if s.cNext == 0 {
		s.computePanel(rows)
		return
	}
	if done := rows / wideRows * wideRows; done > 0 && vector && wide {
		if multiplyWide(&s, done/wideRows); done == rows {
			return
		}
		s, rows = s.from(done), rows-done
	}
	s.computePanel(rows)
	s.b, s.bUnits, s.c, s.add = s.b[s.bNext:], skip(s.bUnits, Panel), s.c[s.cNext:], skip(s.add, s.cNext)
	s.computePanel(rows)
}

func (s *strip) computePanel(rows int) {
	done := rows / tileRows * tileRows
	if done > 0 {
		multiply(s, done/tileRows)
	}
	// Each remaining row is a tile whose rows coincide.
	for i := done; i < rows; i++ {
		t := s.from(i)
		if t.aRow, t.cRow = 0, 0; s.bias != nil {
			t.bias = []float32{s.bias[i], s.bias[i], s.bias[i], s.bias[i]}
		}
		if s.scale != nil {
			t.scale = []float32{s.scale[i], s.scale[i], s.scale[i], s.scale[i]}
		}
		multiply(&t, 1)
	}
}

// from returns the strip without its first rows.
func (s strip) from(row int) strip {
	s.a, s.c, s.add = s.a[row*s.aRow:], s.c[row*s.cRow:], skip(s.add, row*s.cRow)
	s.bias, s.scale, s.aUnits = skip(s.bias, row), skip(s.scale, row), skip(s.aUnits, row)
	return s
}
