package parse

import (
	"cmp"
	"errors"
	"fmt"
	"html"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// maxIsolated is the most nodes that a header may declare beyond those that its
// edges could touch, and still have them all in the graph.
const maxIsolated = 1_000_000

// CheckName returns why a text cannot name a node, if it cannot.
func CheckName(name string) error {
	switch {
	case name == "":
		return errors.New("a node's name is missing")
	case !utf8.ValidString(name):
		return fmt.Errorf("the name %.40q is not UTF-8; save the file in that encoding", name)
	case strings.ContainsFunc(name, unicode.IsControl):
		return fmt.Errorf("the name %.40q holds a control character", name)
	}
	return nil
}

// Unescape reads entities such as &amp; and &#246;. Unlike a browser, it wants
// their semicolon, and so leaves "R&reg" alone.
func Unescape(text string) string {
	if !strings.Contains(text, "&") {
		return text
	}
	pieces := strings.Split(text, "&")
	for i := 1; i < len(pieces); i++ {
		pieces[i] = "&" + pieces[i]
		if end := strings.IndexByte(pieces[i], ';') + 1; end > 0 {
			if plain := html.UnescapeString(pieces[i][:end]); utf8.RuneCountInString(plain) == 1 {
				pieces[i] = plain + pieces[i][end:]
			}
		}
	}
	return strings.Join(pieces, "")
}

// NewNaming makes labels fit to be names: on one line, and all different. A
// node that has no label takes its id, and one that shares its label adds it.
func NewNaming(kind string, labels []string, id func(node int) string) Naming {
	oneLine := func(text string) string {
		return strings.TrimSpace(strings.Map(func(r rune) rune {
			if unicode.IsControl(r) {
				return ' '
			}
			return r
		}, strings.Clone(text)))
	}
	names, uses := make([]string, len(labels)), make(map[string]int32, len(labels))
	for node, label := range labels {
		if names[node] = oneLine(label); names[node] == "" {
			names[node] = oneLine(id(node))
		}
		uses[names[node]]++
	}
	for node, name := range names {
		if name != "" && (uses[name] == 1 || kind == ID && name == labels[node]) {
			continue
		}
		name = strings.TrimSpace(fmt.Sprintf("%s (%s)", name, oneLine(id(node))))
		for uses[name] > 0 {
			name = fmt.Sprintf("%s (%d)", name, node+1)
		}
		names[node], uses[name] = name, 1
	}
	return Naming{kind, names}
}

// Find returns the node of each name, or -1. From then on the nodes go by the
// naming that knows the most of these names, so that the answer is in the
// user's own terms.
func (f *File) Find(names []string) []int {
	if f.Namings == nil {
		nodes := make([]int, len(names))
		for i, name := range names {
			nodes[i] = numbered(name, f.Nodes)
		}
		return nodes
	}
	best, nodes := 0, lookUp(f.Namings[0].Names, names)
	for i := 1; i < len(f.Namings); i++ {
		switch other := lookUp(f.Namings[i].Names, names); {
		case missing(other) < missing(nodes):
			best, nodes = i, other
		case missing(other) == missing(nodes) && f.Namings[best].Kind == ID && !slices.Equal(other, nodes):
			f.Warn("The terminals are taken for ids, though each is also the %s of a node.", f.Namings[i].Kind)
		}
	}
	if best > 0 {
		f.Namings[0], f.Namings[best] = f.Namings[best], f.Namings[0]
		f.Note("The nodes go by their %s.", f.Namings[0].Kind)
	}
	f.bringBack(names, nodes)
	return nodes
}

// Examples returns a clause that helps a user who named no node of the file.
func (f *File) Examples() string {
	if f.Nodes < 2 {
		return ""
	}
	text := fmt.Sprintf(", such as %.40q and %.40q", f.Name(0), f.Name(f.Nodes-1))
	if len(f.Namings) > 1 {
		text += fmt.Sprintf(", or by %s %.40q", f.Namings[1].Kind, f.Namings[1].Names[0])
	}
	return text
}

// numbered returns the node that name numbers from 1 to n, or -1.
func numbered(name string, n int) int {
	number, err := strconv.Atoi(loosely(name))
	if err != nil || number < 1 || number > n {
		return -1
	}
	return number - 1
}

func missing(nodes []int) (n int) {
	for _, node := range nodes {
		if node < 0 {
			n++
		}
	}
	return n
}

// lookUp finds names in one pass over all the nodes, and those that no node has
// exactly in a second, if just one node has them loosely.
func lookUp(all, names []string) []int {
	const absent, several = -1, -2
	nodes := slices.Repeat([]int{absent}, len(names))
	for _, key := range []func(string) string{func(name string) string { return name }, loosely} {
		found := map[string]int{}
		for i, name := range names {
			if nodes[i] == absent {
				found[key(name)] = absent
			}
		}
		if len(found) == 0 {
			break
		}
		for node, name := range all {
			if other, wanted := found[key(name)]; wanted && other == absent {
				found[key(name)] = node
			} else if wanted {
				found[key(name)] = several
			}
		}
		for i, name := range names {
			if nodes[i] == absent {
				nodes[i] = max(found[key(name)], absent)
			}
		}
	}
	return nodes
}

// loosely undoes what tools do to a name.
func loosely(name string) string { return Visible(WholeNumber(name)) }

var invisible = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u200b", "", "\ufeff", "")

// Visible gives one spelling to names that look the same: a Mac encodes accents
// its own way, and text from the web brings its own spaces.
func Visible(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return name
	}
	return cmp.Or(strings.TrimSpace(norm.NFC.String(invisible.Replace(name))), name)
}

