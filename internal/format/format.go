package format

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/project"
)

// Format is an entry of the table. Its value is the word that --format takes.
type Format string

// Trait is a set of things that a format needs or can do.
type Trait = codec.Trait

// The traits, which package codec explains.
const (
	NeedsPicture   = codec.NeedsPicture
	NamesPicture   = codec.NamesPicture
	EmbedsPicture  = codec.EmbedsPicture
	KeepsScale     = codec.KeepsScale
	Crops          = codec.Crops
	Styled         = codec.Styled
	Staged         = codec.Staged
	Gathers        = codec.Gathers
	NumbersClasses = codec.NumbersClasses
	NeedsVal       = codec.NeedsVal
)

// codec returns the format's entry, or an empty one if it is unknown.
func (f Format) codec() *codec.Codec {
	for _, c := range table {
		if c.Name == string(f) {
			return c
		}
	}
	return &codec.Codec{}
}

// Ext returns the format's usual file ending, with its dot.
func (f Format) Ext() string { return f.codec().Ext }

// Suffix returns what a proposed file name adds to the picture's, before Ext.
func (f Format) Suffix() string { return f.codec().Suffix }

// Title returns what sentences call the format's files.
func (f Format) Title() string { return cmp.Or(f.codec().Title, string(f)) }

// Describe returns a few words on the format, fit for a menu.
func (f Format) Describe() string { return f.codec().Description }

// Has reports whether the format has any of the traits.
func (f Format) Has(traits Trait) bool {
	c := f.codec()
	return c.Traits&traits != 0 || traits&Gathers != 0 && c.Gather != nil
}

// UnmarshalText reads a format's name, in any letter case.
func (f *Format) UnmarshalText(text []byte) error {
	*f = Format(strings.ToLower(string(text)))
	return f.check()
}

func (f Format) check() error {
	if slices.Contains(All(), f) {
		return nil
	}
	return fmt.Errorf("unknown format %q: choose from %v", string(f), All())
}

// ForPath returns the first format with the ending that path has, or Default if it has none.
func ForPath(path string) (Format, error) {
	var endings []string
	for _, f := range All() {
		if ext := ending(path); ext == "" || ext == f.Ext() || ext == ".tiff" && f == Stacked {
			return f, nil
		} else if !slices.Contains(endings, f.Ext()) {
			endings = append(endings, f.Ext())
		}
	}
	return "", fmt.Errorf("cannot write %s: Kerf knows no mask by that ending, only by %s", path, strings.Join(endings, ", "))
}

// CheckPath returns an error if the ending of path promises a kind of file that
// the format is not.
func (f Format) CheckPath(path string) error {
	ext := ending(path)
	_, unknown := ForPath(path)
	misleads := ext == project.Ext || slices.Contains(imagefile.Extensions, ext) || ext != "" && unknown == nil
	if !misleads || ext == f.Ext() || slices.Contains(f.codec().OtherExts, ext) {
		return nil
	}
	return fmt.Errorf("cannot write %s: a file in the format %s ends in %s", path, f, f.Ext())
}

func ending(path string) string { return strings.ToLower(filepath.Ext(path)) }
