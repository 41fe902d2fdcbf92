package codec

import (
	"context"

	"github.com/kerf-cut/kerf/internal/annotation"
)

// DataSet is the part of an entry for a format that holds whole data sets.
type DataSet struct {
	// Find returns the files of a listing that are in the format.
	Find func(*Listing) []string
	// Open reads those files, leaving each picture's objects for Entry.Read.
	Open func(ctx context.Context, l *Listing, found []string, o OpenOptions) (*annotation.DataSet, error)
	// Begin starts to write.
	Begin func(*Target) DataSetWriter
}

// OpenOptions says how to read a data set.
type OpenOptions struct {
	Except   string   // a folder inside the set that is no part of it, such as an export
	Images   string   // the folder of the pictures; "" means where the format has them
	MinScore *float64 // objects that score less are left out; nil means DefaultMinScore for a model's results
}

// DefaultMinScore is the least score of a model's result that is taken as an object.
const DefaultMinScore = 0.5

// A DataSetWriter writes the pictures in any order, and then what they share.
type DataSetWriter interface {
	// Add is safe for concurrent use.
	Add(*Sheet) error
	Finish() error
}
