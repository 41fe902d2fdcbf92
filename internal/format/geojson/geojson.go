// Package geojson writes the exact outlines of a mask, as QuPath and QGIS open them.
package geojson

import (
	"fmt"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/scale"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/rle"
)

// Codec is the format's entry in the table.
var Codec = codec.Codec{
	Name: "geojson", Description: "Outlines for QuPath and QGIS (GeoJSON)", Ext: ".geojson", OtherExts: []string{".json"}, Traits: codec.KeepsScale,
	Write: write,
}

type collection struct {
	Type     string    `json:"type"`
	CRS      *crs      `json:"crs,omitempty"`
	Features []feature `json:"features"`
}

// A crs is from the GeoJSON of 2008, which GDAL still heeds.
type crs struct {
	Type       string            `json:"type"`
	Properties map[string]string `json:"properties"`
}

type feature struct {
	Type     string `json:"type"`
	Geometry struct {
		Type        string    `json:"type"`
		Coordinates []polygon `json:"coordinates"`
	} `json:"geometry"`
	Properties properties `json:"properties"`
}

type polygon [][][2]float64

// properties has the class twice: as a field for a GIS, and in QuPath's form.
type properties struct {
	Label          int            `json:"label"`
	Class          string         `json:"class"`
	ObjectType     string         `json:"objectType"`
	Classification classification `json:"classification"`
}

type classification struct {
	Name  string `json:"name"`
	Color [3]int `json:"color"`
}

const wgs84 = 4326 // which needs no crs

func write(w *codec.Writer) error {
	w.WarnOfIgnore()
	file := collection{Type: "FeatureCollection", Features: []feature{}}
	place, placed := w.Scale.Map.Transform()
	switch m := w.Scale.Map; {
	case m == nil:
	case !placed:
		w.Warn("the picture has only control points, so the outlines are in pixels")
	case m.EPSG() == 0:
		w.Warn("the picture's coordinate system has no EPSG code, so the outlines' must be set to it by hand")
	case m.EPSG() != wgs84:
		file.CRS = &crs{"name", map[string]string{"name": fmt.Sprint("urn:ogc:def:crs:EPSG::", m.EPSG())}}
	}
	p, classes := w.ByValue()
	for i, value := range p.Values() {
		if o := &p.Objects[i]; !o.Mask.Empty() {
			c := classes.Get(o.Class)
			f := feature{Type: "Feature", Properties: properties{value, c.Name, "annotation", classification{c.Name, [3]int{int(c.Color.R), int(c.Color.G), int(c.Color.B)}}}}
			f.Geometry.Type, f.Geometry.Coordinates = "MultiPolygon", polygons(o.Mask, place)
			file.Features = append(file.Features, f)
		}
	}
	return jsonfile.Encode(w, file, "")
}

// polygons has one for each part whose pixels share sides. So no ring touches itself, which a GIS would call invalid.
func polygons(mask rle.Mask, place scale.Transform) (all []polygon) {
	for _, part := range mask.PiecesBySides() {
		var rings polygon
		for _, ring := range annotation.Rings(part) {
			var points [][2]float64
			for _, p := range ring.Corners() {
				x, y := place.Apply(p.X, p.Y)
				points = append(points, [2]float64{x, y})
			}
			if points = append(points, points[0]); place.Determinant() < 0 {
				slices.Reverse(points) // an outer ring runs anticlockwise
			}
			rings = append(rings, points)
		}
		all = append(all, rings)
	}
	return all
}
