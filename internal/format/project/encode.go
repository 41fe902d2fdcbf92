package project

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"image/png"
	"strings"
	"unicode/utf8"

	"github.com/kerf-cut/kerf/internal/annotation/label"
)

// encode writes a project, with its picture's path as it stands.
func encode(p *Project) ([]byte, error) {
	d, err := newDocument(p)
	if err != nil {
		return nil, err
	}
	if err := d.check(); err != nil {
		return nil, err
	}
	var compact bytes.Buffer
	encoder := json.NewEncoder(&compact)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(d); err != nil {
		return nil, err
	}
	return layOut(compact.Bytes()), nil
}

func newDocument(p *Project) (*document, error) {
	d := &document{
		Version:  formatVersion,
		Picture:  &pictureRecord{Path: p.Picture, SHA256: p.Hash, Width: p.Size.X, Height: p.Size.Y},
		Settings: p.Settings,
		DataSet:  p.DataSet,
	}
	d.Picture.Page, d.Picture.Channels = p.View.Page, p.View.Channels
	for _, r := range p.View.Ranges {
		d.Picture.Ranges = append(d.Picture.Ranges, [2]float64{r.Black, r.White})
	}
	if !utf8.ValidString(p.Picture) {
		d.Picture.PathBytes = []byte(p.Picture)
	}
	for _, c := range p.Classes {
		d.Classes = append(d.Classes, classRecord{ID: &c.ID, Name: c.Name, Color: label.Hex(c.Color)})
	}
	var err error
	if p.Sequence != nil {
		if d.Sequence, p, err = newSequenceRecord(p); err != nil {
			return nil, err
		}
	}
	d.workRecord, err = newWorkRecord(p)
	return d, err
}

func newWorkRecord(p *Project) (w workRecord, err error) {
	w = workRecord{
		Soft: p.Soft, Ignore: p.Ignore, Unsettled: boxRecord(p.Unsettled),
		Strokes: strokeRecords(p.Marks.Strokes), Object: p.Marks.Object, Snap: p.Marks.Snap,
	}
	for _, l := range p.Labels {
		w.Labels = append(w.Labels, labelRecord{ID: &l.ID, Name: l.Name, Color: label.Hex(l.Color), Class: l.Class, Hidden: l.Hidden})
	}
	if b := p.Marks.Box; b != nil {
		w.Box = []int{b.Min.X, b.Min.Y, b.Max.X, b.Max.Y}
	}
	for _, o := range p.Objects {
		w.Objects = append(w.Objects, newObjectRecord(o))
	}
	if w.Scribbles, err = encodeLayer(p.Marks.Scribbles, p.Size); err != nil {
		return w, fmt.Errorf("the scribbles: %w", err)
	}
	if w.Base, err = encodeLayer(p.Marks.Base, p.Size); err != nil {
		return w, fmt.Errorf("the loaded mask: %w", err)
	}
	return w, nil
}

func encodeLayer(layer *image.Gray, size image.Point) ([]byte, error) {
	if layer == nil {
		return nil, nil
	}
	if err := checkLayerSize(layer.Rect.Size(), size); err != nil {
		return nil, err
	}
	var b bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestSpeed} // every autosave pays for this
	err := encoder.Encode(&b, layer)
	return b.Bytes(), err
}

// layOut gives each field of the document a line, and each class, object and
// stroke too, so that one edit is one line of a diff. json.Indent would give every
// coordinate a line.
func layOut(compact []byte) []byte {
	var out bytes.Buffer
	out.Grow(len(compact) + len(compact)/8)
	var broken []bool // for each open bracket, whether its members get lines
	newLine := func(depth int) { out.WriteString("\n" + strings.Repeat("  ", depth)) }
	inString, escaped := false, false
	for i, c := range compact {
		depth := len(broken)
		if !inString && (c == '}' || c == ']') {
			if broken[depth-1] {
				newLine(depth - 1)
			}
			broken = broken[:depth-1]
		}
		out.WriteByte(c)
		switch {
		case inString:
			inString, escaped = escaped || c != '"', !escaped && c == '\\'
		case c == '"':
			inString = true
		case c == '{' || c == '[':
			listOfRecords := c == '[' && compact[i+1] == '{'
			broken = append(broken, depth == 0 || listOfRecords)
			if broken[depth] {
				newLine(depth + 1)
			}
		case c == ',' && broken[depth-1]:
			newLine(depth)
		case c == ',' || c == ':':
			out.WriteByte(' ')
		}
	}
	return out.Bytes()
}
