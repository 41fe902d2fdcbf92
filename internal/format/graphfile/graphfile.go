// Package graphfile reads weighted graphs from edge lists and from METIS,
// DIMACS max-flow and Matrix Market files, and writes partitions as DOT.
package graphfile

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/solver"
)

// Format is a kind of graph file.
type Format string

// The formats.
const (
	Auto         Format = "auto"
	EdgeList     Format = "edgelist"
	METIS        Format = "metis"
	DIMACS       Format = "dimacs"
	MatrixMarket Format = "mtx"
)

// Title returns the format's name in prose.
func (f Format) Title() string {
	return map[Format]string{EdgeList: "an edge list", METIS: "METIS", DIMACS: "DIMACS max-flow", MatrixMarket: "Matrix Market"}[f]
}

// Choice settles a question, or leaves it to the file.
type Choice string

// The choices. Any other value leaves the question open.
const (
	Yes Choice = "yes"
	No  Choice = "no"
)

func (c Choice) or(file bool) bool { return c == Yes || c != No && file }

// Options overrides what a file says or seems to say.
type Options struct {
	Format   Format
	Directed Choice
	Header   Choice // whether an edge list starts with the names of its columns
	Abs      bool   // take absolute values of the weights

	// Progress, if set, is told now and then how many bytes are parsed. An
	// error from it ends the reading.
	Progress func(done, total int) error
}

// File is a graph and what else its file says.
type File struct {
	solver.Graph
	Format    Format
	Terminals []int    // a DIMACS file's source and sink
	Notes     []string // on choices made in reading
	names     []string // nil where the nodes are numbered from 1
}

// Name returns what the file calls a node.
func (f *File) Name(node int) string {
	if f.names == nil {
		return strconv.Itoa(node + 1)
	}
	return f.names[node]
}

// Find returns the node of that name.
func (f *File) Find(name string) (node int, ok bool) {
	if f.names == nil {
		n, err := strconv.Atoi(name)
		return n - 1, err == nil && n >= 1 && n <= f.Nodes
	}
	node = slices.Index(f.names, name)
	return node, node >= 0
}

// Read reads a graph, gzipped or not. The name is for errors, and for its
// extension, which decides where the content could be of two formats.
func Read(r io.Reader, name string, o Options) (*File, error) {
	text, err := readText(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	f, err := parseAny(text, filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz")), o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return f, nil
}

func parseAny(text, extension string, o Options) (*File, error) {
	if o.Format != "" && o.Format != Auto {
		return parse(text, o.Format, o)
	}
	if format, ok := declared(text); ok {
		return parse(text, format, o)
	}
	// METIS has no mark of its own, but its counts and its symmetry leave
	// little room for an edge list to pass for it.
	order, blame := []Format{METIS, EdgeList}, EdgeList
	switch extension {
	case ".graph", ".metis", ".mgraph":
		order, blame = order[:1], METIS
	case ".max", ".dimacs":
		order, blame = []Format{DIMACS}, DIMACS
	case ".mtx":
		order, blame = []Format{MatrixMarket}, MatrixMarket
	case ".txt", ".csv", ".tsv", ".edges", ".edgelist":
		slices.Reverse(order)
	}
	var failure error
	for _, format := range order {
		f, err := parse(text, format, o)
		if _, malformed := errors.AsType[*lineError](err); !malformed {
			return f, err
		}
		if format == blame {
			failure = fmt.Errorf("%w (read as %s)", err, format.Title())
		}
	}
	return nil, failure
}

// declared returns the format that the text's first lines announce.
func declared(text string) (Format, bool) {
	p := parser{rest: text}
	for p.nextLine() {
		switch f := p.words(); {
		case len(f) == 0 || f[0] == "c":
		case strings.EqualFold(f[0], banner) || strings.EqualFold(f[0], banner[1:]):
			// Some archives keep the banner but comment out the sizes.
			if p.nextData("%") && len(p.words()) == 2 && !strings.Contains(strings.ToLower(text[:min(len(text), 80)]), "array") {
				return EdgeList, true
			}
			return MatrixMarket, true
		default:
			return DIMACS, len(f) == 4 && f[0] == "p" && (f[1] == "max" || p.number > 1 && !isNumber(f[1]))
		}
	}
	return "", false
}

func parse(text string, format Format, o Options) (*File, error) {
	p := &parser{Options: o, file: &File{Format: format}, rest: text, size: len(text)}
	var err error
	switch format {
	case EdgeList:
		err = p.edgeList()
	case METIS:
		err = p.metis()
	case DIMACS:
		err = p.dimacs()
	case MatrixMarket:
		err = p.matrixMarket()
	default:
		err = fmt.Errorf("unknown format %q", format)
	}
	if err != nil {
		return nil, err
	}
	return p.file, nil
}
