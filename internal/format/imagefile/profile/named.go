package profile

import (
	"encoding/binary"
	"math"
	"slices"
)

// space is an RGB colour space.
type space struct {
	name      string
	primaries [3][3]float64 // red, green and blue in XYZ, adapted to D50
	curve     []float64     // a gamma, or the five parameters of a curve like sRGB's
}

var srgbCurve = []float64{2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045}

// AdobeRGB returns a profile for Adobe RGB (1998).
func AdobeRGB() []byte {
	return space{"Compatible with Adobe RGB (1998)",
		[3][3]float64{{0.60974, 0.31111, 0.01947}, {0.20528, 0.62567, 0.06087}, {0.14919, 0.06322, 0.74457}},
		[]float64{563.0 / 256}}.encode()
}

// ForPrimaries returns a profile for the colour primaries with that number in
// ITU-T H.273, or nil unless they are wider than sRGB's. The curve is sRGB's.
func ForPrimaries(code int) []byte {
	switch code {
	case 9:
		return space{"Rec. 2020 primaries",
			[3][3]float64{{0.67348, 0.27904, -0.00194}, {0.16567, 0.67534, 0.02998}, {0.12505, 0.04561, 0.79684}},
			srgbCurve}.encode()
	case 12:
		return space{"Display P3",
			[3][3]float64{{0.51512, 0.24120, -0.00105}, {0.29198, 0.69225, 0.04189}, {0.15710, 0.06657, 0.78407}},
			srgbCurve}.encode()
	}
	return nil
}

// encode writes a display profile of version 4.
func (s space) encode() []byte {
	word := func(n int) []byte { return binary.BigEndian.AppendUint32(nil, uint32(n)) }
	numbers := func(prefix string, values ...float64) []byte {
		out := []byte(prefix)
		for _, v := range values {
			out = append(out, word(int(math.Round(v*(1<<16))))...)
		}
		return out
	}
	text := func(ascii string) []byte {
		out := slices.Concat([]byte("mluc"), word(0), word(1), word(12), []byte("enUS"), word(2*len(ascii)), word(28))
		for _, letter := range []byte(ascii) {
			out = append(out, 0, letter)
		}
		return out
	}
	const xyz = "XYZ \x00\x00\x00\x00"
	d50 := []float64{0.9642, 1, 0.8249}
	curve := numbers("para\x00\x00\x00\x00\x00\x00\x00\x00", s.curve...)
	if len(s.curve) > 1 {
		curve[9] = 3 // the type of function
	}
	tags := []struct {
		name string
		data []byte
	}{
		{"desc", text(s.name)}, {"cprt", text("No copyright")}, {"wtpt", numbers(xyz, d50...)},
		{"chad", numbers("sf32\x00\x00\x00\x00", // Bradford, from D65
			1.04788, 0.02292, -0.05020, 0.02959, 0.99048, -0.01706, -0.00923, 0.01508, 0.75168)},
		{"rXYZ", numbers(xyz, s.primaries[0][:]...)}, {"rTRC", curve},
		{"gXYZ", numbers(xyz, s.primaries[1][:]...)}, {"gTRC", curve},
		{"bXYZ", numbers(xyz, s.primaries[2][:]...)}, {"bTRC", curve},
	}
	out := make([]byte, tagTable+tagEntry*len(tags))
	copy(out[8:], "\x04\x20\x00\x00mntrRGB XYZ \x07\xd0\x00\x01\x00\x01\x00\x00\x00\x00\x00\x00acsp")
	copy(out[68:], numbers("", d50...))
	copy(out[tagTable-4:], word(len(tags)))
	for i, tag := range tags {
		copy(out[tagTable+tagEntry*i:], slices.Concat([]byte(tag.name), word(len(out)), word(len(tag.data))))
		out = slices.Concat(out, tag.data, make([]byte, -len(tag.data)&3))
	}
	copy(out, word(len(out)))
	return out
}
