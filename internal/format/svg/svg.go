// Package svg writes the outlines of a mask as vector paths.
package svg

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/rle"
)

// Codec is the format's entry in the table.
var Codec = codec.Codec{
	Name: "svg", Description: "Vector outlines (SVG)", Ext: ".svg",
	Write: write,
}

// write writes a path for each object. The even-odd rule keeps its holes open.
func write(w *codec.Writer) error {
	w.WarnOfIgnore()
	var text bytes.Buffer
	fmt.Fprintf(&text, `%s<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[2]d %[3]d">`+"\n",
		xml.Header, w.Mask.Rect.Dx(), w.Mask.Rect.Dy())
	p, _ := w.Annotations()
	numbers := p.Numbers()
	seen := map[int]int{}
	for _, i := range p.BackToFront() {
		if p.Objects[i].Mask.Empty() {
			continue
		}
		l := w.Labels.Get(annotation.Wrap(numbers[i]))
		if numbers[i] >= annotation.Ignore {
			l.Name = fmt.Sprintf("%s %d", w.Classes.Get(p.Objects[i].Class).Name, numbers[i])
		}
		id := fmt.Sprint("label-", numbers[i])
		if seen[numbers[i]]++; seen[numbers[i]] > 1 {
			id += fmt.Sprint("-", seen[numbers[i]])
		}
		fmt.Fprintf(&text, `  <path id="%s" fill="%s" fill-rule="evenodd" d="%s"><title>`, id, label.Hex(l.Color), path(p.Objects[i].Mask))
		xml.Escape(&text, []byte(l.Name))
		text.WriteString("</title></path>\n")
	}
	text.WriteString("</svg>\n")
	_, err := text.WriteTo(w)
	return err
}

func path(region rle.Mask) string {
	var steps []string
	for _, ring := range annotation.Rings(region) {
		command := "M"
		for _, p := range ring.Polygon(outline.Centres) {
			steps, command = append(steps, fmt.Sprintf("%s%.0f,%.0f", command, p.X, p.Y)), "L"
		}
		steps = append(steps, "Z")
	}
	return strings.Join(steps, " ")
}
