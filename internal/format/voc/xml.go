package voc

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// element is any piece of XML, so that what Kerf does not know can be kept.
type element struct {
	XMLName  xml.Name
	Attrs    []xml.Attr `xml:",any,attr"`
	Text     string     `xml:",chardata"`
	Children []*element `xml:",any"`
}

func newElement(name string) *element { return &element{XMLName: xml.Name{Local: name}} }

func parseXML(text []byte) (*element, error) {
	isUTF8 := utf8.Valid(text)
	if !isUTF8 && !bytes.Contains(text[:min(len(text), 100)], []byte("encoding")) {
		text = []byte(codec.Plain(text))
	}
	dec := xml.NewDecoder(bytes.NewReader(text))
	dec.CharsetReader = func(charset string, r io.Reader) (io.Reader, error) {
		if isUTF8 { // whatever it says: UTF-16 was decoded in reading
			return r, nil
		}
		enc, err := htmlindex.Get(charset)
		if err != nil {
			return nil, err
		}
		return enc.NewDecoder().Reader(r), nil
	}
	root := &element{}
	if err := dec.Decode(root); errors.Is(err, io.EOF) {
		return nil, errors.New("the file holds no XML")
	} else if err != nil {
		return nil, err
	}
	root.trim()
	return root, nil
}

func (e *element) trim() {
	e.Text = strings.TrimSpace(e.Text)
	for _, child := range e.Children {
		child.trim()
	}
}

func (e *element) all(name string) []*element {
	return slices.DeleteFunc(slices.Clone(e.Children), func(c *element) bool { return c.XMLName.Local != name })
}

// get returns the text at a path of children, or "".
func (e *element) get(path ...string) string {
	for _, name := range path {
		found := e.all(name)
		if len(found) == 0 {
			return ""
		}
		e = found[0]
	}
	return e.Text
}

// set gives the text to the element at a path of children, which it adds if need be.
func (e *element) set(text string, path ...string) {
	for _, name := range path {
		if len(e.all(name)) == 0 {
			e.Children = append(e.Children, newElement(name))
		}
		e = e.all(name)[0]
	}
	e.Text = text
}

// hasOther reports whether a child that is not listed says something.
func (e *element) hasOther(names ...string) bool {
	return slices.ContainsFunc(e.Children, func(c *element) bool {
		return !slices.Contains(names, c.XMLName.Local) && (c.Children != nil || !slices.Contains([]string{"", "0", "Unspecified"}, c.Text))
	})
}

// trackName is the element of an object's identity through a video, as in ImageNet VID.
const trackName = "trackid"

var corners = [4]string{"xmin", "ymin", "xmax", "ymax"}

// box reads an object's box, which counts from 1 and includes its last pixel.
func (e *element) box(size image.Point) (image.Rectangle, error) {
	if len(e.all("bndbox")) == 0 {
		return image.Rectangle{}, nil
	}
	var v [4]float64
	for i, key := range corners {
		var err error
		if v[i], err = strconv.ParseFloat(e.get("bndbox", key), 64); err != nil || math.IsNaN(v[i]) || math.IsInf(v[i], 0) {
			return image.Rectangle{}, fmt.Errorf("%s is %q, not a number", key, e.get("bndbox", key))
		}
	}
	return annotation.Around(size, 0, []outline.Point{{X: min(v[0], v[2]) - 1, Y: min(v[1], v[3]) - 1}, {X: max(v[0], v[2]), Y: max(v[1], v[3])}}), nil
}

func (e *element) setBox(box image.Rectangle) {
	for i, v := range [4]int{box.Min.X + 1, box.Min.Y + 1, box.Max.X, box.Max.Y} {
		e.set(strconv.Itoa(v), "bndbox", corners[i])
	}
}
