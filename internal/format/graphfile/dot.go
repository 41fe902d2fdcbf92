package graphfile

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"
)

// WriteDOT writes the graph for Graphviz, with each node in the colour of its
// part ("#rrggbb"), the terminals ringed twice and the cut edges dashed.
func (f *File) WriteDOT(w io.Writer, seeds [][]int, part []int, colors []string) error {
	// Graphviz reads escapes and HTML entities in the names that it shows.
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	id := func(node int) string { return `"` + escape.Replace(f.Name(node)) + `"` }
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
		shape := ""
		if fixed[node] {
			shape = ", peripheries=2"
		}
		fmt.Fprintf(out, "\t%s [part=%d, fillcolor=%q%s];\n", id(node), j, colors[j], shape)
	}
	for _, e := range f.Edges {
		style := ""
		if part[e.From] != part[e.To] {
			style = ", cut=true, style=dashed, color=red"
		}
		// The attribute "weight" steers the layout, and dot wants it whole.
		fmt.Fprintf(out, "\t%s %s %s [capacity=\"%g\"%s];\n", id(e.From), link, id(e.To), e.Weight, style)
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}
