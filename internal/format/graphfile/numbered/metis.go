package numbered

import (
	"math"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/graphfile/parse"
	"github.com/kerf-cut/kerf/solver"
)

// metisLayout says what a node's line holds.
type metisLayout struct {
	skip     int // sizes and weights of the node, which a cut has no use for
	weighted bool
}

// METIS reads a METIS graph: a header, then a line of neighbours for each node.
// As a digraph, each listing is an arc, and they need not be mirrored.
func METIS(base *parse.Parser) error {
	p := parser{base}
	edges, layout, err := p.metisHeader()
	if err != nil {
		return err
	}
	f, header := p.File, *p.Parser
	f.Directed = p.Directed.Or(false)
	if f.Nodes > strings.Count(p.Rest, "\n")+1 {
		return p.Errorf("the header promises %d nodes, but the file has too few lines for that", f.Nodes)
	}
	imbalance := make([]uint64, f.Nodes) // mirrored listings cancel
	lines, listings := make([]int, 0, f.Nodes), 0
	for p.NextLine() {
		words := p.Words()
		if len(words) > 0 && words[0][0] == '%' || len(words) == 0 && len(lines) == f.Nodes {
			continue
		}
		if len(lines) == f.Nodes {
			return p.Errorf("the header promises %d nodes, but there are more lines", f.Nodes)
		}
		n, err := p.metisNode(len(lines), words, layout, imbalance)
		if err != nil {
			return err
		}
		lines, listings = append(lines, p.Number), listings+n
	}
	// The last node's empty line is easily lost with the final newline.
	if len(lines) < f.Nodes-1 {
		return p.Errorf("the file ends after %d of %d nodes", len(lines), f.Nodes)
	}
	for node, sum := range imbalance {
		if sum != 0 && !f.Directed {
			p.Number = lines[min(node, len(lines)-1)]
			return p.Errorf("an edge of node %d is not listed alike at its other end; --directed reads each listing as an arc", node+1)
		}
	}
	loops := 0 // programs differ on whether a loop is listed twice
	for _, e := range f.Edges {
		if e.From == e.To {
			loops++
		}
	}
	if listings != 2*edges && listings+loops != 2*edges && (!f.Directed || listings != edges) {
		return header.Errorf("the header promises %d edges, each listed at both ends, but there are %d listings", edges, listings)
	}
	return p.checkWeightName()
}

func (p parser) metisHeader() (edges int, layout metisLayout, err error) {
	if !p.NextData("%") || len(p.Words()) < 2 || len(p.Fields) > 4 {
		return 0, layout, p.Errorf("expected the header \"NODES EDGES [FORMAT [WEIGHTS]]\"")
	}
	header := append(p.Fields, []string{"0", "1"}[len(p.Fields)-2:]...)
	flags := strings.TrimLeft(header[2], "0")
	if len(flags) > 3 || strings.Trim(flags, "01") != "" {
		return 0, layout, p.Errorf("the format %.40q is not up to three digits 0 or 1", header[2])
	}
	flags = "000"[len(flags):] + flags
	nodeWeights, err := p.count(header[3], "node weights", math.MaxInt16)
	if err != nil {
		return 0, layout, err
	}
	layout = metisLayout{int(flags[0]-'0') + int(flags[1]-'0')*max(nodeWeights, 1), flags[2] == '1'}
	if layout.skip > 0 {
		p.File.Note("The nodes' own weights play no part in a cut.")
	}
	edges, err = p.sizes(header[0], header[1])
	return edges, layout, err
}

// metisNode reads a node's line and returns the number of its neighbours.
func (p parser) metisNode(node int, words []string, layout metisLayout, imbalance []uint64) (listings int, err error) {
	if len(words) < layout.skip {
		return 0, p.Errorf("expected %d sizes or weights of node %d first", layout.skip, node+1)
	}
	for _, word := range words[:layout.skip] {
		if !parse.IsNumber(word) {
			return 0, p.Errorf("the node's size or weight %.40q is not a number", word)
		}
	}
	for words = words[layout.skip:]; len(words) > 0; words = words[1:] {
		e := solver.Edge{From: node, Weight: 1}
		if e.To, err = p.node(words[0]); err != nil {
			return 0, err
		}
		if layout.weighted {
			if words = words[1:]; len(words) == 0 {
				return 0, p.Errorf("neighbour %d has no weight", e.To+1)
			}
			if e.Weight, err = p.weight(words[0]); err != nil {
				return 0, err
			}
		}
		listings++
		imbalance[e.From] += parse.Fingerprint(e)
		imbalance[e.To] -= parse.Fingerprint(e)
		if e.From <= e.To || p.File.Directed {
			if err := p.Add(e); err != nil {
				return 0, err
			}
		}
	}
	return listings, nil
}
