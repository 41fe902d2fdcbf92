package label

import (
	"image/color"
	"math"
	"testing"
)

// visions holds normal vision and the matrices of Machado, Oliveira and
// Fernandes (2009) for the three dichromacies, on linear RGB.
var visions = map[string][3][3]float64{
	"normal":       {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
	"protanopia":   {{.152286, 1.052583, -.204868}, {.114503, .786281, .099216}, {-.003882, -.048116, 1.051998}},
	"deuteranopia": {{.367322, .860646, -.227968}, {.280085, .672501, .047413}, {-.01182, .04294, .968881}},
	"tritanopia":   {{1.255528, -.076749, -.178779}, {-.078411, .930809, .147602}, {.004733, .691367, .3039}},
}

func lab(c color.NRGBA, vision [3][3]float64) (l, a, b float64) {
	apply := func(m [3][3]float64, v [3]float64) (w [3]float64) {
		for i, row := range m {
			w[i] = min(1, max(0, row[0]*v[0]+row[1]*v[1]+row[2]*v[2]))
		}
		return w
	}
	linear := func(v uint8) float64 { return math.Pow(float64(v)/255, 2.2) }
	toXYZ := [3][3]float64{{.4339, .3762, .1899}, {.2126, .7152, .0722}, {.0177, .1095, .8728}}
	xyz := apply(toXYZ, apply(vision, [3]float64{linear(c.R), linear(c.G), linear(c.B)}))
	x, y, z := math.Cbrt(xyz[0]), math.Cbrt(xyz[1]), math.Cbrt(xyz[2])
	return 116*y - 16, 500 * (x - y), 200 * (y - z)
}

func TestColoursSuitColourBlindEyes(t *testing.T) {
	const clearlyDifferent = 9 // in CIELAB, where 2.3 is just noticeable
	for name, vision := range visions {
		for i := range uint8(len(palette)) {
			for j := range i {
				l1, a1, b1 := lab(Default(i).Color, vision)
				l2, a2, b2 := lab(Default(j).Color, vision)
				if d := math.Hypot(l1-l2, math.Hypot(a1-a2, b1-b2)); d < clearlyDifferent {
					t.Errorf("%s: labels %d and %d are %.1f apart", name, j, i, d)
				}
			}
		}
	}
}

func TestDefaultsAreDistinctAndSurviveHex(t *testing.T) {
	names, colours := map[string]bool{}, map[color.NRGBA]bool{}
	for id := range 256 {
		l := Default(uint8(id))
		names[l.Name], colours[l.Color] = true, true
		if c, err := ParseHex(Hex(l.Color)); err != nil || c != l.Color {
			t.Errorf("%v came back as %v, %v", l.Color, c, err)
		}
	}
	if len(names) != 256 || len(colours) != 256 {
		t.Errorf("%d names and %d colours for 256 labels", len(names), len(colours))
	}
}

func TestParseHexRefuses(t *testing.T) {
	for _, s := range []string{"", "#fff", "ffffff", "#gggggg", "#+12345", "#1234567"} {
		if c, err := ParseHex(s); err == nil {
			t.Errorf("%q was read as %v", s, c)
		}
	}
}

func TestGet(t *testing.T) {
	s := Set{{ID: 7, Name: "cat"}}
	if s.Get(7).Name != "cat" || s.Get(0) != Default(0) {
		t.Errorf("got %v and %v", s.Get(7), s.Get(0))
	}
}
