// Package codec is the contract between the table in package format and the
// package of each format: what an entry says, and what its reader and writer get.
package codec

import (
	"reflect"

	"github.com/kerf-cut/kerf/internal/annotation"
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
	// JSON is set by a format that is read from a JSON object.
	JSON *JSON

	Write func(*Writer) error
	// Gather is nil unless one file can hold many pictures.
	Gather func() Collection
}

// JSON describes the object at the top of a file.
type JSON struct {
	Struct reflect.Type // what jsonfile.As is to give for Source.Object
	Key    string       // the key that every such object has
}

// Trait is a set of things that a format needs or can do.
type Trait uint

// The traits.
const (
	NeedsPicture  Trait = 1 << iota // it is made of the picture's pixels
	NamesPicture                    // it holds the picture's name, whether or not there is such a file
	EmbedsPicture                   // it holds the way to the picture's file, or else the picture
	KeepsHoles                      // each label keeps its own holes
	Crops                           // it heeds Options.Crop
	Styled                          // it heeds Options.Style, and Options.Stage for a view of one stage
	Staged                          // it holds the one stage that Options.Stage picks
	Gathers                         // set by the table, where there is a Gather
)

// A Collection gathers many pictures for one file. It is safe for concurrent use.
type Collection interface {
	// Add takes the item's PicturePath, Mask and Labels.
	Add(*annotation.Item) error
	// Write saves the collection at path, whole or not at all.
	Write(path string) error
}
