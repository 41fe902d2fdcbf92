package attributed

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/graphfile/parse"
)

// WriteDOT writes the graph for Graphviz, with each node in the colour of its
// part ("#rrggbb"), the seeds ringed twice and the cut edges dashed.
func WriteDOT(w io.Writer, f *parse.File, seeds [][]int, part []int, colors []string) error {
	// Graphviz reads escapes and HTML entities in what it shows, and hides ids that start with %.
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	kind, link := "graph", "--"
	if f.Directed {
		kind, link = "digraph", "->"
	}
	fixed := make([]bool, f.Nodes)
	for _, node := range slices.Concat(seeds...) {
		fixed[node] = true
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%s {\n\tnode [style=filled];\n", kind)
	for node, j := range part {
		name, more := f.Name(node), ""
		if strings.ContainsAny(name, `\&%`) {
			more = `, label="` + escape.Replace(name) + `"`
		}
		if fixed[node] {
			more += ", peripheries=2"
		}
		fmt.Fprintf(out, "\t%s [part=%d, fillcolor=%q%s];\n", dotID(name), j, colors[j], more)
	}
	for _, e := range f.Edges {
		style := ""
		if part[e.From] != part[e.To] {
			style = ", cut=true, style=dashed, color=red"
		}
		// The attribute "weight" steers the layout, and dot wants it whole.
		fmt.Fprintf(out, "\t%s %s %s [capacity=\"%g\"%s];\n", dotID(f.Name(e.From)), link, dotID(f.Name(e.To)), e.Weight, style)
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}

// dotID returns an id that Graphviz reads as the name itself. Quotes cannot hold
// an unpaired backslash before a quote or at the end, but angle brackets can. A
// name that defeats both gets a space after that backslash.
func dotID(name string) string {
	if unpaired := strings.ReplaceAll(name, `\\`, "") + `"`; strings.Contains(unpaired, `\"`) {
		if !strings.ContainsAny(name, "<>") {
			return "<" + name + ">"
		}
		name = strings.TrimSuffix(strings.NewReplacer(`\\`, `\\`, `\"`, `\ "`).Replace(name+`"`), `"`)
	}
	return `"` + strings.ReplaceAll(name, `"`, `\"`) + `"`
}
