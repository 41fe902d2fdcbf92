package attributed

import (
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/kerf-cut/kerf/internal/format/graphfile/memory"
	"github.com/kerf-cut/kerf/internal/format/graphfile/parse"
	"github.com/kerf-cut/kerf/solver"
)

// dotBytes is the memory that a byte of DOT takes while it is read.
const dotBytes = 32

// IsDOT reports whether a text starts as "strict digraph name {" does.
func IsDOT(text string) bool {
	for text = strings.TrimSpace(text); isDOTComment(text); text = strings.TrimSpace(text) {
		end := "\n"
		if strings.HasPrefix(text, "/*") {
			end = "*/"
		}
		_, text, _ = strings.Cut(text, end)
	}
	head, body, found := strings.Cut(text[:min(len(text), 1024)], "{")
	head, _, _ = strings.Cut(strings.ToLower(head), `"`)
	words := strings.Fields(head)
	if len(words) > 0 && words[0] == "strict" {
		words = words[1:]
	}
	// NetworkX's edge list may have a node called graph, and then {'weight': 1} or {}.
	return found && len(words) > 0 && (len(words) <= 2 || isDOTComment(words[1]) || isDOTComment(words[2])) &&
		(words[0] == "graph" || words[0] == "digraph") && !strings.HasPrefix(body, "'") && !strings.HasPrefix(body, "}")
}

func isDOTComment(text string) bool {
	return strings.HasPrefix(text, "#") || strings.HasPrefix(text, "//") || strings.HasPrefix(text, "/*")
}

// dotGraph is the state of reading Graphviz's language.
type dotGraph struct {
	*builder
	directed bool
	merged   map[[2]string]int // in a strict graph, the one edge between two ids
}

// DOT reads a file of one graph.
func DOT(p *parse.Parser) error {
	if err := memory.Check(dotBytes*int64(len(p.Rest)), "reading DOT"); err != nil {
		return err
	}
	if err := checkNesting(p); err != nil {
		return err
	}
	file, err := dot.ParseString(p.Rest + "\n")
	if err != nil {
		return dotError(p, err)
	}
	if len(file.Graphs) != 1 {
		return p.Errorf("there are %d graphs; save each in a file of its own", len(file.Graphs))
	}
	g := &dotGraph{builder: newBuilder(p), directed: file.Graphs[0].Directed}
	if file.Graphs[0].Strict {
		g.merged = map[[2]string]int{}
	}
	if _, err := g.statements(file.Graphs[0].Stmts, nil); err != nil {
		return err
	}
	if strings.HasPrefix(p.Rest, "/* Created by igraph") { // whose ids are only places in a list
		return g.finish(byName, parse.ID, byLabel)
	}
	return g.finish(parse.ID, byName, byLabel)
}

// checkNesting refuses what would overflow the stack of gonum's checks.
func checkNesting(p *parse.Parser) error {
	depth := 0
	for i := range len(p.Rest) {
		switch p.Rest[i] {
		case '}':
			depth = max(0, depth-1)
		case '{':
			if depth++; depth > maxDepth {
				return p.Errorf("the subgraphs are nested more than %d deep", maxDepth)
			}
		}
	}
	return nil
}

// dotError restates gonum's "LINE:COLUMN: error: expected …; got: …".
func dotError(p *parse.Parser, err error) error {
	place, cause, found := strings.Cut(err.Error(), ": error: ")
	if !found {
		return p.Errorf("not valid DOT: %.120v", err)
	}
	line, _, _ := strings.Cut(place, ":")
	return p.Errorf("line %s: not valid DOT: %.160s", line, strings.Join(strings.Fields(cause), " "))
}

