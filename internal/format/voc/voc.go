// Package voc reads and writes data sets in the layout of PASCAL VOC: boxes as
// XML, and a map of classes and one of instances for each picture.
package voc

import (
	"github.com/kerf-cut/kerf/internal/format/codec"
)

const name = "voc"

// Codec is the format's entry in the table.
var Codec = codec.Codec{
	Name: name, Title: "VOC", Description: "PASCAL VOC (XML and PNG)",
	Traits:     codec.LabelMap | codec.KeepsBoxes | codec.NumbersClasses,
	Attributes: readAttributes,
	DataSet:    &codec.DataSet{Find: find, Open: open, Begin: begin, Member: codec.In(".xml", pictureFolder, boxFolder, classFolder, objectFolder)},
}

// The layout.
const (
	pictureFolder = "JPEGImages"
	boxFolder     = "Annotations"
	classFolder   = "SegmentationClass"
	objectFolder  = "SegmentationObject"
	setFolder     = "ImageSets"
	listName      = "class_names.txt"
	labelMapName  = "labelmap.txt" // CVAT's list, with the colours of its masks
)

// standard are the classes of the challenge, from index 1.
var standard = []string{
	"aeroplane", "bicycle", "bird", "boat", "bottle", "bus", "car", "cat", "chair", "cow",
	"diningtable", "dog", "horse", "motorbike", "person", "pottedplant", "sheep", "sofa", "train", "tvmonitor",
}
