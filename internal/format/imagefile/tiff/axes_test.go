package tiff

import (
	"bytes"
	"fmt"
	"image"
	"io"
	"testing"

	"github.com/kerf-cut/kerf/internal/annotation/scale"
)

func TestLabelsReadBackWithTheirAxesAndScale(t *testing.T) {
	place := &scale.Map{PixelScale: []float64{10, 10, 0}, Tiepoints: []float64{0, 0, 0, 5e5, 4e6, 0}, Keys: []uint16{1, 1, 0, 0}, Text: "UTM|"}
	for top, s := range map[uint32]scale.Scale{
		255:     {X: 0.325, Y: 0.5, Z: 2, Unit: scale.Micron},
		256:     {X: 40, Y: 40, Unit: "nm"},
		1 << 16: {Map: place},
		1 << 31: {Resolution: [2]float64{300, 600}},
	} {
		data, err := Labels{Size: image.Pt(3, 1), Times: 2, Depths: 3, Top: top, Scale: s, Page: func(n int) []uint32 { return []uint32{uint32(n), 0, top} }}.Encode()
		if err != nil {
			t.Fatal(err)
		}
		f, err := Open(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))))
		if err != nil || len(f.Series) != 1 || f.Series[0].Times != 2 || f.Series[0].Depths != 3 {
			t.Fatalf("top %d: %v, %v", top, f, err)
		}
		p, err := f.Page(f.Series[0].At(1, 2), 0)
		if err != nil {
			t.Fatal(err)
		}
		r, row := p.raster(), make([]float64, 3)
		if err := r.Allocate(); err != nil || p.decodeInto(r, 0) != nil {
			t.Fatal("the page does not decode")
		}
		spell := func(s scale.Scale) string {
			return fmt.Sprintf("%.6g %s %v", []float64{s.X, s.Y, s.Z, s.Resolution[0], s.Resolution[1]}, s.Unit, s.Map)
		}
		if r.Row(row, 0, 0); row[0] != 5 || row[2] != float64(top) || spell(p.Scale) != spell(s) {
			t.Errorf("top %d: the row is %v, and the scale %s, not %s", top, row, spell(p.Scale), spell(s))
		}
	}
}

func TestOMEGivesEachSeriesItsOwnAxes(t *testing.T) {
	all := omeSeries(`<?xml version="1.0" encoding="ISO-8859-1"?><ome:OME><ome:Image>
		<ome:Pixels DimensionOrder="XYTCZ" SizeC="2" SizeT="3" SizeZ="4" PhysicalSizeX="0.5" PhysicalSizeZ="2000" PhysicalSizeZUnit="nm"/></ome:Image>
		<ome:Image><ome:Pixels DimensionOrder="XYCZT" SizeC="1" SizeT="1" SizeZ="5"/></ome:Image></ome:OME>`, 1)
	if len(all) != 2 || all[0].At(1, 2) != 7 || all[0].apart != 3 || all[0].Channels != 2 || all[1].Len() != 5 || all[1].size.Known() {
		t.Fatalf("the series are %+v", all)
	}
	if s := all[0].size; fmt.Sprintf("%.6g %.6g %.6g %s", s.X, s.Y, s.Z, s.Unit) != "0.5 0.5 2 µm" {
		t.Errorf("the pixel is %+v", s)
	}
}
