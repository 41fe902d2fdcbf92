package export

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/maskfile"
)

func (w *writer) labelme() error {
	var embedded bytes.Buffer
	imagePath := w.pictureName()
	switch {
	case w.PicturePath != "":
		imagePath = relative(filepath.Dir(w.path), w.PicturePath)
	case w.Picture != nil:
		if err := pngEncoder.Encode(&embedded, w.Picture); err != nil {
			return err
		}
	default:
		// labelme opens no file without a picture, so the mask stands in for it.
		if err := maskfile.EncodeIndexed(&embedded, w.Mask, w.Labels); err != nil {
			return err
		}
		w.warn("no picture was given, so labelme will show the polygons over the mask")
	}
	rings := outline.Trace(w.Mask)
	w.warnOfHoles(Labelme, rings)
	return maskfile.EncodeLabelme(w, w.Mask, rings, w.Labels, imagePath, embedded.Bytes())
}

// yolo writes a line for each part: its class, then x and y of each point as
// shares of the width and height.
func (w *writer) yolo() error {
	rings := slices.DeleteFunc(outline.Trace(w.Mask), func(r outline.Ring) bool { return !isObject(r.Label) })
	w.warnOfHoles(YOLO, rings)
	w.warnOfIgnore(YOLO)
	classes := w.yoloClasses()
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

// yoloClasses numbers the labels from 0, as YOLO has no background. Instances of
// one class share the number of the first.
func (w *writer) yoloClasses() map[uint8]int {
	classes, first := map[uint8]int{}, map[string]int{}
	var key []string
	for _, id := range w.objects() {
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
		w.warn("the format yolo holds no class names: in this file " + strings.Join(key, ", "))
	}
	return classes
}

// svg writes a path for each label. The even-odd rule keeps its holes open.
func (w *writer) svg() error {
	w.warnOfIgnore(SVG)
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
	for _, id := range w.objects() {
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

func (w *writer) warnOfHoles(f Format, rings []outline.Ring) {
	var holes [256]int
	for _, ring := range rings {
		if ring.Hole() {
			holes[ring.Label]++
		}
	}
	var lost []string
	for id, n := range holes {
		if n > 0 {
			lost = append(lost, fmt.Sprintf("%s in %q", count(n, "hole"), w.Labels.Get(uint8(id)).Name))
		}
	}
	if lost != nil {
		w.warn(fmt.Sprintf("the format %s has no holes, so it fills %s; indexed, coco and svg keep them", f, strings.Join(lost, ", ")))
	}
}

// pictureName returns the name of the picture's file, or makes one up.
func (w *writer) pictureName() string {
	if w.PicturePath != "" {
		return filepath.Base(w.PicturePath)
	}
	return strings.TrimSuffix(filepath.Base(w.path), filepath.Ext(w.path)) + ".png"
}

// relative returns the way from a folder to a file, with forward slashes. Links
// among the folders are resolved, since ".." is read that way.
func relative(dir, file string) string {
	resolve := func(path string) string { return files.Physical(files.Absolute(path)) }
	file = filepath.Join(resolve(filepath.Dir(file)), filepath.Base(file))
	if rel, err := filepath.Rel(resolve(dir), file); err == nil {
		file = rel
	}
	return filepath.ToSlash(file)
}
