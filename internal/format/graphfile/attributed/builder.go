// Package attributed reads the formats whose nodes and edges carry named
// attributes: GraphML, GEXF, GML, node-link JSON and DOT. It also writes DOT.
package attributed

import (
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/graphfile/parse"
	"github.com/kerf-cut/kerf/solver"
)

// The attributes that can name a node in place of its id.
const (
	byName  = "name"
	byLabel = "label"
)

// builder makes a graph of nodes and edges that come in any order.
type builder struct {
	*parse.Parser
	nodes      map[string]int // by id
	ids        []string
	declared   []bool
	labels     map[string][]string // by attribute and node; later nodes have none
	arcs       []bool              // for each edge
	attributes parse.Attributes
}

func newBuilder(p *parse.Parser) *builder {
	return &builder{Parser: p, nodes: map[string]int{}, labels: map[string][]string{}}
}

// node returns the node of an id, which is new if no one has mentioned it.
func (b *builder) node(id string) (int, error) {
	if node, ok := b.nodes[id]; ok {
		return node, nil
	}
	if id == "" {
		return 0, b.Errorf("a node's id is missing")
	}
	if len(b.ids) == solver.MaxNodes {
		return 0, b.Errorf("the nodes are past the limit of %d", solver.MaxNodes)
	}
	b.nodes[id], b.ids, b.declared = len(b.ids), append(b.ids, id), append(b.declared, false)
	return len(b.ids) - 1, b.Tick()
}

// declare is node for the one place where a file describes it.
func (b *builder) declare(id string) (int, error) {
	node, err := b.node(id)
	if err != nil {
		return 0, err
	}
	if b.declared[node] {
		return 0, b.Errorf("two nodes have the id %.40q", id)
	}
	b.declared[node] = true
	return node, nil
}

// describe gives a node an attribute, which is kept if it can name the node.
func (b *builder) describe(node int, attribute, value string) {
	if attribute = strings.ToLower(attribute); attribute != byName && attribute != byLabel {
		return
	}
	labels := b.labels[attribute]
	labels = append(labels, make([]string, max(0, node+1-len(labels)))...)
	labels[node], b.labels[attribute] = value, labels
}

// link adds an edge between two ids, and returns its index.
func (b *builder) link(from, to string, arc bool) (edge int, err error) {
	if from == "" || to == "" {
		return 0, b.Errorf("an edge lacks its source or its target")
	}
	e := solver.Edge{Weight: 1}
	if e.From, err = b.node(from); err != nil {
		return 0, err
	}
	if e.To, err = b.node(to); err != nil {
		return 0, err
	}
	b.arcs = append(b.arcs, arc)
	return len(b.arcs) - 1, b.Add(e)
}

// pair is an attribute and its value.
type pair struct{ key, value string }

// addNode declares a node whose attributes are all at hand.
func (b *builder) addNode(id string, pairs []pair) error {
	node, err := b.declare(id)
	if err != nil {
		return err
	}
	for _, p := range pairs {
		b.describe(node, p.key, p.value)
	}
	return nil
}

// addEdge links two ids by an edge whose attributes are all at hand.
func (b *builder) addEdge(from, to string, arc bool, pairs []pair) (edge int, err error) {
	if edge, err = b.link(from, to, arc); err != nil {
		return 0, err
	}
	for _, p := range pairs {
		b.attributes.Set(edge, p.key, p.value)
	}
	return edge, nil
}

// finish names the nodes, by the kinds of naming in their order of preference,
// and weighs the edges.
func (b *builder) finish(kinds ...string) error {
	f := b.File
	if b.Number, f.Nodes = 0, len(b.ids); f.Nodes == 0 {
		return b.Errorf("there are no nodes")
	}
	b.labels[parse.ID] = b.ids
	for _, kind := range kinds {
		labels := b.labels[kind]
		if labels == nil {
			continue
		}
		labels = append(labels, make([]string, f.Nodes-len(labels))...)
		naming := parse.NewNaming(kind, labels, func(node int) string { return b.ids[node] })
		if !slices.ContainsFunc(f.Namings, func(other parse.Naming) bool { return slices.Equal(other.Names, naming.Names) }) {
			f.Namings = append(f.Namings, naming)
		}
	}
	if stray := slices.Index(b.declared, false); stray >= 0 && slices.Contains(b.declared, true) {
		f.Warn("Some edges end at ids that are not among the nodes, such as %.40q; those are added.", b.ids[stray])
	}
	if err := b.Weigh(&b.attributes); err != nil {
		return err
	}
	return b.Orient(b.arcs)
}
