package table

import (
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/graphfile/parse"
	"github.com/kerf-cut/kerf/solver"
)

// edgeList is the state of one pass over an edge list.
type edgeList struct {
	reader
	*layout
	names      *names
	numerals   numerals
	attributes parse.Attributes

	// Rows that start as comments do, yet fit the layout: whether they count,
	// how many there are, and the first one's line.
	keepMarked         bool
	marked, markedLine int
}

// EdgeList reads rows of two nodes and perhaps a weight.
func EdgeList(p *parse.Parser) error {
	l := &edgeList{keepMarked: p.Comments == parse.No}
	err := l.read(p)
	// Where some nodes are hashtags, or nothing else is there, so are those that start a row.
	isMarked := func(name string) bool { return name[0] == '#' || name[0] == '%' }
	someMarked := err == nil && l.marked > 0 && slices.ContainsFunc(l.names.list, isMarked)
	if p.Comments != parse.Yes && !l.keepMarked && (someMarked || len(p.File.Edges) == 0) {
		*p.File, l = parse.File{Format: p.Format}, &edgeList{keepMarked: true}
		if again := l.read(p); err == nil || again == nil && l.marked > 0 {
			err = again
		}
	}
	if err != nil {
		return err
	}
	f := p.File
	switch {
	case len(f.Edges) == 0:
		return l.Errorf("there are no edges")
	case l.marked == 0 || p.Comments == parse.Yes || p.Comments == parse.No:
	case l.keepMarked:
		f.Note("Rows that start with # or %%, as line %d does, are taken for edges; --comments yes skips them.", l.markedLine)
	default:
		f.Warn("Rows that start with # or %% are skipped as comments, but some look like edges (%d, from line %d on); --comments no reads them.",
			l.marked, l.markedLine)
	}
	if err := l.numerals.resolve(&l.reader); err != nil {
		return err
	}
	l.name()
	if l.dictionary {
		if err := l.Weigh(&l.attributes); err != nil {
			return err
		}
	}
	if f.Directed = p.Directed.Or(false); f.Directed || p.Directed == parse.No || f.Unmirror() {
		return nil
	}
	if e, found := f.SomeBothWays(); found {
		f.Warn("Some edges are listed both ways, such as %.40q to %.40q, and the two add up; with --directed each counts half.", f.Name(e.From), f.Name(e.To))
	}
	return nil
}

func (l *edgeList) read(p *parse.Parser) (err error) {
	l.reader = reader{Parser: *p}
	lines := strings.Count(l.Rest, "\n") + 1
	if lines > solver.MaxEdges+sampleRows {
		return l.Errorf("%d lines are past the limit of %d edges", lines-1, solver.MaxEdges)
	}
	if l.keepMarked {
		l.isRow = func(r *reader) bool { return len(r.Fields) > 1 && mayBeRow(r) }
	}
	if l.layout, err = l.readLayout(); err != nil {
		return err
	}
	l.isRow, l.names = l.keeps, newNames(len(l.Rest))
	for err = l.Reserve(lines); err == nil && l.next(); {
		if !slices.Equal(l.Fields, l.header) {
			err = l.addRow()
		}
	}
	return err
}

// mayBeRow tells "#rain" from "# a remark" and "#source target".
func mayBeRow(r *reader) bool {
	line := strings.TrimSpace(r.Line)
	if r.Comments == parse.No {
		return true
	}
	return line[0] != '/' && len(line) > 1 && line[1] != ' ' && line[1] != line[0] &&
		!namesNodes(append([]string{r.Fields[0][min(1, len(r.Fields[0])):]}, r.Fields[1:]...))
}

// keeps reports whether a row that starts as a comment does is read as an edge.
func (l *edgeList) keeps(r *reader) bool {
	if l.Comments == parse.No {
		return true
	}
	if n := len(r.Fields); n < l.needed || n > l.width || !mayBeRow(r) ||
		l.weight >= 0 && !isNumber(r.Fields[l.weight]) && !isDictionary(r.Fields[l.weight]) {
		return false
	}
	if l.marked++; l.marked == 1 {
		l.markedLine = r.Number
	}
	return l.keepMarked
}

func (l *edgeList) addRow() (err error) {
	if n := len(l.Fields); n < l.needed || n > l.width {
		return l.Errorf("expected %d fields as on line %d, found %d", l.width, l.line, n)
	}
	e := solver.Edge{Weight: 1}
	if e.From, err = l.names.node(l.Fields[l.from]); err == nil {
		e.To, err = l.names.node(l.Fields[l.to])
	}
	switch {
	case err != nil:
		return l.Errorf("%v", err)
	case l.dictionary:
		set := func(key, value string) { l.attributes.Set(len(l.File.Edges), key, value) }
		if field := l.Fields[l.weight]; !isDictionary(field) || !readDictionary(field, set) {
			return l.Errorf("expected attributes such as {'weight': 3}, found %.40q", field)
		}
	case l.weight >= 0:
		if e.Weight, err = l.numerals.read(&l.reader, l.Fields[l.weight]); err != nil {
			return err
		}
	}
	return l.Add(e)
}

// name gives the nodes their final order and names. A column of whole numbers
// comes out of pandas as 2.0 if it ever had a gap.
func (l *edgeList) name() {
	f := l.File
	key := parse.Visible
	if !slices.ContainsFunc(l.names.list, func(name string) bool { return strings.Trim(parse.WholeNumber(name), "-0123456789") != "" }) {
		key = parse.WholeNumber
	}
	if a, b, found := l.names.twins(key); found {
		l.names = l.names.merged(f.Edges, key)
		f.Note("Names such as %+.40q and %+.40q are taken for one node.", a, b)
	}
	if a, b, found := l.names.twins(parse.Lookalike); found {
		f.Warn("%.40q and %.40q look alike, but are taken for two nodes.", a, b)
	}
	names := l.names.finish(f.Edges)
	f.Nodes, f.Namings = len(names), []parse.Naming{{Kind: parse.ID, Names: names}}
}
