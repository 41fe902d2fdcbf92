package parse

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unsafe"

	"github.com/kerf-cut/kerf/internal/format/graphfile/memory"
	"github.com/kerf-cut/kerf/solver"
)

const (
	// tickSteps is the number of nodes or edges between reports of progress.
	tickSteps = 1 << 16
	edgeBytes = int64(unsafe.Sizeof(solver.Edge{}))
)

// Parser is a cursor over the lines of a text, and the graph read so far. A
// copy of it can look ahead.
type Parser struct {
	Options
	File   *File
	Rest   string // the text after Line
	Line   string
	Number int // of Line, from 1; 0 where a format has no use for lines
	Fields []string

	size, steps int
}

// New returns a parser at the start of a text.
func New(text string, o Options) *Parser {
	return &Parser{Options: o, File: &File{Format: o.Format}, Rest: text, size: len(text)}
}

// Fault says that the text does not fit the format.
type Fault struct {
	line  int
	cause string
}

func (e *Fault) Error() string {
	if e.line == 0 {
		return e.cause
	}
	return fmt.Sprintf("line %d: %s", e.line, e.cause)
}

// Errorf returns a Fault at the present line.
func (p *Parser) Errorf(format string, args ...any) error {
	return &Fault{p.Number, fmt.Sprintf(format, args...)}
}

// NextLine moves on by a line, if there is one.
func (p *Parser) NextLine() bool {
	if p.Rest == "" {
		return false
	}
	p.Line, p.Rest, _ = strings.Cut(p.Rest, "\n")
	p.Number++
	return true
}

// NextData skips empty lines and those that start with one of the marks.
func (p *Parser) NextData(marks string) bool {
	for p.NextLine() {
		if line := strings.TrimSpace(p.Line); line != "" && strings.IndexByte(marks, line[0]) < 0 {
			return true
		}
	}
	return false
}

// Words splits the line at white space into Fields. They are valid until the
// next call.
func (p *Parser) Words() []string {
	p.Fields = p.Fields[:0]
	for word := range strings.FieldsSeq(p.Line) {
		p.Fields = append(p.Fields, word)
	}
	return p.Fields
}

// Reserve makes room for edges, but for no more than the text could hold.
func (p *Parser) Reserve(edges int) error {
	edges = min(edges, len(p.Rest)/4+1, solver.MaxEdges)
	if err := memory.Check(int64(edges)*edgeBytes, "holding the edges"); err != nil {
		return err
	}
	p.File.Edges = make([]solver.Edge, 0, edges)
	return nil
}

// ParseWeight reads a weight in the plain notation of programs.
func (p *Parser) ParseWeight(field string) (float64, error) {
	w, err := strconv.ParseFloat(field, 64)
	if err != nil && !math.IsInf(w, 0) {
		return 0, p.Errorf("weight %.40q is not a number", field)
	}
	return p.CheckWeight(w, field)
}

// CheckWeight returns the weight that an edge gets for the value w of a field.
func (p *Parser) CheckWeight(w float64, field string) (float64, error) {
	switch {
	case math.IsNaN(w) || math.IsInf(w, 0):
		return 0, p.Errorf("weight %.40q is not finite", field)
	case w < 0 && !p.Abs:
		return 0, p.Errorf("weight %.40s is negative; --abs takes absolute values", field)
	}
	return math.Abs(w), nil
}

// Add adds an edge.
func (p *Parser) Add(e solver.Edge) error {
	n := len(p.File.Edges)
	if n == solver.MaxEdges {
		return p.Errorf("the edges are past the limit of %d", solver.MaxEdges)
	}
	if n == cap(p.File.Edges) {
		if err := memory.Check(2*int64(n)*edgeBytes, "holding the edges"); err != nil {
			return err
		}
	}
	p.File.Edges = append(p.File.Edges, e)
	return p.Tick()
}

// Tick counts a step of the reading. Now and then it reports the progress, and
// sees that there is memory for the names and attributes to come.
func (p *Parser) Tick() error {
	if p.steps++; p.steps%tickSteps != 1 {
		return nil
	}
	if err := memory.Check(min(int64(p.steps)*32, 16*memory.Small), "reading on"); err != nil || p.Progress == nil {
		return err
	}
	return p.Progress(p.size-len(p.Rest), p.size)
}

// IsNumber reports whether a field is a number in the plain notation.
func IsNumber(field string) bool {
	_, err := strconv.ParseFloat(field, 64)
	return err == nil
}
