// Package graphfile reads weighted graphs and their seeds from files, whose
// format it knows by content, and writes partitions. The readers are in the
// packages below it.
package graphfile

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/graphfile/attributed"
	"github.com/kerf-cut/kerf/internal/format/graphfile/numbered"
	"github.com/kerf-cut/kerf/internal/format/graphfile/parse"
	"github.com/kerf-cut/kerf/internal/format/graphfile/table"
)

// The types that the readers share.
type (
	File    = parse.File
	Format  = parse.Format
	Options = parse.Options
	Choice  = parse.Choice
	Seeds   = table.Seeds
)

// The choices.
const (
	Yes = parse.Yes
	No  = parse.No
)

// The formats.
const (
	Auto         Format = "auto"
	EdgeList     Format = "edgelist"
	METIS        Format = "metis"
	DIMACS       Format = "dimacs"
	MatrixMarket Format = "mtx"
	Pajek        Format = "pajek"
	GraphML      Format = "graphml"
	GEXF         Format = "gexf"
	GML          Format = "gml"
	NodeLink     Format = "json"
	DOT          Format = "dot"
)

type entry struct {
	format     Format
	title      string
	extensions []string
	read       func(*parse.Parser) error
	// announces tells the format by the start of a text, if it can be told so.
	announces func(text string) bool
}

var formats = []entry{
	{EdgeList, "an edge list", []string{".txt", ".csv", ".tsv", ".edges", ".edgelist"}, table.EdgeList, func(text string) bool {
		found, sized := numbered.HasBanner(text)
		return found && !sized
	}},
	{METIS, "METIS", []string{".graph", ".metis", ".mgraph"}, numbered.METIS, func(string) bool { return false }},
	{DIMACS, "DIMACS", []string{".max", ".dimacs"}, numbered.DIMACS, numbered.IsDIMACS},
	{MatrixMarket, "Matrix Market", []string{".mtx"}, numbered.MatrixMarket, func(text string) bool {
		_, sized := numbered.HasBanner(text)
		return sized
	}},
	{Pajek, "Pajek", []string{".net", ".paj", ".pajek"}, numbered.Pajek, numbered.IsPajek},
	{GEXF, "GEXF", []string{".gexf"}, attributed.GEXF, func(text string) bool {
		root, _ := attributed.XMLRoot(text)
		return root == "gexf"
	}},
	// It takes all other XML, to say what is wrong with it.
	{GraphML, "GraphML", []string{".graphml"}, attributed.GraphML, func(text string) bool {
		root, declared := attributed.XMLRoot(text)
		return root == "graphml" || declared
	}},
	{NodeLink, "node-link JSON", []string{".json"}, attributed.NodeLink, attributed.IsJSON},
	{DOT, "DOT", []string{".dot", ".gv"}, attributed.DOT, attributed.IsDOT},
	{GML, "GML", []string{".gml"}, attributed.GML, attributed.IsGML},
}

func entryOf(format Format) entry {
	if i := slices.IndexFunc(formats, func(e entry) bool { return e.format == format }); i >= 0 {
		return formats[i]
	}
	return entry{read: func(*parse.Parser) error { return fmt.Errorf("unknown format %q", format) }}
}

// Title returns a format's name in prose.
func Title(format Format) string { return entryOf(format).title }

// CheckName returns why a text cannot name a node, if it cannot.
func CheckName(name string) error { return parse.CheckName(name) }

// Read reads a graph, gzipped or not. The name is for errors, and for its
// extension, which decides where the content could be of two formats.
func Read(r io.Reader, name string, o Options) (*File, error) {
	text, err := readText(r, o.Encoding)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	f, err := parseAny(text, filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz")), o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return f, nil
}

// ReadSeeds reads a table of nodes of f and their parts. The name is for errors.
func ReadSeeds(r io.Reader, name string, f *File, encoding textfile.Encoding) (*Seeds, error) {
	text, err := readText(r, encoding)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	seeds, err := table.ReadSeeds(text, f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return seeds, nil
}

func parseAny(text, extension string, o Options) (*File, error) {
	order, blame := candidates(text, extension, o.Format)
	var failure error
	for _, o.Format = range order {
		p := parse.New(text, o)
		err := entryOf(o.Format).read(p)
		if err == nil {
			return p.File, nil
		}
		if _, malformed := errors.AsType[*parse.Fault](err); !malformed || blame == "" {
			return nil, err
		}
		if o.Format == blame {
			failure = fmt.Errorf("%w (read as %s)", err, Title(blame))
		}
	}
	return nil, failure
}

// candidates returns the formats to try in turn, and the one whose fault to
// report if it is only a guess.
func candidates(text, extension string, asked Format) (order []Format, blame Format) {
	if asked != "" && asked != Auto {
		return []Format{asked}, ""
	}
	for _, e := range formats {
		if e.announces(text) {
			return []Format{e.format}, ""
		}
		if slices.Contains(e.extensions, extension) {
			blame = e.format
		}
	}
	// METIS has no mark of its own, but its counts and its symmetry leave
	// little room for an edge list to pass for it.
	switch blame {
	case "":
		return []Format{METIS, EdgeList}, EdgeList
	case EdgeList:
		return []Format{EdgeList, METIS}, EdgeList
	case METIS, DIMACS, MatrixMarket:
		return []Format{blame}, blame
	}
	return []Format{blame, METIS, EdgeList}, blame
}
