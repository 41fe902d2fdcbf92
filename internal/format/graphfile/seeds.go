package graphfile

import (
	"encoding/csv"
	"fmt"
	"io"
	"strings"
)

// Seeds are the nodes that are fixed in each part, and the parts' names.
type Seeds struct {
	Names []string
	Sets  [][]int
}

// ReadSeeds reads rows of a node of f and its part. The name is for errors.
func ReadSeeds(r io.Reader, name string, f *File) (*Seeds, error) {
	text, err := readText(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	nodes, parts := map[string]int{}, map[string]int{}
	for node := range f.Nodes {
		nodes[f.Name(node)] = node
	}
	p, s := &parser{rest: text}, &Seeds{}
	for separator := p.guessSeparator(); p.nextRow(separator); {
		if len(p.fields) != 2 {
			return nil, fmt.Errorf("%s: %w", name, p.errorf("expected a node and its part"))
		}
		if len(s.Names) == 0 && strings.EqualFold(p.fields[0], "node") {
			continue
		}
		node, ok := nodes[p.fields[0]]
		if !ok {
			return nil, fmt.Errorf("%s: %w", name, p.errorf("%.40q is not a node", p.fields[0]))
		}
		j, ok := parts[p.fields[1]]
		if !ok {
			j, parts[p.fields[1]] = len(s.Names), len(s.Names)
			s.Names, s.Sets = append(s.Names, p.fields[1]), append(s.Sets, nil)
		}
		s.Sets[j] = append(s.Sets[j], node)
	}
	return s, nil
}

// WriteParts writes each node and the name of its part as CSV.
func WriteParts(w io.Writer, f *File, part []int, names []string) error {
	out := csv.NewWriter(w)
	_ = out.Write([]string{"node", "part"}) // the writer keeps the error
	for node, j := range part {
		_ = out.Write([]string{f.Name(node), names[j]})
	}
	out.Flush()
	return out.Error()
}
