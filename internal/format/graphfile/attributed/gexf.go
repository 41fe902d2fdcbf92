package attributed

import (
	"cmp"

	"github.com/kerf-cut/kerf/internal/format/graphfile/parse"
)

// gexf is the state of reading a GEXF file. gonum's reader takes only version
// 1.2, and Gephi writes 1.3.
type gexf struct {
	*builder
	titles  map[[2]string]string // the names of attributes, by class and id
	dynamic bool
}

// GEXF reads a file of any version.
func GEXF(p *parse.Parser) error {
	g := &gexf{builder: newBuilder(p), titles: map[[2]string]string{}}
	if err := g.walk("gexf", g.enter, g.leave); err != nil {
		return err
	}
	if g.dynamic {
		g.File.Warn("The graph changes with time; all its edges are taken together, each with its last weight.")
	}
	return g.finish(parse.ID, byLabel, byName)
}

func (g *gexf) enter(e *element) (err error) {
	switch {
	case e.is("gexf", "graph"):
		e.arcs, g.dynamic = e.attr("defaultedgetype") == "directed", e.attr("mode") == "dynamic"
	case e.is("attributes", "attribute"):
		g.titles[[2]string{e.parent.attr("class"), e.attr("id")}] = e.attr("title")
	case e.is("attribute", "default"):
		e.keep = e.parent.parent.attr("class") == "edge"
	case e.is("nodes", "node"):
		if e.index, err = g.declare(e.attr("id")); err == nil {
			g.describe(e.index, byLabel, e.attr("label"))
		}
	case e.is("edges", "edge"):
		kind := e.attr("type")
		if e.index, err = g.link(e.attr("source"), e.attr("target"), kind == "directed" || kind == "" && e.arcs); err != nil {
			return err
		}
		// Gephi leaves out a weight of 1, which is the format's default.
		if weight := e.attr("weight"); weight != "" {
			g.attributes.Set(e.index, "weight", weight)
			g.attributes.SetDefault("weight", "1")
		}
	case e.is("attvalues", "attvalue"):
		id, holder := cmp.Or(e.attr("for"), e.attr("id")), e.parent.parent
		name := cmp.Or(g.titles[[2]string{holder.Name.Local, id}], id)
		if holder.is("edges", "edge") {
			g.attributes.Set(e.index, name, e.attr("value"))
		} else if holder.is("nodes", "node") {
			g.describe(e.index, name, e.attr("value"))
		}
	}
	return err
}

func (g *gexf) leave(e *element) {
	if e.keep {
		g.attributes.SetDefault(cmp.Or(e.parent.attr("title"), e.parent.attr("id")), string(e.text))
	}
}
