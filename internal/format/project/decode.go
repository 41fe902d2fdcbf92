package project

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// decode reads a project and leaves its picture's path as stored.
func decode(data []byte) (*Project, error) {
	if err := checkNotNewer(bytes.NewReader(data)); err != nil {
		return nil, err
	}
	var d document
	if err := unmarshal(data, &d); err != nil {
		return nil, err
	}
	if err := d.check(); err != nil {
		return nil, err
	}
	return d.project()
}

// embedded takes the names of Go's embedded structs out of a field's path.
var embedded = strings.NewReplacer("workRecord.", "", "oldMarks.", "", "marksRecord.", "", "Propagated.", "")

// unmarshal refuses unknown fields, which the next save would silently drop.
func unmarshal(data []byte, d *document) error {
	switch text := bytes.TrimSpace(data); {
	case len(text) == 0:
		return errors.New("the file is empty")
	case text[0] != '{':
		return errors.New("not a Kerf project: it does not begin with {")
	case !utf8.Valid(text):
		return errors.New("the text is not UTF-8; save it as UTF-8")
	}
	line := func(offset int64) int { return 1 + bytes.Count(data[:min(offset, int64(len(data)))], []byte("\n")) }

	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(d)
	if e, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: not valid JSON: %w", line(e.Offset), e)
	}
	if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("line %d: %q cannot hold this %s", line(e.Offset), embedded.Replace(e.Field), e.Value)
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the file is cut short")
	}
	if err != nil {
		return fmt.Errorf("not a valid Kerf project: %s", strings.TrimPrefix(err.Error(), "json: "))
	}
	if end := decoder.InputOffset(); len(bytes.TrimSpace(data[end:])) > 0 {
		return fmt.Errorf("line %d: more text follows the end of the project", line(end))
	}
	return nil
}

func (d *document) project() (*Project, error) {
	p := &Project{
		Picture:  d.Picture.Path,
		Hash:     d.Picture.SHA256,
		Size:     image.Pt(d.Picture.Width, d.Picture.Height),
		View:     imagefile.View{Page: d.Picture.Page, Place: imagefile.Place{Series: d.Picture.Series, Time: d.Picture.Time, Depth: d.Picture.Depth}, Channels: clone(d.Picture.Channels)},
		Settings: d.Settings,
		DataSet:  d.DataSet,
	}
	for _, r := range d.Picture.Ranges {
		p.View.Ranges = append(p.View.Ranges, imagefile.Range{Black: r[0], White: r[1]})
	}
	if len(d.Picture.PathBytes) > 0 {
		p.Picture = string(d.Picture.PathBytes)
	}
	for _, l := range d.Labels {
		c, err := label.ParseHex(l.Color)
		if err != nil {
			return nil, fmt.Errorf("label %d: %w", *l.ID, err)
		}
		p.Labels = append(p.Labels, label.Label{ID: *l.ID, Name: l.Name, Color: c, Class: l.Class, Hidden: l.Hidden})
	}
	for _, c := range d.Classes {
		rgb, err := label.ParseHex(c.Color)
		if err != nil {
			return nil, fmt.Errorf("class %d: %w", *c.ID, err)
		}
		p.Classes = append(p.Classes, annotation.Class{ID: *c.ID, Name: c.Name, Color: rgb})
	}
	if err := d.fill(p, &d.workRecord); err != nil || d.Sequence == nil {
		return p, err
	}
	return p, d.fillSequence(p)
}

// fill gives p, which has its size, the marks and masks.
func (d *document) fill(p *Project, w *workRecord) error {
	p.Background, p.Soft, p.Ignore, p.Unsettled, p.Empty = w.Background.marks(), w.Soft, w.Ignore, boxOf(w.Unsettled), w.Empty
	p.Rejected, p.Undecided, p.Guessed = w.Rejected, w.Undecided, w.Guessed
	for _, o := range w.Objects {
		p.Objects = append(p.Objects, o.object())
	}
	if d.Version < 3 {
		return w.migrate(p, d.Settings)
	}
	return nil
}
