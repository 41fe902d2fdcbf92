package tensor

import (
	"runtime"
)

// Activation is the function applied last to each element of a product.
type Activation int

// The activations.
const (
	Identity Activation = iota
	ReLU
	GELU // x·Φ(x), within 10⁻⁶; not the approximation by tanh
	Exp2 // 2ˣ, for x up to 127, and never less than 2⁻⁶⁰
)

// Product stands for Out = Activation(Scale·(Weights×In + Bias) + Add).
type Product struct {
	// Weights has one row for each of Out, with a value for each row of In.
	Weights []float32
	// Transposed says that Weights has a column for each row of Out instead. They are then not rounded.
	Transposed bool
	// Bias and Scale have a value for each row of Out. Nil means 0 and 1.
	Bias, Scale []float32
	In, Out     Matrix
	// Offsets, if not nil, says where each row of In starts within a panel. The
	// rows may then overlap, as do the shifted planes of a convolution.
	Offsets []int32
	// Add is laid out like Out.Data, which it may be. Nil means 0.
	Add        []float32
	Activation Activation
	// Round allows both factors to be rounded to 16 bits, where that is faster.
	// A sum is then off by about 10⁻⁵ of the product of its two vectors' lengths.
	Round bool

	rounded *rounded // In, if it has been rounded
}

const (
	// A task is at most this much of Out, so that its weights stay in the
	// second-level cache while the panels pass.
	taskRows, taskPanels = 96, 12
	// Fewer multiplications than this are done before another core has woken.
	worthSharing = 4 << 20
)

// task is a part of one product: rows from row on, in panels from panel on.
type task struct {
	product                  *Product
	row, rows, panel, panels int
}

// Multiply computes products that do not depend on each other, on all cores.
func Multiply(products ...Product) {
	var tasks []task
	work := 0
	for _, p := range products {
		p.prepare()
		defer p.rounded.release()
		tasks, work = p.split(tasks), work+len(p.Weights)*p.Out.Cols
	}
	if work >= worthSharing {
		Each(len(tasks), func(i int) { tasks[i].run() })
		return
	}
	for _, t := range tasks {
		t.run()
	}
}

// split appends enough tasks for every core to have a few. Each element is
// still one sum in one order, so the result is the same however many there are.
func (p *Product) split(tasks []task) []task {
	n := panels(p.Out.Cols)
	bands := pieces(4*runtime.GOMAXPROCS(0), pieces(n, taskPanels))
	rows := min(max(pieces(p.Out.Rows, bands*wideRows), 2)*wideRows, taskRows)
	for panel := 0; panel < n; panel += taskPanels {
		for row := 0; row < p.Out.Rows; row += rows {
			tasks = append(tasks, task{p, row, min(rows, p.Out.Rows-row), panel, min(taskPanels, n-panel)})
		}
	}
	return tasks
}

func (t task) run() {
	p := t.product
	weights := p.rounded.weights(t)
	defer weights.release()
	for panel, end := t.panel, t.panel+t.panels; panel < end; panel += 2 {
		s := p.strip(t.row, panel)
		if panel+1 < end {
			s.bNext, s.cNext = p.In.PanelStride, p.Out.PanelStride
		}
		if weights != nil {
			p.rounded.asInput(&s, panel)
			weights.asRows(&s)
		}
		s.compute(t.rows)
		for i := panel; i < min(panel+2, end); i++ {
			p.Activation.apply(p.Out.from(t.row, i), t.rows, s.cRow)
		}
	}
}

func (p *Product) prepare() {
	dense := p.Offsets == nil
	if dense {
		p.Offsets = p.In.rowOffsets()
	}
	rows := p.Out.Rows
	p.In.mustReach(p.Offsets)
	p.Out.must(rows, p.In.Cols)
	require(len(p.Weights) == rows*len(p.Offsets) && (p.Add == nil || len(p.Add) >= p.Out.Index(rows-1, (panels(p.Out.Cols)-1)*Panel)+Panel))
	require((p.Bias == nil || len(p.Bias) == rows) && (p.Scale == nil || len(p.Scale) == rows))
	if p.Round && !p.Transposed && dense && rows%tileRows == 0 {
		p.rounded = round(p.In)
	}
}

func (p *Product) strip(row, panel int) strip {
	depth := len(p.Offsets)
	s := strip{
		aRow: depth, aStep: 1,
		b: p.In.from(0, panel), offsets: p.Offsets,
		c: p.Out.from(row, panel), cRow: p.Out.RowStride,
		bias: skip(p.Bias, row), scale: skip(p.Scale, row), add: skip(p.Add, p.Out.Index(row, panel*Panel)),
		floor: noFloor,
	}
	if p.Transposed {
		s.aRow, s.aStep = 1, p.Out.Rows
	}
	s.a = p.Weights[row*s.aRow:]
	switch p.Activation {
	case ReLU:
		s.floor = 0
	case Exp2:
		s.floor = constants.least
	}
	return s
}

// apply applies to the rows of a panel what a strip's floor cannot stand for.
func (a Activation) apply(data []float32, rows, stride int) {
	switch a {
	case GELU:
		gelu(data, rows, stride)
	case Exp2:
		raise(data, rows, stride)
	}
}

// ApplyGELU replaces each element by its GELU.
func ApplyGELU(m Matrix) {
	m.must(m.Rows, m.Cols)
	eachPanel(m, func(panel int) { gelu(m.from(0, panel), m.Rows, m.RowStride) })
}

// skip returns s[n:], or nil for nil.
func skip(s []float32, n int) []float32 {
	if s == nil {
		return nil
	}
	return s[n:]
}
