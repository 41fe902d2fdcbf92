// Package format is the table of the formats in which a segmentation is read and
// written. The window and the commands ask the table and name no format, so a new
// one is a package beside the others and a line here.
package format

import (
	"github.com/kerf-cut/kerf/internal/format/coco"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/geojson"
	"github.com/kerf-cut/kerf/internal/format/labelme"
	"github.com/kerf-cut/kerf/internal/format/labeltiff"
	"github.com/kerf-cut/kerf/internal/format/maskimage"
	"github.com/kerf-cut/kerf/internal/format/maskset"
	"github.com/kerf-cut/kerf/internal/format/npy"
	"github.com/kerf-cut/kerf/internal/format/svg"
	"github.com/kerf-cut/kerf/internal/format/voc"
	"github.com/kerf-cut/kerf/internal/format/yolo"
)

// table is in the order of menus and help, the default first. Files are
// recognised from its foot up, so a later entry may claim some of an earlier's.
var table = []*codec.Codec{
	&maskimage.Indexed,
	&maskimage.Binary,
	&labeltiff.Codec,
	&cutoutCodec,
	&overlayCodec,
	&coco.Codec,
	&labelme.Codec,
	&yolo.Codec,
	&voc.Codec,
	&maskset.Codec,
	&geojson.Codec,
	&svg.Codec,
	&npy.Codec,
}

// Default keeps every pixel and label, and so serves for Kerf's own masks too.
var Default = Format(table[0].Name)
