package graphfile

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/solver"
)

// progressEdges is the number of edges between reports of progress.
const progressEdges = 1 << 16

// parser holds what the readers of all formats need: a cursor over the lines,
// and checks for numbers that name the line when they fail.
type parser struct {
	Options
	file   *File
	size   int
	rest   string
	line   string
	number int
	fields []string
}

// lineError says that the text does not fit the format.
type lineError struct {
	line  int
	cause string
}

func (e *lineError) Error() string { return fmt.Sprintf("line %d: %s", e.line, e.cause) }

func (p *parser) errorf(format string, args ...any) error {
	return &lineError{max(p.number, 1), fmt.Sprintf(format, args...)}
}

func (p *parser) note(format string, args ...any) {
	p.file.Notes = append(p.file.Notes, fmt.Sprintf(format, args...))
}

func (p *parser) nextLine() bool {
	if p.rest == "" {
		return false
	}
	p.line, p.rest, _ = strings.Cut(p.rest, "\n")
	p.number++
	return true
}

// nextData skips empty lines and those that start with one of the marks.
func (p *parser) nextData(marks string) bool {
	for p.nextLine() {
		if line := strings.TrimSpace(p.line); line != "" && strings.IndexByte(marks, line[0]) < 0 {
			return true
		}
	}
	return false
}

// words splits the line at white space. They are valid until the next call.
func (p *parser) words() []string {
	p.fields = p.fields[:0]
	for word := range strings.FieldsSeq(p.line) {
		p.fields = append(p.fields, word)
	}
	return p.fields
}

// count reads a size from a header.
func (p *parser) count(field, what string, limit int) (int, error) {
	n, err := strconv.ParseUint(field, 10, 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		return 0, p.errorf("the number of %s is %.40q, which is not a whole number", what, field)
	}
	if n > uint64(limit) {
		return 0, p.errorf("%.40s %s are past the limit of %d", field, what, limit)
	}
	return int(n), nil
}

// sizes reads the numbers of nodes and edges from a header, and returns the latter.
func (p *parser) sizes(nodes, edges string) (n int, err error) {
	if p.file.Nodes, err = p.count(nodes, "nodes", solver.MaxNodes); err != nil {
		return 0, err
	}
	if n, err = p.count(edges, "edges", solver.MaxEdges); err != nil {
		return 0, err
	}
	p.reserve(n)
	return n, nil
}

// reserve makes room for edges, but for no more than the text could hold.
func (p *parser) reserve(edges int) {
	p.file.Edges = make([]solver.Edge, 0, min(edges, len(p.rest)/4+1, solver.MaxEdges))
}

// node reads a node's number, which counts from 1.
func (p *parser) node(field string) (int, error) {
	n, err := strconv.Atoi(field)
	if err != nil || n < 1 || n > p.file.Nodes {
		return 0, p.errorf("node %.40q is not a number from 1 to %d", field, p.file.Nodes)
	}
	return n - 1, nil
}

func (p *parser) weight(field string) (float64, error) {
	w, err := strconv.ParseFloat(field, 64)
	switch {
	case math.IsNaN(w) || math.IsInf(w, 0):
		return 0, p.errorf("weight %.40q is not finite", field)
	case err != nil:
		return 0, p.errorf("weight %.40q is not a number", field)
	case w < 0 && !p.Abs:
		return 0, p.errorf("weight %.40s is negative; --abs takes absolute values", field)
	}
	return math.Abs(w), nil
}

// edge reads an edge between numbered nodes, of weight 1 if none is given.
func (p *parser) edge(fields []string) (e solver.Edge, err error) {
	if e.From, err = p.node(fields[0]); err != nil {
		return e, err
	}
	if e.To, err = p.node(fields[1]); err != nil {
		return e, err
	}
	if e.Weight = 1; len(fields) > 2 {
		e.Weight, err = p.weight(fields[2])
	}
	return e, err
}

func (p *parser) add(e solver.Edge) error {
	n := len(p.file.Edges)
	if n == solver.MaxEdges {
		return p.errorf("the edges are past the limit of %d", solver.MaxEdges)
	}
	p.file.Edges = append(p.file.Edges, e)
	if n%progressEdges == 0 && p.Progress != nil {
		return p.Progress(p.size-len(p.rest), p.size)
	}
	return nil
}

func isNumber(field string) bool {
	_, err := strconv.ParseFloat(strings.Replace(field, ",", ".", 1), 64)
	return err == nil
}
