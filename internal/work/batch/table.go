package batch

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/kerf-cut/kerf/internal/files/textfile"
)

// Limits of a jobs file.
const (
	maxBytes     = 256 << 20
	maxRows      = 1_000_000
	maxTitleRows = 20 // above the header
)

// columns maps each heading, reduced to its letters and digits, to its meaning.
var columns = map[string]string{
	"image": "image", "picture": "image", "photo": "image", "file": "image", "filename": "image", "path": "image", "imagepath": "image",
	"box": "box",
	"x0":  "x0", "xmin": "x0", "left": "x0",
	"y0": "y0", "ymin": "y0", "top": "y0",
	"x1": "x1", "xmax": "x1", "right": "x1",
	"y1": "y1", "ymax": "y1", "bottom": "y1",
	"scribbles": "scribbles", "scribble": "scribbles",
	"project": "project", "mask": "mask", "name": "name", "smoothness": "smoothness",
}

// A table is a CSV file that has been read up to the end of its header.
type table struct {
	*csv.Reader
	header   []string // as written
	meanings []string // of each column; "" for one that is ignored
}

// openTable finds the delimiter and the header together: they are the pair that
// gives the most known columns, an image or a project among them.
func openTable(r io.Reader, encoding textfile.Encoding) (*table, error) {
	text, err := encoding.ReadAll(r, maxBytes)
	switch {
	case bytes.HasPrefix(text, []byte("PK\x03\x04")), bytes.HasPrefix(text, []byte("\xd0\xcf\x11\xe0")):
		return nil, errors.New("this is a workbook: save it as CSV")
	case err != nil:
		return nil, err
	case len(bytes.TrimSpace(text)) == 0:
		return nil, errors.New("the file is empty")
	case max(bytes.Count(text, []byte("\n")), bytes.Count(text, []byte("\r"))) > maxRows+1:
		return nil, fmt.Errorf("a jobs file may have %d rows at most: split it", maxRows)
	}
	text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	text = bytes.TrimRight(text, "\x1a") // the end-of-file mark of DOS

	var best *table
	for _, delimiter := range ",;\t|" {
		if t := findHeader(text, delimiter); t != nil && (best == nil || t.known() > best.known()) {
			best = t
		}
	}
	if best == nil {
		return nil, errors.New(`there is no header with a column "image" or "project": begin the file with a line such as image,box,scribbles`)
	}
	for i, meaning := range best.meanings {
		if first := slices.Index(best.meanings, meaning); meaning != "" && first < i {
			return nil, fmt.Errorf("the columns %q and %q both give the %s: rename one", best.header[first], best.header[i], meaning)
		}
	}
	return best, nil
}

// findHeader returns the table at the best of the first rows, or nil.
func findHeader(text []byte, delimiter rune) (best *table) {
	for above := range maxTitleRows {
		t := &table{Reader: csv.NewReader(bytes.NewReader(text))}
		t.Comma, t.FieldsPerRecord, t.TrimLeadingSpace = delimiter, -1, delimiter != '\t'
		for range above + 1 {
			t.header, _ = t.Read() // a title need not be valid CSV
		}
		for _, heading := range t.header {
			t.meanings = append(t.meanings, columns[strings.Map(lowerAlphanumeric, heading)])
		}
		if (t.has("image") || t.has("project")) && (best == nil || t.known() > best.known()) {
			best = t
		}
	}
	return best
}

func lowerAlphanumeric(r rune) rune {
	if unicode.IsLetter(r) || unicode.IsDigit(r) {
		return unicode.ToLower(r)
	}
	return -1
}

func (t *table) has(meaning string) bool { return slices.Contains(t.meanings, meaning) }

func (t *table) known() (n int) {
	for _, meaning := range t.meanings {
		if meaning != "" {
			n++
		}
	}
	return n
}

// ignored returns the headings that have no meaning here.
func (t *table) ignored() (headings []string) {
	for i, heading := range t.header {
		if heading = trim(heading); t.meanings[i] == "" && heading != "" {
			headings = append(headings, heading)
		}
	}
	return headings
}

// cells returns a record's values by their meaning.
func (t *table) cells(record []string) (map[string]string, error) {
	// A box that was typed without quotes has fallen into four cells.
	if at := slices.Index(t.meanings, "box"); at >= 0 && t.Comma == ',' && len(record) >= at+4 && len(record) > len(t.header) {
		if box := strings.Join(record[at:at+4], ","); !slices.Contains(record[at:at+4], "") && isBox(box) {
			record = slices.Replace(record, at, at+4, box)
		}
	}
	cells := map[string]string{}
	for i, cell := range record {
		switch cell = trim(cell); {
		case i < len(t.meanings):
			cells[t.meanings[i]] = cell
		case cell != "":
			return cells, fmt.Errorf("the row has more cells than the header: put quotes around a value that holds %q", t.Comma)
		}
	}
	return cells, nil
}

// trim removes spaces, and the invisible characters that come with pasted text.
func trim(cell string) string {
	return strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}
