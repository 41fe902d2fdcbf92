package codec

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"os"

	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// Source is a file that is to be recognised and read.
type Source struct {
	Path     string
	Encoding textfile.Encoding // of the file, and of any list of classes beside it
	Picture  *imagefile.File   // nil unless the file is a picture
	Text     []byte            // the file if it is no picture, without a byte-order mark; compact if it is JSON
	Fields   jsonfile.Fields   // if Text is a JSON object
}

// BeginsWith reports whether c is the first of the text but for white space.
func (s *Source) BeginsWith(c byte) bool {
	start := bytes.TrimSpace(s.Text)
	return len(start) > 0 && start[0] == c
}

// ReadOptions says how to read a mask.
type ReadOptions struct {
	Encoding textfile.Encoding
	GrabCut  bool        // the values are OpenCV's: 1 and 3 are the object, 0 and 2 are not
	Picture  string      // picks the picture in a file that has several
	Size     image.Point // the size that the mask must have; zero allows any

	MinScore *float64 // objects that score less are left out; nil means DefaultMinScore for a model's results
	Boxes    bool     // the caller has a use for objects that have only a box

	// Page, from 1, or else Place, chooses among the masks of a stack. Pages, unless 0, is how many it must have.
	Page, Pages int
	Place       imagefile.Place
	Order       imagefile.Layout // or nil: that of the picture's file, which Page counts by
}

// PictureSize is for a file that does not give its picture's size.
func (o ReadOptions) PictureSize() (image.Point, error) {
	if o.Size != (image.Point{}) {
		return o.Size, nil
	}
	if o.Picture == "" {
		return o.Size, fmt.Errorf("%w: the file gives no size, and no picture was found for it", ErrWhichPicture)
	}
	return imagefile.Size(o.Picture)
}

// ErrNoPicture says that a data set's picture is not where its annotations say.
var ErrNoPicture = errors.New("the picture is missing")

// ErrWhichPicture says that a file describes several pictures and that
// ReadOptions.Picture does not single one out.
var ErrWhichPicture = errors.New("cannot tell which picture's mask is meant")

// maxText is the size of the largest annotation file, in bytes.
const maxText = 1 << 30

// ReadText returns a text file as UTF-8. Where it is in another encoding, it returns the error and the bytes.
func ReadText(path string, encoding textfile.Encoding) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() { // it was used up in looking for a picture
		return nil, errors.New("only a picture can be read from a pipe: save this as a file first")
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return encoding.ReadAll(f, maxText)
}

// ReadJSON returns a file as jsonfile.Compact gives it.
func ReadJSON(path string, encoding textfile.Encoding) ([]byte, error) {
	text, err := ReadText(path, encoding)
	if err != nil {
		return nil, err
	}
	return jsonfile.Compact(text)
}
