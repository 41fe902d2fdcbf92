package numbered

import (
	"slices"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/graphfile/parse"
	"github.com/kerf-cut/kerf/solver"
)

// IsPajek reports whether a text starts as a Pajek file does.
func IsPajek(text string) bool {
	p := parse.New(text, parse.Options{})
	return p.NextData("%") && (strings.EqualFold(p.Words()[0], "*vertices") || strings.EqualFold(p.Fields[0], "*network"))
}

// pajek is the state of reading a network.
type pajek struct {
	parser
	labels   map[int]string
	arcs     []bool // for each edge
	section  string // in lower case
	row      int    // of a matrix
	twoMode  bool
	declared bool
}

// Pajek reads "*Vertices N" with their labels, and then any of the sections
// *Edges, *Arcs, *Edgeslist, *Arcslist and *Matrix.
func Pajek(base *parse.Parser) error {
	p := pajek{parser: parser{base}, labels: map[int]string{}}
	err := p.checkWeightName()
	for more := true; err == nil && more && p.NextData("%"); {
		if words := p.Words(); words[0][0] == '*' {
			more, err = p.startSection(strings.ToLower(words[0]), words[1:])
		} else {
			err = p.line(words)
		}
	}
	if err != nil {
		return err
	}
	if !p.declared {
		return p.Errorf("expected \"*Vertices N\"")
	}
	if err := p.Orient(p.arcs); err != nil {
		return err
	}
	return p.name()
}

// startSection reports whether the first network goes on.
func (p *pajek) startSection(section string, words []string) (more bool, err error) {
	switch p.section, p.row = section, 0; {
	case section == "*network" && p.declared:
		p.File.Warn("Only the first of the networks is read.")
		return false, nil
	case section == "*vertices" && len(words) > 0 && !p.declared:
		p.declared, p.twoMode = true, len(words) > 1
		p.File.Nodes, err = p.count(words[0], "nodes", solver.MaxNodes)
	case section == "*network":
	case !p.declared:
		err = p.Errorf("expected \"*Vertices N\"")
	case slices.Contains([]string{"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"}, section):
		return false, nil // what a project holds beside its network
	case section == "*matrix" && p.twoMode:
		err = p.Errorf("a two-mode matrix is not read; save the network with *Edges")
	case !slices.Contains([]string{"*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"}, section):
		err = p.Errorf("expected *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix, found %.40q", section)
	}
	return true, err
}

func (p *pajek) line(words []string) error {
	switch p.section {
	case "*vertices":
		node, err := p.node(words[0])
		if err != nil {
			return err
		}
		p.labels[node] = pajekLabel(strings.TrimSpace(strings.TrimSpace(p.Line)[len(words[0]):]))
		return p.Tick()
	case "*edges", "*arcs":
		if strings.HasSuffix(words[0], ":") { // the number of a relation
			words = words[1:]
		}
		if len(words) < 2 {
			return p.Errorf("expected two nodes and perhaps a weight")
		}
		// In place of a weight there may be how to draw the edge, as in "c Blue", or its times.
		if len(words) > 2 && !parse.IsNumber(words[2]) && (len(words) > 3 && words[2][0] >= 'A' || words[2][0] == '[') {
			words = words[:2]
		}
		return p.link(words...)
	case "*edgeslist", "*arcslist":
		for _, word := range words[1:] {
			if err := p.link(words[0], word); err != nil {
				return err
			}
		}
		return nil
	case "*matrix":
		return p.matrixRow(words)
	}
	return p.Errorf("expected \"*Vertices N\"")
}

func (p *pajek) matrixRow(words []string) error {
	if p.row++; len(words) != p.File.Nodes {
		return p.Errorf("expected a row of %d weights, found %d", p.File.Nodes, len(words))
	}
	for column, word := range words {
		if w, err := strconv.ParseFloat(word, 64); err == nil && w == 0 {
			continue
		}
		if err := p.link(strconv.Itoa(p.row), strconv.Itoa(column+1), word); err != nil {
			return err
		}
	}
	return nil
}

func (p *pajek) link(fields ...string) error {
	e, err := p.edge(fields)
	if err != nil {
		return err
	}
	p.arcs = append(p.arcs, !strings.HasPrefix(p.section, "*edges"))
	return p.Add(e)
}

// pajekLabel returns the label at the start of text. NetworkX leaves quotes
// inside it as they are, and igraph writes them as entities.
func pajekLabel(text string) string {
	text += " "
	if text[0] == '"' {
		for i, open := 1, true; i < len(text)-1; i++ {
			if open = open != (text[i] == '"'); !open && text[i] == '"' && text[i+1] <= ' ' {
				return parse.Unescape(text[1:i])
			}
		}
		if end := strings.LastIndexByte(text, '"'); end > 0 {
			return parse.Unescape(text[1:end])
		}
	}
	return text[:strings.IndexAny(text, " \t")]
}

func (p *pajek) name() error {
	f := p.File
	if len(p.labels) == 0 {
		f.LeaveOutIsolated()
		return nil
	}
	if f.MostlyIsolated(len(p.labels)) {
		return p.Errorf("the file declares %d nodes, but ends after %d labels and %d edges", f.Nodes, len(p.labels), len(f.Edges))
	}
	labels, numbers := make([]string, f.Nodes), make([]string, f.Nodes)
	for node := range f.Nodes {
		labels[node], numbers[node] = p.labels[node], f.Name(node)
	}
	f.Namings = []parse.Naming{parse.NewNaming("label", labels, f.Name), {Kind: "number", Names: numbers}}
	return nil
}
