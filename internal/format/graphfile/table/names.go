package table

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/graphfile/parse"
	"github.com/kerf-cut/kerf/solver"
)

// names numbers the nodes of an edge list. Large lists name theirs by small
// numbers, which a slice finds many times faster than a map.
type names struct {
	list     []string
	byText   map[string]int32 // node + 1
	byNumber []int32          // node + 1
	small    int              // numbers below this go in byNumber
}

func newNames(bytes int) *names {
	return &names{byText: map[string]int32{}, small: max(1<<16, bytes/4)}
}

func (n *names) node(name string) (node int, err error) {
	number, ok := n.number(name)
	if !ok {
		known := n.byText[name]
		if known == 0 {
			known, err = n.add(name)
			n.byText[name] = known
		}
		return int(known - 1), err
	}
	if number >= len(n.byNumber) {
		n.byNumber = append(n.byNumber, make([]int32, number+1-len(n.byNumber))...)
	}
	if n.byNumber[number] == 0 {
		n.byNumber[number], err = n.add(name)
	}
	return int(n.byNumber[number] - 1), err
}

// number returns the small number that name spells in the usual way. "007" is
// a name of its own.
func (n *names) number(name string) (int, bool) {
	if name == "" || name[0] > '9' || name[0] < '1' && name != "0" {
		return 0, false
	}
	number, err := strconv.Atoi(name)
	return number, err == nil && number < n.small
}

func (n *names) add(name string) (int32, error) {
	if len(n.list) == solver.MaxNodes {
		return 0, fmt.Errorf("the nodes are past the limit of %d", solver.MaxNodes)
	}
	n.list = append(n.list, strings.Clone(name)) // lets go of the file's text
	return int32(len(n.list)), parse.CheckName(name)
}

// has reports whether a node has that name.
func (n *names) has(name string) bool {
	if number, ok := n.number(name); ok {
		return number < len(n.byNumber) && n.byNumber[number] != 0
	}
	return n.byText[name] != 0
}

// twins returns two names that have one key, if there are any. The key of a key
// must be itself.
func (n *names) twins(key func(string) string) (a, b string, found bool) {
	if len(n.byText) == 0 {
		return "", "", false
	}
	seen := map[string]string{}
	for _, name := range n.list {
		switch k := key(name); {
		case k == name:
		case n.has(k):
			return k, name, true
		case seen[k] != "":
			return seen[k], name, true
		default:
			seen[k] = name
		}
	}
	return "", "", false
}

// merged returns the nodes under their keys, and renumbers the edges to match.
func (n *names) merged(edges []solver.Edge, key func(string) string) *names {
	m, place := &names{byText: map[string]int32{}, small: n.small}, make([]int, len(n.list))
	for node, name := range n.list {
		place[node], _ = m.node(key(name)) // each has passed the checks
	}
	renumber(edges, place)
	return m
}

// finish renumbers the nodes, small numbers first in rising order and the rest
// as they came, and returns their names.
func (n *names) finish(edges []solver.Edge) []string {
	place, sorted := make([]int, len(n.list)), make([]string, 0, len(n.list))
	for _, known := range n.byNumber {
		if known != 0 {
			place[known-1], sorted = len(sorted), append(sorted, n.list[known-1])
		}
	}
	for node, name := range n.list {
		if _, ok := n.number(name); !ok {
			place[node], sorted = len(sorted), append(sorted, name)
		}
	}
	renumber(edges, place)
	return sorted
}

func renumber(edges []solver.Edge, place []int) {
	for i := range edges {
		edges[i].From, edges[i].To = place[edges[i].From], place[edges[i].To]
	}
}
