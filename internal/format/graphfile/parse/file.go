// Package parse is what the readers of all graph formats share: the options,
// the graph with its names, a cursor over the text, and the choice of weights.
package parse

import (
	"fmt"
	"strconv"

	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/solver"
)

// Format is a kind of graph file.
type Format string

// Choice decides a question, or leaves it to the file.
type Choice string

// The choices. Any other value leaves the question open.
const (
	Yes Choice = "yes"
	No  Choice = "no"
)

// Or returns the choice, or else what the file says.
func (c Choice) Or(file bool) bool { return c == Yes || c != No && file }

// Unweighted, as Options.Weight, makes each edge weigh 1.
const Unweighted = "none"

// Options overrides what a file says or seems to say.
type Options struct {
	Format   Format
	Encoding textfile.Encoding
	Directed Choice
	Weight   string // the attribute or column that holds the weights
	Abs      bool   // take absolute values of the weights

	Header   Choice // whether an edge list starts with the names of its columns
	Comments Choice // whether its rows that start with # or % are comments
	Comma    Choice // whether its weights have a decimal comma

	// Progress, if set, is told now and then how many bytes are read, of a total
	// that is 0 while unknown. An error from it ends the reading.
	Progress func(done, total int) error
}

// File is a graph and what else its file says.
type File struct {
	solver.Graph
	Format    Format
	Terminals []int    // a DIMACS file's source and sink
	Notes     []string // on choices made in reading
	Warnings  []string // on those that may well be wrong

	// Namings are the ways in which the file calls its nodes, the one in use
	// first. There is none where they are just numbered from 1.
	Namings []Naming
	// declared is the number of numbered nodes, where some are left out.
	declared int
}

// Naming gives each node a name that no other has.
type Naming struct {
	Kind  string // such as ID or "label"
	Names []string
}

// ID is the kind of naming by which a file's edges refer to its nodes.
const ID = "id"

// Name returns what the file calls a node.
func (f *File) Name(node int) string {
	if f.Namings == nil {
		return strconv.Itoa(node + 1)
	}
	return f.Namings[0].Names[node]
}

// Note records a choice made in reading.
func (f *File) Note(format string, args ...any) {
	f.Notes = append(f.Notes, fmt.Sprintf(format, args...))
}

// Warn records a choice that may well be wrong.
func (f *File) Warn(format string, args ...any) {
	f.Warnings = append(f.Warnings, fmt.Sprintf(format, args...))
}
