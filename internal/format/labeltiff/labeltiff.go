// Package labeltiff reads and writes label maps as TIFF, of one page or a stack, with their picture's scale.
package labeltiff

import (
	"fmt"
	"maps"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/imagefile/tiff"
)

// Codec is the format's entry in the table. Another tool's TIFF of one page is read as any picture is.
var Codec = codec.Codec{
	Name: "tiff", Description: "Labels, with the picture's scale and place (TIFF)",
	Ext: ".tif", OtherExts: []string{".tiff"}, Suffix: "-labels", Traits: codec.LabelMap | codec.KeepsScale,
	Recognise: func(s *codec.Source) bool { return s.Picture != nil && s.Picture.Text[storedKey] != "" },
	Read: func(s *codec.Source, _ codec.ReadOptions) (*annotation.Item, error) {
		stack, err := read("", imagefile.Line(1), func(int) (*imagefile.File, error) { return s.Picture, nil })
		if err != nil {
			return nil, err
		}
		return stack.Item(0), nil
	},
	Write: func(w *codec.Writer) error {
		p, classes := w.ByValue()
		data, err := (&Stack{Pages: []*annotation.Picture{p}, Layout: imagefile.Line(1), Classes: classes, Scale: w.Scale}).Encode(w.Warn)
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	},
}

// storedKey begins the line of the description that holds a stored, as JSON.
const storedKey = "kerf_classes"

type stored struct {
	Classes []storedClass `json:"classes"`
	Ignore  int           `json:"ignore,omitzero"`
}

type storedClass struct {
	Name   string `json:"name"`
	Color  string `json:"color"`
	Labels []int  `json:"labels"`
}

// Encode returns the file of a stack that has one series.
func (s *Stack) Encode(warn func(string)) ([]byte, error) {
	classOf, top, ignores := map[int]int{}, 0, false
	for _, p := range s.Pages {
		for i, v := range p.Values() {
			if !p.Objects[i].Mask.Empty() {
				classOf[v], top = p.Objects[i].Class, max(top, v)
			}
		}
		ignores = ignores || !p.Ignore.Empty()
	}
	own := stored{Classes: []storedClass{}}
	if ignores && top < annotation.Ignore {
		own.Ignore = annotation.Ignore
	} else if ignores {
		warn(`with labels past 254 a TIFF has no "ignore", so those pixels became background`)
	}
	labels := map[int][]int{}
	for _, v := range slices.Sorted(maps.Keys(classOf)) {
		labels[classOf[v]] = append(labels[classOf[v]], v)
	}
	for _, c := range s.Classes {
		own.Classes = append(own.Classes, storedClass{c.Name, label.Hex(c.Color), append([]int{}, labels[c.ID]...)})
	}
	series := s.Layout[0]
	return tiff.Labels{
		Size: s.Pages[0].Size, Times: series.Times, Depths: series.Depths, Top: uint32(top), Scale: s.Scale,
		Fields: fmt.Sprintf("%s=%s\n", storedKey, jsonfile.ASCII(jsonfile.Value(own))),
		Page: func(n int) []uint32 {
			return s.Pages[series.At(n/series.Depths, n%series.Depths)].Plane(uint32(own.Ignore))
		},
	}.Encode()
}