// Lookalike gives one key to names that differ only as slips of typing do.
func Lookalike(name string) string {
	return strings.TrimRight(strings.ToLower(norm.NFKC.String(strings.Join(strings.Fields(loosely(name)), " "))), ".")
}

// WholeNumber makes 2.0 and 2.00e+00 into 2, and leaves all else as it is.
func WholeNumber(name string) string {
	if strings.IndexByte(name, '.') < 1 || name[0] > '9' {
		return name
	}
	if x, err := strconv.ParseFloat(name, 64); err == nil && x == math.Trunc(x) && math.Abs(x) < 1<<53 {
		return strconv.FormatInt(int64(x), 10)
	}
	return name
}

// MostlyIsolated reports whether the file declares far more nodes than it says
// anything about, given how many it describes apart from its edges.
func (f *File) MostlyIsolated(described int) bool {
	return f.Nodes > 2*len(f.Edges)+described+maxIsolated
}

// LeaveOutIsolated drops the numbered nodes that touch no edge, if the file is
// mostly of those. They cannot change the cut, and a few bytes of header would
// otherwise cost gigabytes.
func (f *File) LeaveOutIsolated() {
	if !f.MostlyIsolated(0) {
		return
	}
	kept := slices.Clone(f.Terminals)
	for _, e := range f.Edges {
		kept = append(kept, e.From, e.To)
	}
	slices.Sort(kept)
	kept = slices.Compact(kept)
	renumber := func(node *int) { *node, _ = slices.BinarySearch(kept, *node) }
	for i := range f.Edges {
		renumber(&f.Edges[i].From)
		renumber(&f.Edges[i].To)
	}
	for i := range f.Terminals {
		renumber(&f.Terminals[i])
	}
	names := make([]string, len(kept))
	for i, node := range kept {
		names[i] = f.Name(node)
	}
	f.Warn("%d of the %d nodes touch no edge, and are left out unless they are terminals.", f.Nodes-len(kept), f.Nodes)
	f.declared, f.Nodes, f.Namings = f.Nodes, len(kept), []Naming{{ID, names}}
}

// bringBack adds the nodes that were left out and are now asked for.
func (f *File) bringBack(names []string, nodes []int) {
	added := map[int]int{}
	for i, name := range names {
		old := numbered(name, f.declared)
		if nodes[i] >= 0 || old < 0 || strconv.Itoa(old+1) != loosely(name) {
			continue
		}
		if _, ok := added[old]; !ok {
			added[old], f.Namings[0].Names = f.Nodes, append(f.Namings[0].Names, strconv.Itoa(old+1))
			f.Nodes++
		}
		nodes[i] = added[old]
	}
}
