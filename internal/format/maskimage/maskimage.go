// Package maskimage reads masks and scribbles that were saved as pictures, by
// whatever tool, and writes indexed and binary PNG.
package maskimage

import (
	"fmt"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// Indexed has the label as each pixel's index. It reads every kind of picture.
var Indexed = codec.Codec{
	Name: "indexed", Title: "PNG", Description: "Indexed mask, with label names (PNG)",
	Ext: ".png", Suffix: "-mask", Traits: codec.LabelMap,
	Recognise: func(s *codec.Source) bool { return s.Picture != nil },
	Read: func(s *codec.Source, o codec.ReadOptions) (*annotation.Item, error) {
		names, err := namesBeside(s.Path, s.Encoding)
		if err != nil {
			return nil, err
		}
		return fromPicture(s.Picture, o.GrabCut, names)
	},
	Names: namesBeside,
	Write: writeIndexed,
}

func writeIndexed(w *codec.Writer) error {
	if !w.Deep() {
		return EncodeIndexed(w, w.Mask, w.Labels)
	}
	w.WarnOfIgnore()
	if p := w.Instances; slices.ContainsFunc(p.Objects, func(o annotation.Object) bool { return o.Class != p.Objects[0].Class }) {
		w.Warn("with labels past 254 the mask is 16-bit grey, which holds no names of classes")
	}
	return encodeDeep(w, w.Instances)
}

// Binary has every object in white, on black.
var Binary = codec.Codec{
	Name: "binary", Description: "Black and white mask (PNG)",
	Ext: ".png", Suffix: "-binary",
	Write: writeBinary,
}

func writeBinary(w *codec.Writer) error {
	out := image.NewGray(w.Mask.Rect)
	for i, id := range w.Mask.Pix {
		if annotation.IsObject(id) {
			out.Pix[i] = 255
		}
	}
	if n := len(w.Objects()); n > 1 {
		w.Warn(fmt.Sprintf("a binary mask cannot tell labels apart: all %d are white", n))
	}
	w.WarnOfIgnore()
	return codec.EncodePNG(w, out)
}
