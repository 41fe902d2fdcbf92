// Package yolo writes the polygons that YOLO segmentation models train on.
package yolo

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// Codec is the format's entry in the table.
var Codec = codec.Codec{
	Name: "yolo", Description: "YOLO polygons (text)", Ext: ".txt",
	Write: write,
}

// write writes a line for each part: its class, then x and y of each point as
// shares of the width and height.
func write(w *codec.Writer) error {
	rings := slices.DeleteFunc(outline.Trace(w.Mask), func(r outline.Ring) bool { return !annotation.IsObject(r.Label) })
	w.WarnOfHoles(rings)
	w.WarnOfIgnore()
	classes := numberClasses(w)
	var text bytes.Buffer
	for _, ring := range rings {
		if ring.Hole() {
			continue
		}
		fmt.Fprint(&text, classes[ring.Label])
		for _, p := range ring.Polygon() {
			fmt.Fprintf(&text, " %.6f %.6f", p.X/float64(w.Mask.Rect.Dx()), p.Y/float64(w.Mask.Rect.Dy()))
		}
		text.WriteByte('\n')
	}
	_, err := text.WriteTo(w)
	return err
}

// numberClasses numbers the labels from 0, as YOLO has no background. Instances of
// one class share the number of the first.
func numberClasses(w *codec.Writer) map[uint8]int {
	classes, first := map[uint8]int{}, map[string]int{}
	var key []string
	for _, id := range w.Objects() {
		class := w.Labels.Get(id).Class
		number, seen := first[class]
		if !seen {
			number = int(id) - 1
		}
		if !seen && class != "" {
			first[class] = number
			key = append(key, fmt.Sprintf("%d is %q", number, class))
		}
		classes[id] = number
	}
	if key != nil {
		w.Warn("the format yolo holds no class names: in this file " + strings.Join(key, ", "))
	}
	return classes
}
