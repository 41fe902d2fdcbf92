package annotation

import "slices"

// DataSet is many pictures with one class table. It holds no pixels: a picture's
// objects are drawn when its entry is read.
type DataSet struct {
	Format  string // what it was read from; "" for one made in memory
	Source  string // the file or folder that holds the annotations
	Root    string // the folder from which COCO's file names lead to the pictures
	Classes Classes
	Entries []Entry

	// Text is the file that describes the whole set, where there is one. A writer
	// of the same format keeps all of it that was not edited.
	Text []byte
	// Inputs are the files that it is read from, besides Source and those that its entries name.
	Inputs []string
	// Was, unless nil, says that Classes were edited for an export. It has for each ID the one in Text.
	Was map[int]int
	// Saved is the class table that the files have. Clones share it.
	Saved *Classes
	// ReadOnly, unless "", says why the set cannot be saved over its files.
	ReadOnly string
	// Warnings tell of anything that was changed or left out in opening.
	Warnings []string
}

// Entry is one picture of a data set.
type Entry struct {
	Name  string // within its split, with forward slashes; the file's own word, so not safe as a path
	Split string // such as "train"; "" if there is none
	Path  string // of the picture, from the working directory; the file may be missing
	File  string // the picture's own annotation file, in formats that have one; it may be missing
	Place int    // from 1 among the images of the set's Text; 0 if it is not there
	Text  []byte // of File as it was opened, less any embedded picture; only for formats that need it
	Extra bool   // it has fields which only its own format can hold

	// Embedded returns the bytes of the picture, if File holds them. Otherwise it is nil.
	Embedded func() ([]byte, error)
	// Read returns the annotations, which are the caller's to change. It decodes
	// no photo and is safe for concurrent use. Errors name the file at fault.
	Read func() (*Picture, error)
	// Unlabelled says that nothing is known of its objects, not even that it has none.
	Unlabelled bool
	// Edited is set by Set.
	Edited bool
}

// Set replaces the entry's annotations with a copy of p.
func (e *Entry) Set(p *Picture) {
	kept := p.clone()
	e.Read, e.Edited, e.Unlabelled = func() (*Picture, error) { return kept.clone(), nil }, true, false
}

func (p *Picture) clone() *Picture {
	c := *p
	c.Objects, c.Losses = slices.Clone(p.Objects), slices.Clone(p.Losses)
	return &c
}

// Clone returns a data set that later edits of d leave alone, as for writing
// in the background.
func (d *DataSet) Clone() *DataSet {
	c := *d
	c.Classes, c.Entries = slices.Clone(d.Classes), slices.Clone(d.Entries)
	return &c
}

// Files lists all that the set is read from. Some may be missing.
func (d *DataSet) Files() []string {
	paths := append([]string{d.Source}, d.Inputs...)
	for _, e := range d.Entries {
		paths = append(paths, e.Path, e.File)
	}
	return paths
}

// Amend has each entry's annotations changed as they are read.
func (d *DataSet) Amend(change func(*Picture)) {
	for i, e := range d.Entries {
		d.Entries[i].Read = func() (*Picture, error) {
			p, err := e.Read()
			if err == nil {
				change(p)
			}
			return p, err
		}
	}
}
