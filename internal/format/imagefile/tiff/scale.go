package tiff

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation/scale"
)

// The tags of a scale, the values of tagResolutionUnit, and the types of values that are not whole numbers.
const (
	tagXResolution, tagYResolution, tagResolutionUnit = 282, 283, 296
	tagPixelScale, tagTiepoints, tagMatrix            = 33550, 33922, 34264
	tagGeoKeys, tagGeoDoubles, tagGeoText             = 34735, 34736, 34737

	noUnit, perInch, perCentimetre = 1, 2, 3
	typeRational, typeDouble       = 5, 12
)

func (d *directory) text(tag uint16) string { return strings.TrimRight(string(d.bytes(tag)), "\x00") }

func (d *directory) reals(tag uint16) (reals []float64) {
	const most = 1 << 16
	p, kind := d.values(tag, most)
	for value := range slices.Chunk(p, typeSizes[kind]) {
		switch kind {
		case typeRational:
			reals = append(reals, float64(d.number(value[:4]))/float64(d.number(value[4:])))
		case typeDouble:
			reals = append(reals, math.Float64frombits(d.order.Uint64(value)))
		}
	}
	return reals
}

func (d *directory) resolution() (across, down float64) {
	across = append(d.reals(tagXResolution), 0)[0]
	return across, cmp.Or(append(d.reals(tagYResolution), 0)[0], across)
}

// dotsPerInch is zero if the tags have no unit.
func (d *directory) dotsPerInch() [2]float64 {
	across, down := d.resolution()
	factor := map[int]float64{perInch: 1, perCentimetre: 2.54}[d.first(tagResolutionUnit, perInch)]
	if !(min(across, down)*factor > 1 && max(across, down) < math.MaxUint32) {
		return [2]float64{}
	}
	return [2]float64{across * factor, down * factor}
}

// scale adds what the tags say to the pixel size of a description.
func (d *directory) scale(s scale.Scale) scale.Scale {
	const finestPrint, micronsPerInch = 4800, 25400
	s.Resolution = d.dotsPerInch()
	// Printers and scanners have whole dots per inch, such as 72, 96 or 200. Other resolutions were measured.
	dpi := s.Resolution[0]
	usual := func(step float64) bool { return math.Abs(math.Remainder(dpi, step)) < 0.05 }
	if measured := dpi > finestPrint || d.first(tagResolutionUnit, 0) == perCentimetre && !usual(6) && !usual(50); measured && s.Unit == "" {
		s = s.Sized(micronsPerInch/dpi, micronsPerInch/s.Resolution[1], 0, scale.Micron)
	}
	m := &scale.Map{PixelScale: d.reals(tagPixelScale), Tiepoints: d.reals(tagTiepoints), Matrix: d.reals(tagMatrix)}
	if m.Tiepoints != nil || m.Matrix != nil {
		for _, key := range d.numbers(tagGeoKeys, math.MaxUint16) {
			m.Keys = append(m.Keys, uint16(key))
		}
		m.Doubles, m.Text = d.reals(tagGeoDoubles), d.text(tagGeoText)
		s = scale.Scale{Resolution: s.Resolution, Map: m}
	}
	return s
}
