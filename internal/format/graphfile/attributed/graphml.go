package attributed

import (
	"cmp"

	"github.com/kerf-cut/kerf/internal/format/graphfile/parse"
)

// graphML is the state of reading a GraphML file.
type graphML struct {
	*builder
	keys   map[string]string // the names of attributes, by id
	graphs int
}

// GraphML reads a file of one graph. Graphs nested in its nodes are flattened.
func GraphML(p *parse.Parser) error {
	g := &graphML{builder: newBuilder(p), keys: map[string]string{}}
	if err := g.walk("graphml", g.enter, g.leave); err != nil {
		return err
	}
	return g.finish(parse.ID, byName, byLabel)
}

func (g *graphML) enter(e *element) (err error) {
	switch {
	case e.is("graphml", "key"):
		g.keys[e.attr("id")] = e.attr("attr.name")
	case e.Name.Local == "graph":
		if e.is("graphml", "graph") {
			if g.graphs++; g.graphs > 1 {
				return g.Errorf("a second graph starts here; save each in a file of its own")
			}
		}
		e.arcs = e.attr("edgedefault") == "directed"
	case e.is("graph", "node"):
		e.index, err = g.declare(e.attr("id"))
	case e.is("graph", "edge"):
		directed := e.attr("directed")
		e.index, err = g.link(e.attr("source"), e.attr("target"), directed == "true" || directed == "1" || directed == "" && e.arcs)
	case e.is("graph", "hyperedge"):
		return g.Errorf("a hyperedge cannot be cut as an edge")
	default:
		e.keep = e.Name.Local == "data" || e.Name.Local == "default" || e.Name.Local == "NodeLabel" || e.Name.Local == "EdgeLabel"
	}
	return err
}

func (g *graphML) leave(e *element) {
	name := cmp.Or(g.keys[e.attr("key")], e.attr("key"))
	switch text := string(e.text); {
	case e.is("key", "default") && (e.parent.attr("for") == "edge" || e.parent.attr("for") == "all"):
		g.attributes.SetDefault(cmp.Or(e.parent.attr("attr.name"), e.parent.attr("id")), text)
	case e.is("node", "data") && e.parent.is("graph", "node"):
		g.describe(e.index, name, text)
	case e.is("edge", "data") && e.parent.is("graph", "edge"):
		g.attributes.Set(e.index, name, text)
	case e.Name.Local == "NodeLabel" && owner(e) == "node": // as yEd draws it
		g.describe(e.index, byLabel, text)
	case e.Name.Local == "EdgeLabel" && owner(e) == "edge":
		g.attributes.Set(e.index, byLabel, text)
	}
}

// owner returns the name of the innermost node or edge that holds an element.
func owner(e *element) string {
	for ; e.parent != nil; e = e.parent {
		if e.is("graph", "node") || e.is("graph", "edge") {
			return e.Name.Local
		}
	}
	return ""
}
