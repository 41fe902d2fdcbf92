// Package scenario reads the JSON files that describe a moving graph with
// linear dynamics, ẇ = drift·w + gain·u on each edge.
package scenario

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/graphfile"
	"github.com/kerf-cut/kerf/solver"
	"github.com/kerf-cut/kerf/solver/dynamic"
)

// Scenario is a problem and the names of its nodes.
type Scenario struct {
	dynamic.Problem
	Names    []string
	Warnings []string
}

// EdgeName returns "a-b" for an edge and "a>b" for an arc.
func (s *Scenario) EdgeName(edge int) string {
	e, link := s.Graph.Edges[edge], "-"
	if s.Graph.Directed {
		link = ">"
	}
	return s.Names[e.From] + link + s.Names[e.To]
}

// document is a scenario as it is stored.
type document struct {
	Description string `json:"description"`
	Terminals   []name `json:"terminals"`
	Nodes       []name `json:"nodes"`
	Edges       []edge `json:"edges"`

	Duration *float64 `json:"duration"`
	Mu       *float64 `json:"mu"`
	C0       *float64 `json:"c0"`
	Directed bool     `json:"directed"`
	Plain    bool     `json:"plain"`
}

type edge struct {
	From    name     `json:"from"`
	To      name     `json:"to"`
	Weight  *float64 `json:"weight"`
	Drift   float64  `json:"drift"`
	Gain    float64  `json:"gain"`
	Control *float64 `json:"control"`
}

// Read reads a scenario. The file's name is for errors.
func Read(r io.Reader, file string, encoding textfile.Encoding) (*Scenario, error) {
	s := &Scenario{}
	doc, unknown, err := decode(r, encoding)
	if err == nil {
		err = s.fill(doc)
	}
	if unknown != "" {
		s.Warnings = append(s.Warnings, fmt.Sprintf("%s: the field %s is unknown and ignored", file, unknown))
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return s, nil
}

func (s *Scenario) fill(doc *document) error {
	if doc.Duration == nil {
		return errors.New(`"duration" is missing`)
	}
	for _, field := range []struct {
		name        string
		given, kept *float64
	}{{"duration", doc.Duration, &s.Duration}, {"mu", doc.Mu, &s.Mu}, {"c0", doc.C0, &s.C0}} {
		if field.given == nil {
			continue
		}
		if *field.kept = *field.given; *field.kept <= 0 {
			return fmt.Errorf("%q is %v; it must be above 0", field.name, *field.kept)
		}
	}
	s.Graph.Directed, s.Plain = doc.Directed, doc.Plain

	nodes := map[name]int{}
	node := func(n name) int {
		if _, ok := nodes[n]; !ok {
			nodes[n], s.Names = len(s.Names), append(s.Names, string(n))
		}
		return nodes[n]
	}
	for _, n := range doc.Nodes {
		if err := graphfile.CheckName(string(n)); err != nil {
			return fmt.Errorf(`"nodes": %w`, err)
		}
		node(n)
	}
	if err := s.fillEdges(doc.Edges, node); err != nil {
		return err
	}
	s.Graph.Nodes = len(s.Names)

	if len(doc.Terminals) < 2 {
		return errors.New(`"terminals" must name two or more nodes`)
	}
	for _, n := range doc.Terminals {
		t, ok := nodes[n]
		if !ok {
			return fmt.Errorf(`terminal %.40q is on no edge and not in "nodes"`, n)
		}
		if slices.Contains(s.Terminals, t) {
			return fmt.Errorf("terminal %.40q is given twice", n)
		}
		s.Terminals = append(s.Terminals, t)
	}
	return nil
}

func (s *Scenario) fillEdges(edges []edge, node func(name) int) error {
	if len(edges) == 0 {
		return errors.New(`"edges" is missing or empty`)
	}
	for i, e := range edges {
		for _, end := range []name{e.From, e.To} {
			if err := graphfile.CheckName(string(end)); err != nil {
				return fmt.Errorf(`edge %d needs "from" and "to": %w`, i+1, err)
			}
		}
		if e.Weight == nil {
			return fmt.Errorf(`edge %d has no "weight"`, i+1)
		}
		s.Graph.Edges = append(s.Graph.Edges, solver.Edge{From: node(e.From), To: node(e.To), Weight: *e.Weight})
		s.Drift, s.Gain = append(s.Drift, e.Drift), append(s.Gain, e.Gain)
		if e.Control != nil {
			if s.Control == nil {
				s.Control = make([]float64, len(edges))
			}
			s.Control[i] = *e.Control
		}
	}
	return nil
}
