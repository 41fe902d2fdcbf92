package numbered

import (
	"slices"

	"github.com/kerf-cut/kerf/internal/format/graphfile/parse"
)

// The problems that a DIMACS file may state: maximum flow, shortest paths, and
// two names for a plain graph.
var dimacsProblems = []string{"max", "sp", "edge", "col"}

// IsDIMACS reports whether a text starts as a DIMACS file does.
func IsDIMACS(text string) bool {
	p := parse.New(text, parse.Options{})
	for p.NextLine() {
		if words := p.Words(); len(words) == 0 || words[0] == "c" {
			continue
		}
		if len(p.Fields) != 4 || p.Fields[0] != "p" || parse.IsNumber(p.Fields[1]) {
			return false
		}
		return p.Fields[1] == "max" || p.Number > 1 ||
			slices.Contains(dimacsProblems, p.Fields[1]) && p.NextData("c") && slices.Contains([]string{"a", "e", "n"}, p.Words()[0])
	}
	return false
}

// DIMACS reads "p PROBLEM NODES EDGES", and a line "a FROM TO WEIGHT" for each
// arc or "e FROM TO" for each edge. A flow's ends are "n ID s" and "n ID t".
func DIMACS(base *parse.Parser) error {
	p := parser{base}
	if !p.NextData("c") || len(p.Words()) != 4 || p.Fields[0] != "p" || !slices.Contains(dimacsProblems, p.Fields[1]) {
		return p.Errorf("expected the problem line \"p max NODES ARCS\", or the same with sp or edge")
	}
	f, header, problem := p.File, *p.Parser, p.Fields[1]
	promised, err := p.sizes(p.Fields[2], p.Fields[3])
	if err != nil {
		return err
	}
	ends, arcs := map[string]int{}, problem == "max" || problem == "sp"
	for p.NextData("c") {
		if err := p.dimacsLine(p.Words(), arcs, ends); err != nil {
			return err
		}
	}
	listed := len(f.Edges)
	mirrored := problem != "max" && p.Directed != parse.Yes && p.Directed != parse.No && f.Unmirror()
	if listed != promised && (arcs || listed != 2*promised) {
		return header.Errorf("the problem line promises %d arcs, but there are %d", promised, listed)
	}
	if len(ends) == 2 {
		f.Terminals = []int{ends["s"], ends["t"]}
	}
	if f.Directed = p.Directed.Or(arcs && !mirrored); problem == "max" {
		f.Note("The cut is on the symmetrised weights, so it is not the directed maximum flow.")
	}
	f.LeaveOutIsolated()
	return p.checkWeightName()
}

func (p parser) dimacsLine(words []string, arcs bool, ends map[string]int) (err error) {
	switch {
	case arcs && words[0] == "a" && len(words) == 4, !arcs && words[0] == "e" && (len(words) == 3 || len(words) == 4):
		e, err := p.edge(words[1:])
		if err != nil {
			return err
		}
		return p.Add(e)
	case words[0] == "n" && len(words) == 3 && (words[2] == "s" || words[2] == "t"):
		if _, again := ends[words[2]]; again {
			return p.Errorf("node %s is named a second time", words[2])
		}
		ends[words[2]], err = p.node(words[1])
		return err
	case arcs:
		return p.Errorf("expected \"a FROM TO WEIGHT\", \"n ID s\" or \"n ID t\"")
	case words[0] == "n" && len(words) == 3: // a node's own weight
		return nil
	}
	return p.Errorf("expected \"e FROM TO\"")
}