// statements reads the body of a graph or a subgraph, given the default
// attributes of its edges, and returns the ids in it.
func (g *dotGraph) statements(body []ast.Stmt, defaults map[string]string) (ids []string, err error) {
	for _, statement := range body {
		var more []string
		switch s := statement.(type) {
		case *ast.AttrStmt:
			if s.Kind == ast.EdgeKind {
				defaults = withAttributes(defaults, s.Attrs)
			}
		case *ast.NodeStmt:
			if more, err = g.vertex(s.Node, nil); err != nil {
				return nil, err
			}
			for _, a := range s.Attrs {
				if value := dotText(a.Val); value != `\N` {
					g.describe(g.nodes[more[0]], dotText(a.Key), parse.Unescape(labelUnescaper.Replace(value)))
				}
			}
		case *ast.Subgraph:
			more, err = g.vertex(s, defaults)
		case *ast.EdgeStmt:
			more, err = g.chain(s, defaults)
		}
		if err != nil {
			return nil, err
		}
		ids = append(ids, more...)
	}
	return ids, nil
}

// vertex returns the ids at one end of an edge: a node's, or all of a subgraph's.
func (g *dotGraph) vertex(v ast.Vertex, defaults map[string]string) ([]string, error) {
	if node, ok := v.(*ast.Node); ok {
		id := dotText(node.ID)
		_, err := g.node(id)
		return []string{id}, err
	}
	ids, err := g.statements(v.(*ast.Subgraph).Stmts, defaults)
	slices.SortFunc(ids, func(a, b string) int { return g.nodes[a] - g.nodes[b] })
	return slices.Compact(ids), err
}

// chain reads "a -- b -- {c d} [weight=2]", and returns the ids in it.
func (g *dotGraph) chain(s *ast.EdgeStmt, defaults map[string]string) (ids []string, err error) {
	tails, err := g.vertex(s.From, defaults)
	ids = slices.Clone(tails)
	for link := s.To; link != nil && err == nil; link = link.To {
		var heads []string
		if heads, err = g.vertex(link.Vertex, defaults); err != nil {
			break
		}
		if len(tails)*len(heads) > solver.MaxEdges {
			return nil, g.Errorf("the edges are past the limit of %d", solver.MaxEdges)
		}
		for i := 0; i < len(tails)*len(heads) && err == nil; i++ {
			err = g.edge(tails[i/len(heads)], heads[i%len(heads)], defaults, s.Attrs)
		}
		tails, ids = heads, append(ids, heads...)
	}
	return ids, err
}

func (g *dotGraph) edge(from, to string, defaults map[string]string, own []*ast.Attr) (err error) {
	ends := [2]string{from, to}
	if !g.directed && from > to {
		ends = [2]string{to, from}
	}
	edge, again := g.merged[ends]
	if again {
		defaults = nil
	} else if edge, err = g.link(from, to, g.directed); err != nil {
		return err
	} else if g.merged != nil {
		g.merged[ends] = edge
	}
	for _, key := range slices.Sorted(maps.Keys(defaults)) {
		g.attributes.Set(edge, key, defaults[key])
	}
	for _, a := range own {
		g.attributes.Set(edge, dotText(a.Key), dotText(a.Val))
	}
	return nil
}

func withAttributes(defaults map[string]string, more []*ast.Attr) map[string]string {
	all := map[string]string{}
	maps.Copy(all, defaults)
	for _, a := range more {
		all[dotText(a.Key)] = dotText(a.Val)
	}
	return all
}

// dotText returns an id without its quotes or angle brackets. The one escape
// in an id is \".
func dotText(id string) string {
	switch {
	case strings.HasPrefix(id, `"`):
		return dotUnquoter.Replace(id[1 : len(id)-1])
	case strings.HasPrefix(id, "<"):
		return id[1 : len(id)-1]
	}
	return id
}

var (
	dotUnquoter = strings.NewReplacer(`\\`, `\\`, `\"`, `"`, "\\\r\n", "", "\\\n", "")
	// labelUnescaper reads the further escapes of a label, with its lines as one.
	labelUnescaper = strings.NewReplacer(`\\`, `\`, `\n`, " ", `\l`, " ", `\r`, " ")
)
