package project

import (
	"bytes"
	"encoding/json"
	"strings"
	"unicode/utf8"

	"github.com/kerf-cut/kerf/internal/annotation/label"
)

// encode writes a project, with its picture's path as it stands.
func encode(p *Project) ([]byte, error) {
	d := newDocument(p)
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

func newDocument(p *Project) *document {
	d := &document{
		Version:  formatVersion,
		Picture:  &pictureRecord{Path: p.Picture, SHA256: p.Hash, Width: p.Size.X, Height: p.Size.Y},
		Settings: p.Settings,
		DataSet:  p.DataSet,
	}
	d.Picture.Page, d.Picture.Channels = p.View.Page, p.View.Channels
	d.Picture.Series, d.Picture.Time, d.Picture.Depth = p.View.Series, p.View.Time, p.View.Depth
	for _, r := range p.View.Ranges {
		d.Picture.Ranges = append(d.Picture.Ranges, [2]float64{r.Black, r.White})
	}
	if !utf8.ValidString(p.Picture) {
		d.Picture.PathBytes = []byte(p.Picture)
	}
	for _, c := range p.Classes {
		d.Classes = append(d.Classes, classRecord{ID: &c.ID, Name: c.Name, Color: label.Hex(c.Color)})
	}
	if p.Sequence != nil {
		d.Sequence, p = newSequenceRecord(p)
	}
	d.workRecord = newWorkRecord(p)
	return d
}

func newWorkRecord(p *Project) workRecord {
	w := workRecord{Soft: p.Soft, Ignore: p.Ignore, Unsettled: boxRecord(p.Unsettled), Empty: p.Empty, Background: newMarksRecord(p.Background)}
	w.Rejected, w.Undecided, w.Guessed = p.Rejected, p.Undecided, p.Guessed
	for _, l := range p.Labels {
		w.Labels = append(w.Labels, labelRecord{ID: &l.ID, Name: l.Name, Color: label.Hex(l.Color), Class: l.Class, Hidden: l.Hidden})
	}
	for _, o := range p.Objects {
		w.Objects = append(w.Objects, newObjectRecord(o))
	}
	return w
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
