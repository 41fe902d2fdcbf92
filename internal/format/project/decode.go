package project

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/segment"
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
var embedded = strings.NewReplacer("workRecord.", "", "Carried.", "")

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
		View:     imagefile.View{Page: d.Picture.Page, Channels: clone(d.Picture.Channels)},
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
	if err := d.fill(p); err != nil {
		return nil, err
	}
	if d.Sequence != nil {
		return p, d.Sequence.fill(p)
	}
	p.AdoptLabels()
	return p, nil
}

// fill gives p, which has its size, the marks and masks.
func (w *workRecord) fill(p *Project) (err error) {
	p.Marks = segment.Marks{Object: w.Object, Snap: w.Snap, Strokes: strokesOf(w.Strokes)}
	p.Soft, p.Ignore, p.Unsettled = w.Soft, w.Ignore, boxOf(w.Unsettled)
	for _, o := range w.Objects {
		p.Objects = append(p.Objects, o.object())
	}
	if w.Box != nil {
		p.Marks.Box = new(boxOf(w.Box))
	}
	if p.Marks.Scribbles, err = decodeLayer(w.Scribbles, p.Size); err != nil {
		return fmt.Errorf("scribbles_png: %w", err)
	}
	if p.Marks.Base, err = decodeLayer(w.Base, p.Size); err != nil {
		return fmt.Errorf("mask_png: %w", err)
	}
	return nil
}

func decodeLayer(data []byte, size image.Point) (*image.Gray, error) {
	if len(data) == 0 {
		return nil, nil
	}
	header, err := png.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	if err := checkLayerSize(image.Pt(header.Width, header.Height), size); err != nil {
		return nil, err
	}
	if header.ColorModel == color.GrayModel {
		img, err := png.Decode(bytes.NewReader(data))
		if err != nil {
			return nil, err
		}
		if gray, ok := img.(*image.Gray); ok {
			return gray, nil
		}
	}
	return nil, errors.New("it must be an 8-bit grey PNG with no transparency")
}

func checkLayerSize(layer, picture image.Point) error {
	if layer != picture {
		return fmt.Errorf("it is %d×%d, and the picture is %d×%d", layer.X, layer.Y, picture.X, picture.Y)
	}
	return nil
}
