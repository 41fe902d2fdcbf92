package codec

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// DataSet is the part of an entry for a format that holds whole data sets.
type DataSet struct {
	// Find returns the files of a listing that are in the format.
	Find func(*Listing) []string
	// Open reads those files, leaving each picture's objects for Entry.Read.
	Open func(ctx context.Context, l *Listing, found []string) (*annotation.DataSet, error)
	// Begin starts to write.
	Begin func(*Target) DataSetWriter
	// Member matches the paths, within a written set, that its readers take for a picture or its labels.
	// It is nil where one file lists them all.
	Member func(name string) bool
}

// OpenOptions says how to read a data set.
type OpenOptions struct {
	Except    string   // a folder inside the set that is no part of it, such as an export
	Images    string   // the folder of the pictures; "" means where the format has them
	MinScore  *float64 // of a model's bare results; nil means DefaultMinScore
	Encoding  textfile.Encoding
	Instances bool // the values of PNG masks number objects, and not classes
}

// DefaultMinScore is the least score of a model's result that is taken as an object.
const DefaultMinScore = 0.5

// A DataSetWriter writes the pictures in any order, and then what they share.
type DataSetWriter interface {
	// Add is safe for concurrent use.
	Add(*Sheet) error
	Finish() error
}

// In returns a Member for the files with a picture's ending or another, under some folders.
func In(ext string, folders ...string) func(string) bool {
	return func(name string) bool {
		top, _, _ := strings.Cut(name, "/")
		return slices.Contains(folders, top) && (imagefile.HasPictureName(name) || path.Ext(name) == ext)
	}
}
