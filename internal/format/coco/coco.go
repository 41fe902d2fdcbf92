// Package coco reads COCO's polygons, run lengths and results files, and writes
// run lengths.
package coco

import (
	"encoding/json"
	"reflect"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// Codec is the format's entry in the table.
var Codec = codec.Codec{
	Name: "coco", Title: "COCO", Description: "COCO run lengths (JSON)",
	Ext: ".json", Suffix: "-coco", Traits: codec.NamesPicture | codec.KeepsHoles,
	JSON: &codec.JSON{Struct: reflect.TypeFor[file](), Key: "annotations"},
	Recognise: func(s *codec.Source) bool {
		return s.BeginsWith('[') || jsonfile.As[file](s.Object).Annotations != nil
	},
	Read:   read,
	Write:  write,
	Gather: func() codec.Collection { return &collection{} },
}

type file struct {
	Images      []picture  `json:"images"`
	Annotations []instance `json:"annotations"`
	Categories  []category `json:"categories"`
}

// picture and instance keep what COCO has no place for in fields that
// begin with "kerf", which other readers pass over.
type picture struct {
	ID       identifier      `json:"id"`
	FileName string          `json:"file_name"`
	Width    jsonfile.Length `json:"width"`
	Height   jsonfile.Length `json:"height"`
	Labels   []label.Stored  `json:"kerf_labels,omitempty"`
	Ignore   *rle            `json:"kerf_ignore,omitempty"`
}

type instance struct {
	ID         identifier `json:"id"`
	ImageID    identifier `json:"image_id"`
	CategoryID identifier `json:"category_id"`
	// Segmentation is polygons or an rle. It is decoded for one image only.
	Segmentation json.RawMessage `json:"segmentation"`
	Area         float64         `json:"area"`
	Box          [4]float64      `json:"bbox"` // x, y, width, height
	IsCrowd      json.RawMessage `json:"iscrowd"`
	Panoptic     json.RawMessage `json:"segments_info,omitempty"`
	Label        uint8           `json:"kerf_label,omitempty"`
}

type category struct {
	ID            identifier `json:"id"`
	Name          string     `json:"name"`
	Supercategory string     `json:"supercategory"`
}

// identifier is a number in the specification and in what Kerf writes, but a string
// in some tools' files.
type identifier string

func (id identifier) MarshalJSON() ([]byte, error) { return []byte(id), nil }

func (id *identifier) UnmarshalJSON(data []byte) error {
	*id = identifier(strings.TrimSuffix(strings.Trim(string(data), `"`), ".0"))
	return nil
}
