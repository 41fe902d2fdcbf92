package voc

import (
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
)

// attributes returns the elements that hold an object's attributes, by name: its own plain children, and the values in CVAT's list.
func (e *element) attributes() (names []string, values []*element) {
	for _, c := range e.Children {
		if name := c.XMLName.Local; c.Children == nil && !slices.Contains([]string{"name", "attributes", trackName}, name) {
			names, values = append(names, name), append(values, c)
		}
	}
	for _, list := range e.all("attributes") {
		for _, a := range list.Children {
			if value := a.all("value"); len(value) > 0 && a.get("name") != "rotation" {
				names, values = append(names, a.get("name")), append(values, value[0])
			}
		}
	}
	return names, values
}

func readAttributes(record []byte) (attributes []annotation.Attribute) {
	if e, err := parseXML(record); err == nil {
		names, values := e.attributes()
		for i, name := range names {
			attributes = append(attributes, annotation.Attribute{Name: name, Value: values[i].Text})
		}
	}
	return attributes
}

// setAttributes changes those that the element has, and "occluded". It returns how many others there are.
func (e *element) setAttributes(edits map[string]string) (unknown int) {
	if _, edited := edits[annotation.Occluded]; edited && e.get(annotation.Occluded) == "" {
		e.set("0", annotation.Occluded)
	}
	names, values := e.attributes()
	for name, value := range edits {
		if i := slices.Index(names, name); i < 0 {
			unknown++
		} else if digit := map[string]string{"true": "1", "false": "0"}[value]; digit != "" && len(values[i].Text) == 1 {
			values[i].Text = digit
		} else {
			values[i].Text = value
		}
	}
	return unknown
}
