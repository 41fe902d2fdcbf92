// Package codec is the contract between the table in package format and the
// package of each format: what an entry says, and what its reader and writer get.
package codec

import (
	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files/textfile"
)

// Codec is one entry of the table.
type Codec struct {
	Name        string   // the word that --format takes
	Title       string   // what sentences call the files that it reads
	Description string   // a few words, fit for a menu
	Ext         string   // the usual ending, with its dot
	OtherExts   []string // further endings that Write honours
	// Suffix is added to the picture's name in a proposed file name, to keep apart
	// the formats that share an ending. It is "" where tools pair files by name.
	Suffix string
	Traits Trait

	// Recognise tells by its content whether a file is for Read. Both are nil if
	// the format is only written, or if another entry reads its files.
	Recognise func(*Source) bool
	Read      func(*Source, ReadOptions) (*annotation.Item, error)
	// Classes returns those of all the file's pictures. It is nil where Read gives them.
	Classes func(*Source) (annotation.Classes, error)
	// Names returns those that the file at a path would take from a list near it. It may be nil.
	Names func(path string, encoding textfile.Encoding) ([]string, error)
	// Attributes returns those in one of an object's records. It is nil if the format holds none.
	Attributes func(record []byte) []annotation.Attribute
	// JSONKey is set by a format that is read from a JSON object: every one has it.
	JSONKey string

	Write func(*Writer) error
	// ListClasses is set by a format whose files hold only the numbers of classes. It
	// adds to the list of names for the files in dir, and returns the whole table.
	ListClasses func(dir string, classes annotation.Classes) (annotation.Classes, error)
	// Gather is nil unless one file can hold many pictures.
	Gather func() Collection
	// DataSet is nil unless the format holds whole data sets. Write is nil if it holds only those.
	DataSet *DataSet
}

// Trait is a set of things that a format needs or can do.
type Trait uint

// The traits.
const (
	NeedsPicture   Trait = 1 << iota // it is made of the picture's pixels
	NamesPicture                     // it holds the picture's name, whether or not there is such a file
	EmbedsPicture                    // it holds the way to the picture's file, or else the picture
	LabelMap                         // it has one label a pixel, so objects cannot overlap
	KeepsFields                      // an object keeps its crowd flag, score and group
	KeepsIDs                         // pictures, classes and objects keep their ids
	KeepsBoxes                       // it sees to objects that have only a box
	KeepsScale                       // it holds the picture's place on a map
	Crops                            // it heeds Options.Crop
	Styled                           // it heeds Options.Style, and Options.Stage for a view of one stage
	Staged                           // it holds the one stage that Options.Stage picks
	NumbersClasses                   // its files hold only the places of classes in a list
	NeedsVal                         // its readers want pictures to validate on
	Gathers                          // set by the table, where there is a Gather
)

// A Collection gathers many pictures for one file. It is safe for concurrent use.
type Collection interface {
	// Add takes the item's PicturePath and objects.
	Add(*annotation.Item) error
	// Encode returns the file. Classes of the same names as the given ones, which
	// may be nil, get their IDs.
	Encode(classes annotation.Classes) []byte
}
