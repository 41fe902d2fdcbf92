// Package numbered reads the formats that declare how many nodes there are and
// number them from 1: METIS, DIMACS, Matrix Market and Pajek.
package numbered

import (
	"errors"
	"strconv"

	"github.com/kerf-cut/kerf/internal/format/graphfile/parse"
	"github.com/kerf-cut/kerf/solver"
)

// parser adds checks for numbers that name the line when they fail.
type parser struct{ *parse.Parser }

// checkWeightName refuses a weight's name, since these formats have one weight and no
// name for it.
func (p parser) checkWeightName() error {
	if p.Weight == "weight" {
		return nil
	}
	_, err := p.ChooseWeight(nil)
	return err
}

// count reads a size from a header.
func (p parser) count(field, what string, limit int) (int, error) {
	n, err := strconv.ParseUint(field, 10, 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		return 0, p.Errorf("the number of %s is %.40q, which is not a whole number", what, field)
	}
	if n > uint64(limit) {
		return 0, p.Errorf("%.40s %s are past the limit of %d", field, what, limit)
	}
	return int(n), nil
}

// sizes reads the numbers of nodes and edges from a header, and returns the latter.
func (p parser) sizes(nodes, edges string) (n int, err error) {
	if p.File.Nodes, err = p.count(nodes, "nodes", solver.MaxNodes); err != nil {
		return 0, err
	}
	if n, err = p.count(edges, "edges", solver.MaxEdges); err != nil {
		return 0, err
	}
	return n, p.Reserve(n)
}

// node reads a node's number, which counts from 1.
func (p parser) node(field string) (int, error) {
	n, err := strconv.Atoi(field)
	if err != nil || n < 1 || n > p.File.Nodes {
		return 0, p.Errorf("node %.40q is not a number from 1 to %d", field, p.File.Nodes)
	}
	return n - 1, nil
}

func (p parser) weight(field string) (float64, error) {
	if p.Weight == parse.Unweighted {
		return 1, nil
	}
	return p.ParseWeight(field)
}

// edge reads an edge, of weight 1 if none is given.
func (p parser) edge(fields []string) (e solver.Edge, err error) {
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
