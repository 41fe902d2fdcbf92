// Package svg writes the outlines of a mask as vector paths.
package svg

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// Codec is the format's entry in the table.
var Codec = codec.Codec{
	Name: "svg", Description: "Vector outlines (SVG)", Ext: ".svg", Traits: codec.KeepsHoles,
	Write: write,
}

// write writes a path for each label. The even-odd rule keeps its holes open.
func write(w *codec.Writer) error {
	w.WarnOfIgnore()
	var paths [256][]string
	for _, ring := range outline.Trace(w.Mask) {
		command := "M"
		for _, p := range ring.Polygon() {
			paths[ring.Label] = append(paths[ring.Label], fmt.Sprintf("%s%.0f,%.0f", command, p.X, p.Y))
			command = "L"
		}
		paths[ring.Label] = append(paths[ring.Label], "Z")
	}
	var text bytes.Buffer
	fmt.Fprintf(&text, `%s<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[2]d %[3]d">`+"\n",
		xml.Header, w.Mask.Rect.Dx(), w.Mask.Rect.Dy())
	for _, id := range w.Objects() {
		l := w.Labels.Get(id)
		fmt.Fprintf(&text, `  <path id="label-%d" fill="%s" fill-rule="evenodd" d="%s"><title>`,
			id, label.Hex(l.Color), strings.Join(paths[id], " "))
		xml.Escape(&text, []byte(l.Name))
		text.WriteString("</title></path>\n")
	}
	text.WriteString("</svg>\n")
	_, err := text.WriteTo(w)
	return err
}
