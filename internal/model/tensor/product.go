package tensor

import (
	"math"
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
		if p.prepare(); p.rounded != nil {
			defer p.rounded.release()
		}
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
	rows := min(max(pieces(p.Out.Rows, bands*tileRows), 4)*tileRows, taskRows)
	for panel := 0; panel < n; panel += taskPanels {
		for row := 0; row < p.Out.Rows; row += rows {
			tasks = append(tasks, task{p, row, min(rows, p.Out.Rows-row), panel, min(taskPanels, n-panel)})
		}
	}
	return tasks
}

func (t task) run() {
	p := t.product
	if p.rounded != nil {
		t.runRounded()
		return
	}
	for i := range t.panels {
		s := p.strip(t.row, t.panel+i)
		s.compute(t.rows)
		p.activate(&s, t.rows)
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
	require(len(p.Weights) == rows*len(p.Offsets) && (p.Add == nil || len(p.Add) >= len(p.Out.Data)))
	require((p.Bias == nil || len(p.Bias) == rows) && (p.Scale == nil || len(p.Scale) == rows))
	if p.Round && dense {
		p.rounded = p.round()
	}
}

func (p *Product) strip(row, panel int) strip {
	depth := len(p.Offsets)
	s := strip{
		a: p.Weights[row*depth:], aRow: depth, aStep: 1,
		b: p.In.from(0, panel), offsets: p.Offsets,
		c: p.Out.from(row, panel), cRow: p.Out.RowStride,
		bias: skip(p.Bias, row), scale: skip(p.Scale, row), add: skip(p.Add, p.Out.Index(row, panel*Panel)),
		floor: noFloor,
	}
	switch p.Activation {
	case ReLU:
		s.floor = 0
	case Exp2:
		s.floor = constants.least
	}
	return s
}

// activate applies the activations that a strip's floor cannot stand for.
func (p *Product) activate(s *strip, rows int) {
	switch p.Activation {
	case GELU:
		gelu(s.c, rows, s.cRow)
	case Exp2:
		raise(s.c, rows, s.cRow)
	}
}

// skip returns s[n:], or nil for nil.
func skip(s []float32, n int) []float32 {
	if s == nil {
		return nil
	}
	return s[n:]
}

// tileRows is the height of the part of a panel that is kept in registers.
const tileRows = 4

const noFloor = -math.MaxFloat32

// strip is one panel of a product, as the vector loops read it:
//
//	c[i·cRow+j] = max(floor, scale[i]·(bias[i] + Σₖ a[i·aRow+k·aStep]·b[offsets[k]+j]) + add[i·cRow+j])
type strip struct {
	a, b, c, bias, scale, add []float32
	offsets                   []int32
	aRow, aStep, cRow         int
	floor                     float32
	// If these are set, each element of a and b holds two int16, which count
	// in the units of their row of a or their column of b.
	aUnits, bUnits []float32
}

// compute fills the first rows of c.
func (s *strip) compute(rows int) {
	done := rows / tileRows * tileRows
	if done > 0 {
		multiply(s, done/tileRows)
	}
	// Each remaining row is a tile whose rows coincide.
	for i := done; i < rows; i++ {
		t := *s
		t.a, t.c, t.add, t.aRow, t.cRow = s.a[i*s.aRow:], s.c[i*s.cRow:], skip(s.add, i*s.cRow), 0, 0
		if s.bias != nil {
			t.bias = []float32{s.bias[i], s.bias[i], s.bias[i], s.bias[i]}
		}
		if s.scale != nil {
			t.scale = []float32{s.scale[i], s.scale[i], s.scale[i], s.scale[i]}
		}
		multiply(&t, 1)
	}
}
