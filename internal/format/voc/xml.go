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

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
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
	dec := xml.NewDecoder(bytes.NewReader(text))
	dec.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it was decoded in reading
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

// countsFromZero tells the boxes of CVAT and labelme, which are corners of pixels, by their
// decimals or attributes. The challenge's are whole pixels from 1, the last included.
func countsFromZero(root *element) bool {
	return slices.ContainsFunc(root.all("object"), func(o *element) bool {
		return len(o.all("attributes")) > 0 || slices.ContainsFunc(corners[:], func(key string) bool {
			return strings.Contains(o.get("bndbox", key), ".") || o.get("bndbox", key) == "0"
		})
	})
}

// numbers reads some children of a child.
func (e *element) numbers(child string, keys ...string) (v []float64, err error) {
	v = make([]float64, len(keys))
	for i, key := range keys {
		if v[i], err = strconv.ParseFloat(e.get(child, key), 64); err != nil || math.IsNaN(v[i]) || math.IsInf(v[i], 0) {
			return nil, fmt.Errorf("%s is %q, not a number", key, e.get(child, key))
		}
	}
	return v, nil
}

// rotation returns the element with the degrees by which CVAT has turned a box, or an empty one.
func (e *element) rotation() *element {
	for _, list := range e.all("attributes") {
		for _, a := range list.Children {
			if a.get("name") == "rotation" {
				return a
			}
		}
	}
	return &element{}
}

// box reads an object's box, and its corners if it is turned. first is the number of the first pixel.
func (e *element) box(size image.Point, first float64) (box image.Rectangle, turned []outline.Point, err error) {
	if len(e.all(turnedName)) > 0 {
		v, err := e.numbers(turnedName, "cx", "cy", "w", "h", "angle")
		if err != nil {
			return box, nil, err
		}
		return box, outline.Turned(outline.Point{X: v[0] - v[2]/2, Y: v[1] - v[3]/2}, outline.Point{X: v[0] + v[2]/2, Y: v[1] + v[3]/2}, v[4]*180/math.Pi), nil
	} else if len(e.all("bndbox")) == 0 {
		return box, nil, nil
	}
	v, err := e.numbers("bndbox", corners[:]...)
	if err != nil {
		return box, nil, err
	}
	lo, hi := outline.Point{X: min(v[0], v[2]) - first, Y: min(v[1], v[3]) - first}, outline.Point{X: max(v[0], v[2]), Y: max(v[1], v[3])}
	if degrees, _ := strconv.ParseFloat(e.rotation().get("value"), 64); math.Abs(math.Mod(degrees, 180)) > 0 {
		turned = outline.Turned(lo, hi, degrees)
	}
	return annotation.Around(size, 0, []outline.Point{lo, hi}), turned, nil
}

// turnedName is roLabelImg's element for a turned box.
const turnedName = "robndbox"

// setBox writes an upright box, with decimals if the file counts from 0.
func (e *element) setBox(box image.Rectangle, fromZero bool) {
	for i, v := range [4]int{box.Min.X, box.Min.Y, box.Max.X, box.Max.Y} {
		if fromZero {
			e.set(strconv.Itoa(v)+".0", "bndbox", corners[i])
		} else {
			e.set(strconv.Itoa(v+1-i/2), "bndbox", corners[i])
		}
	}
	e.Children = slices.DeleteFunc(e.Children, func(c *element) bool { return c.XMLName.Local == turnedName })
	e.rotation().set("0.0", "value")
}
