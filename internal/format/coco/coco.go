// Package coco reads and writes COCO's instances, and reads a model's results.
// A file is kept as text, so that all which nobody edits is written as it came.
package coco

import (
	"github.com/kerf-cut/kerf/internal/format/codec"
)

const name = "coco"

// Codec is the format's entry in the table.
var Codec = codec.Codec{
	Name: name, Title: "COCO", Description: "COCO run lengths (JSON)",
	Ext: ".json", Suffix: "-coco", Traits: codec.NamesPicture | codec.KeepsFields | codec.KeepsIDs | codec.KeepsBoxes,
	JSONKey: codec.AnnotationsKey,
	Recognise: func(s *codec.Source) bool {
		return s.BeginsWith('[') || s.Fields.Get(codec.AnnotationsKey) != nil
	},
	Read:       read,
	Attributes: codec.JSONAttributes("id", "image_id", "category_id", "segmentation", "area", "bbox", "iscrowd", "is_crowd", "group_id", "num_keypoints", isBoxKey, rotationKey, trackKey),
	Classes:    readClasses,
	Write:      write,
	Gather:     func() codec.Collection { return &collection{} },
	DataSet:    &codec.DataSet{Find: find, Open: open, Begin: begin},
}

// Kerf keeps what COCO has no place for under these keys, which other readers pass over.
const (
	labelsKey = "kerf_labels" // of an image
	ignoreKey = "kerf_ignore"
	splitKey  = "kerf_split"
	labelKey  = "kerf_label" // of an annotation
	colorKey  = "kerf_color" // of a category
)
