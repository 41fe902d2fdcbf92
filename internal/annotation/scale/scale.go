// Package scale says how large a picture's pixels are, and where they lie on a map.
package scale

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Scale is zero for a picture that has none.
type Scale struct {
	// X and Y are the sides of a pixel, and Z the step from slice to slice. Each is 0 if it is not known.
	X, Y, Z float64
	Unit    string
	// Resolution is the dots per inch, across and down. Most say only how large a photo is printed.
	Resolution [2]float64
	Map        *Map
}

// Micron is the unit of most microscopes.
const Micron = "µm"

// metres has the length of each unit that can be converted.
var metres = map[string]float64{
	"pm": 1e-12, "Å": 1e-10, "nm": 1e-9, Micron: 1e-6, "mm": 1e-3, "cm": 1e-2, "m": 1, "km": 1e3, "in": 0.0254, "ft": 0.3048,
}

var spellings = map[string]string{
	"um": Micron, "μm": Micron, `\u00b5m`: Micron, "\xb5m": Micron, "micron": Micron, "microns": Micron, "micrometer": Micron, "micrometre": Micron,
	"nanometer": "nm", "millimeter": "mm", "meter": "m", "metre": "m", "inch": "in", `\u00c5`: "Å", "pixel": "", "pixels": "", "px": "",
}

// UnitNamed returns the usual spelling of a unit, which for pixels is "".
func UnitNamed(name string) string {
	if unit, known := spellings[cmp.Or(strings.ToLower(strings.ToValidUTF8(name, "µ")), "px")]; known {
		return unit
	}
	return strings.ToValidUTF8(name, "?")
}

// Convert returns a length in another unit, or 0 if the two cannot be compared.
func Convert(length float64, from, to string) float64 {
	if from == to {
		return length
	} else if metres[to] == 0 {
		return 0
	}
	return length * metres[from] / metres[to]
}

func usable(length float64) bool { return length > 1e-100 && length < 1e100 }

// Sized returns s with a pixel size, unless the figures make none.
func (s Scale) Sized(x, y, z float64, unit string) Scale {
	if unit != "" && usable(x) && usable(y) {
		if s.X, s.Y, s.Z, s.Unit = x, y, 0, unit; usable(z) {
			s.Z = z
		}
	}
	return s
}

// Known reports whether there is a pixel size or a place on a map.
func (s Scale) Known() bool { return s.Unit != "" || s.Map != nil }

// Or returns s if that is Known or has a resolution while other is not Known, and otherwise other.
func (s Scale) Or(other Scale) Scale {
	if s.Known() || !other.Known() && s.Resolution[0] > 0 {
		return s
	}
	return other
}

// Contradicts reports whether two scales give a pixel different sizes or places, by more than rounding does.
func (s Scale) Contradicts(other Scale) bool {
	const rounding = 0.01 // of a pixel
	a, placed := s.Map.Transform()
	if b, both := other.Map.Transform(); placed && both {
		for i := range a {
			if math.Abs(a[i]-b[i]) > rounding*math.Sqrt(math.Abs(a.Determinant())) {
				return true
			}
		}
	}
	off := func(own, theirs float64) bool {
		theirs = Convert(theirs, other.Unit, s.Unit)
		return own > 0 && theirs > 0 && math.Abs(own-theirs) > rounding*own
	}
	return off(s.X, other.X) || off(s.Y, other.Y) || off(s.Z, other.Z)
}

// At returns the sides of the pixel at a position, and their unit, which is "px" if they are not known.
func (s Scale) At(x, y float64) (across, down float64, unit string) {
	if s.Unit != "" {
		return s.X, s.Y, s.Unit
	} else if s.Map != nil {
		if across, down, unit = s.Map.pixelAt(x, y); usable(across) && usable(down) {
			return across, down, unit
		}
	}
	return 1, 1, "px"
}

// Transposed returns the scale of a picture whose rows have become its columns.
func (s Scale) Transposed() Scale {
	s.X, s.Y, s.Resolution = s.Y, s.X, [2]float64{s.Resolution[1], s.Resolution[0]}
	return s
}

var sizeText = regexp.MustCompile(`^([-+.,\deE ]*[.\d]) *(\pL+)$`)

// UnmarshalText reads a pixel size such as 0.65um, or X,Y,Z as in 0.65,0.65,2um.
func (s *Scale) UnmarshalText(text []byte) error {
	var sides []float64
	match := sizeText.FindStringSubmatch(strings.TrimSpace(string(text)))
	if match != nil {
		for field := range strings.SplitSeq(match[1], ",") {
			side, _ := strconv.ParseFloat(strings.TrimSpace(field), 64)
			if sides = append(sides, side); !usable(side) {
				match = nil
			}
		}
	}
	// Two numbers are more likely one with a decimal comma.
	if match == nil || len(sides) != 1 && len(sides) != 3 {
		return fmt.Errorf("%q is not a pixel size such as 0.65um, or 0.65,0.65,2um for a stack", text)
	} else if len(sides) == 1 {
		sides = append(sides, sides[0], 0)
	}
	*s = Scale{X: sides[0], Y: sides[1], Z: sides[2], Unit: cmp.Or(UnitNamed(match[2]), "px")}
	return nil
}

// Round returns the longest length of 1, 2 or 5 times a power of ten that is at most the given one, and its text.
func Round(most float64, unit string) (length float64, text string) {
	power := math.Pow(10, math.Floor(math.Log10(most)))
	for _, digit := range []float64{1, 2, 5} {
		if digit*power <= most {
			length = digit * power
		}
	}
	for _, to := range []string{"nm", Micron, "mm", "m", "km"} {
		if n := Convert(length, unit, to); n > 0.99 && n < 999 && unit != "ft" && unit != "in" {
			return length, fmt.Sprintf("%.3g %s", n, to)
		}
	}
	return length, strconv.FormatFloat(length, 'f', -1, 32) + " " + unit
}
