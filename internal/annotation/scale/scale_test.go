package scale

import (
	"math"
	"testing"
)

func TestABarHasARoundLength(t *testing.T) {
	for _, c := range []struct {
		most       float64
		unit, want string
	}{{73, Micron, "50 µm"}, {0.3, Micron, "200 nm"}, {1000, Micron, "1 mm"}, {2600, "m", "2 km"}, {4, "cm", "20 mm"}, {120, "ft", "100 ft"}} {
		if length, text := Round(c.most, c.unit); text != c.want || length > c.most || length < c.most/2.5 {
			t.Errorf("%v %s: %v, %q", c.most, c.unit, length, text)
		}
	}
}

func TestDegreesAreMeasuredInMetres(t *testing.T) {
	s := Scale{Map: &Map{PixelScale: []float64{1, 1, 0}, Tiepoints: []float64{0, 0, 0, 10, 60, 0}, Keys: []uint16{1, 1, 0, 1, keyModel, 0, 1, geographic}}}
	// At 60° a degree is 55,800 m across and 111,412 m down.
	if across, down, unit := s.At(0, 0); math.Round(across) != 55800 || math.Round(down) != 111412 || unit != "m" {
		t.Errorf("a pixel is %v by %v %s", across, down, unit)
	}
}

func TestScalesContradictOnlyInWhatBothKnow(t *testing.T) {
	tile := func(east float64) Scale {
		return Scale{Map: &Map{PixelScale: []float64{10, 10}, Tiepoints: []float64{0, 0, 0, east, 0, 0}}}
	}
	half := Scale{X: 0.5, Y: 0.5, Unit: Micron}
	for i, c := range []struct {
		a, b Scale
		want bool
	}{
		{half, Scale{}, false}, {half, Scale{X: 500, Y: 500, Z: 9, Unit: "nm"}, false}, {half, Scale{X: 0.5, Y: 9, Unit: Micron}, true},
		{tile(1e5), tile(1e5 + 0.01), false}, {tile(1e5), tile(1e5 + 10), true}, {tile(1e5), Scale{}, false},
	} {
		if c.a.Contradicts(c.b) != c.want || c.b.Contradicts(c.a) != c.want {
			t.Errorf("case %d: want %v", i, c.want)
		}
	}
}
