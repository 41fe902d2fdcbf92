package tensor

import "slices"

// Panel is the number of columns that the loops handle at once.
const Panel = 24

// Matrix holds activations. Its columns come in whole panels: the spare ones
// are computed like any other, and mean nothing.
type Matrix struct {
	Data       []float32
	Rows, Cols int
	// RowStride and PanelStride are the steps through Data to the next row, and
	// to the same row of the next panel.
	RowStride, PanelStride int
}

// Size returns the length of Data for a matrix of that shape.
func Size(rows, cols int) int { return rows * panels(cols) * Panel }

// ByPanel lays a matrix out on data one panel after another, which is the
// order in which a product reads it.
func ByPanel(data []float32, rows, cols int) Matrix {
	return Matrix{data[:Size(rows, cols)], rows, cols, Panel, rows * Panel}
}

// ByRow lays a matrix out on data one row after another.
func ByRow(data []float32, rows, cols int) Matrix {
	return Matrix{data[:Size(rows, cols)], rows, cols, panels(cols) * Panel, Panel}
}

// Index returns the place of an element in Data.
func (m Matrix) Index(row, col int) int {
	return row*m.RowStride + col/Panel*m.PanelStride + col%Panel
}

// Slice returns rows lo to hi of m, without copying them.
func (m Matrix) Slice(lo, hi int) Matrix {
	m.Data, m.Rows = m.Data[lo*m.RowStride:], hi-lo
	return m
}

// Row returns a row of a matrix that is laid out ByRow, without copying it.
func (m Matrix) Row(row int) []float32 { return m.Data[row*m.RowStride:][:m.Cols] }

// SetRow is the reverse of CopyRow.
func (m Matrix) SetRow(row int, src []float32) {
	for col := 0; col < len(src); col += Panel {
		copy(m.Data[m.Index(row, col):][:Panel], src[col:])
	}
}

// CopyRow fills dst with the first columns of a row.
func (m Matrix) CopyRow(dst []float32, row int) {
	for col := 0; col < len(dst); col += Panel {
		copy(dst[col:], m.Data[m.Index(row, col):][:Panel])
	}
}

// from returns Data from the start of a row within a panel.
func (m Matrix) from(row, panel int) []float32 {
	return m.Data[row*m.RowStride+panel*m.PanelStride:]
}

// rowOffsets returns where each row starts within a panel.
func (m Matrix) rowOffsets() []int32 {
	offsets := make([]int32, m.Rows)
	for i := range offsets {
		offsets[i] = int32(i * m.RowStride)
	}
	return offsets
}

// must panics unless m is whole and has the given shape. It and its like stand
// in for the bounds checks that the vector loops lack.
func (m Matrix) must(rows, cols int) {
	require(rows > 0 && cols > 0 && m.Rows == rows && m.Cols == cols && m.RowStride > 0 && m.PanelStride > 0)
	m.mustReach([]int32{int32((rows - 1) * m.RowStride)})
}

// mustReach panics unless every panel has a row at each of the offsets.
func (m Matrix) mustReach(offsets []int32) {
	require(slices.Min(offsets) >= 0 && int(slices.Max(offsets))+(panels(m.Cols)-1)*m.PanelStride+Panel <= len(m.Data))
}

func require(ok bool) {
	if !ok {
		panic("tensor: the shapes do not match")
	}
}

func panels(cols int) int { return pieces(cols, Panel) }

func pieces(n, size int) int { return (n + size - 1) / size }
