package attributed

import (
	"strings"

	"github.com/kerf-cut/kerf/internal/format/graphfile/parse"
)

// gml is the state of reading a GML file: lists of keys and values, where a
// value is a number, a string or a list in square brackets.
type gml struct {
	*builder
	directed bool
	own      map[int]bool // whether an edge is an arc, where it says so itself, as Gephi's do
	pairs    []pair
}

// IsGML reports whether a text comes to "graph [" after a few keys and values.
func IsGML(text string) bool {
	g := &gml{builder: &builder{Parser: parse.New(text, parse.Options{})}}
	for range 8 {
		if key, value := g.token(), g.token(); value == "[" {
			return key == "graph"
		}
	}
	return false
}

// GML reads a file of one graph.
func GML(p *parse.Parser) error {
	g := &gml{builder: newBuilder(p), own: map[int]bool{}}
	g.Number = 1
	graphs := 0
	err := g.list("", func(key, value string) error {
		if key != "graph" || value != "[" {
			return g.skip(value)
		}
		if graphs++; graphs > 1 {
			return g.Errorf("a second graph starts here; save each in a file of its own")
		}
		return g.list("]", g.member)
	})
	if err != nil {
		return err
	}
	for edge := range g.arcs {
		arc, given := g.own[edge]
		g.arcs[edge] = arc || !given && g.directed
	}
	return g.finish(byLabel, byName, parse.ID)
}

// token returns the next word, bracket or string with its quotes, or "" at the end.
func (g *gml) token() string {
	for g.Rest != "" && (g.Rest[0] <= ' ' || g.Rest[0] == '#') {
		n := 1
		switch g.Rest[0] {
		case '\n':
			g.Number++
		case '#':
			comment, _, _ := strings.Cut(g.Rest, "\n")
			n = len(comment)
		}
		g.Rest = g.Rest[n:]
	}
	n := 0
	switch {
	case g.Rest == "":
	case g.Rest[0] == '[' || g.Rest[0] == ']':
		n = 1
	case g.Rest[0] == '"':
		if n = strings.IndexByte(g.Rest[1:], '"') + 2; n == 1 {
			g.Rest = ""
			return ""
		}
		g.Number += strings.Count(g.Rest[:n], "\n")
	default:
		for n < len(g.Rest) && g.Rest[n] > ' ' && g.Rest[n] != '[' && g.Rest[n] != ']' && g.Rest[n] != '"' {
			n++
		}
	}
	token := g.Rest[:n]
	g.Rest = g.Rest[n:]
	return token
}

// list visits each key and its value up to the token end. Where the value opens
// a list, visit must read or skip that.
func (g *gml) list(end string, visit func(key, value string) error) error {
	for key := g.token(); key != end; key = g.token() {
		if key == "" {
			return g.Errorf("the file ends inside a list")
		}
		if key[0] < 'A' || key == "[" || key == "]" {
			return g.Errorf("expected a key, found %.40q", key)
		}
		value := g.token()
		if value == "" || value == "]" {
			return g.Errorf("the key %.40q has no value", key)
		}
		if err := visit(key, value); err != nil {
			return err
		}
	}
	return nil
}

// skip passes the list that value opens, if it opens one.
func (g *gml) skip(value string) error {
	for depth := 0; ; value = g.token() {
		switch value {
		case "[":
			depth++
		case "]":
			depth--
		case "":
			return g.Errorf("the file ends inside a list")
		}
		if depth == 0 {
			return nil
		}
	}
}

// member reads one entry of the graph.
func (g *gml) member(kind, value string) error {
	if kind == "directed" {
		g.directed = value == "1"
	}
	if value != "[" || kind != "node" && kind != "edge" {
		return g.skip(value)
	}
	var id, source, target string
	g.pairs = g.pairs[:0]
	err := g.list("]", func(key, value string) error {
		switch text := parse.Unescape(strings.Trim(value, `"`)); {
		case value == "[":
			return g.skip(value)
		case key == "id":
			id = text
		case key == "source":
			source = text
		case key == "target":
			target = text
		default:
			g.pairs = append(g.pairs, pair{key, text})
		}
		return nil
	})
	if err != nil {
		return err
	}
	if kind == "node" {
		return g.addNode(id, g.pairs)
	}
	edge, err := g.addEdge(source, target, false, g.pairs)
	for _, p := range g.pairs {
		if p.key == "directed" {
			g.own[edge] = p.value == "1"
		}
	}
	return err
}
