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

// Columns returns columns lo to hi of m, without copying them. Lo starts a panel, unless m is laid out ByRow.
func (m Matrix) Columns(lo, hi int) Matrix {
	require(lo%Panel == 0 || m.PanelStride == Panel)
	m.Data, m.Cols = m.Data[m.Index(0, lo):], hi-lo
	return m
}

// places returns where the listed columns lie within a row. A negative one stays so.
func (m Matrix) places(columns []int32) []int32 {
	places := make([]int32, len(columns))
	for i, c := range columns {
		if places[i] = c; c >= 0 {
			places[i] = int32(m.Index(0, int(c)))
		}
	}
	return places
}

// Gather sets each column of m to the one of src that is listed for it, or to 0 for a negative one.
func (m Matrix) Gather(src Matrix, columns []int32) {
	require(m.Rows == src.Rows && m.Cols == len(columns))
	places := src.places(columns)
	eachPanel(m, func(panel int) {
		from := places[panel*Panel : min((panel+1)*Panel, m.Cols)]
		for row := range m.Rows {
			out, in := m.from(row, panel)[:len(from)], src.Data[row*src.RowStride:]
			for i, at := range from {
				if at >= 0 {
					out[i] = in[at]
				} else {
					out[i] = 0
				}
			}
		}
	})
}

// Scatter adds each column of m to the one of dst that is listed for it, unless that is negative. No two are the same.
func (m Matrix) Scatter(dst Matrix, columns []int32) {
	require(m.Rows == dst.Rows && m.Cols == len(columns))
	places := dst.places(columns)
	eachPanel(m, func(panel int) {
		to := places[panel*Panel : min((panel+1)*Panel, m.Cols)]
		for row := range m.Rows {
			in, out := m.from(row, panel)[:len(to)], dst.Data[row*dst.RowStride:]
			for i, at := range to {
				if at >= 0 {
					out[at] += in[i]
				}
			}
		}
	})
}
