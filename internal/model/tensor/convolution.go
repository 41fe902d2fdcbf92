package tensor

// Convolution is the shape of a 3×3 convolution on square planes, which are
// taken to be zero past their edges.
type Convolution struct {
	Side int // of the input
	// Stride is 1 or 2. With 2, Side is even and Dilation is 1.
	Stride, Dilation int
}

// Arrange returns the In and Offsets of the Product that convolves planes, which
// are laid out ByRow, with weights indexed [output][input][y][x]. It keeps In in
// spare, which it enlarges if need be.
//
// Each plane is copied once for each column of the kernel, shifted sideways. The
// kernel's rows are then offsets into those copies, and the output has no gaps.
func (c Convolution) Arrange(planes Matrix, spare *[]float32) (Matrix, []int32) {
	side := c.Side / c.Stride
	require(planes.Cols == c.Side*c.Side && planes.PanelStride == Panel)
	require(c.Stride == 1 || c.Stride == 2 && c.Side%2 == 0 && c.Dilation == 1)

	// With stride 1, a copy has blank rows above and below. With stride 2, it
	// has a blank row, the odd rows, and then the even ones.
	margin := c.Dilation * side
	length, starts := side*side+2*margin, [3]int{0, margin, 2 * margin}
	if c.Stride == 2 {
		length, starts = 2*side*side+margin, [3]int{0, margin + side*side, margin}
	}
	if size := 3*planes.Rows*length + Panel; len(*spare) < size {
		*spare = make([]float32, size)
	}
	offsets := make([]int32, 0, 9*planes.Rows)
	for i := range planes.Rows {
		copies := (*spare)[3*i*length:][:3*length]
		left, centre, right := copies[:length], copies[length:2*length], copies[2*length:]
		if c.Stride == 1 {
			c.shift(left, centre, right, planes.Row(i))
		} else {
			c.halve(left, centre, right, planes.Row(i))
		}
		for tap := range 9 {
			offsets = append(offsets, int32((3*i+tap%3)*length+starts[tap/3]))
		}
	}
	return Matrix{Data: *spare, Rows: len(offsets), Cols: side * side, PanelStride: Panel}, offsets
}

// shift sets each copy to what the kernel's column of that name sees.
func (c Convolution) shift(left, centre, right, plane []float32) {
	margin := c.Dilation * c.Side
	clear(centre[:margin])
	clear(centre[margin+copy(centre[margin:], plane):])
	copy(left[c.Dilation:], centre)
	copy(right, centre[c.Dilation:])
	for x := range min(c.Dilation, c.Side) {
		for row := 0; row < len(centre); row += c.Side {
			left[row+x], right[row+c.Side-1-x] = 0, 0
		}
	}
}

// halve is shift for stride 2.
func (c Convolution) halve(left, centre, right, plane []float32) {
	side := c.Side / 2
	clear(centre[:side])
	clear(right[:side])
	for y := range c.Side {
		at := (1 + y/2 + (1-y%2)*side) * side
		even, odd, row := centre[at:][:side], right[at:][:side], plane[y*c.Side:][:c.Side]
		for x := range even {
			even[x], odd[x] = row[2*x], row[2*x+1]
		}
	}
	copy(left[1:], right)
	for row := 0; row < len(left); row += side {
		left[row] = 0
	}
}
