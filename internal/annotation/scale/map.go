package scale

import "math"

// A Map holds the tags of GeoTIFF as they were read, so that a mask gets exactly its picture's.
type Map struct {
	PixelScale, Tiepoints, Matrix []float64
	Keys                          []uint16
	Doubles                       []float64
	Text                          string
}

// The keys of GeoTIFF that matter here, and their values.
const (
	keyModel, keyRaster, keyGeographic, keyProjected, keyLinearUnit = 1024, 1025, 2048, 3072, 3076

	geographic, pixelIsPoint, userDefined = 2, 2, 32767
	foot, surveyFoot                      = 9002, 9003
)

// key returns 0 for one that is absent.
func (m *Map) key(id uint16) int {
	for k := m.Keys[min(4, len(m.Keys)):]; len(k) >= 4; k = k[4:] {
		if k[0] == id && k[1] == 0 {
			return int(k[3])
		}
	}
	return 0
}

// WebMercator is the EPSG code of most maps on the web.
const WebMercator = 3857

// EPSG returns the code of the coordinate system, or 0 if it has none.
func (m *Map) EPSG() int {
	code := m.key(keyProjected)
	if m.key(keyModel) == geographic {
		code = m.key(keyGeographic)
	}
	return code % userDefined
}

// A Transform takes the position x, y to [0]·x + [1]·y + [2], [3]·x + [4]·y + [5].
type Transform [6]float64

// Apply returns where a position lies. Pixel (x, y) is the square from there to (x+1, y+1).
func (t Transform) Apply(x, y float64) (u, v float64) {
	return t[0]*x + t[1]*y + t[2], t[3]*x + t[4]*y + t[5]
}

// Determinant is the area of a pixel. It is negative where north is up.
func (t Transform) Determinant() float64 { return t[0]*t[4] - t[1]*t[3] }

// Transform returns false, and the identity, for no map and for one that has only control points.
func (m *Map) Transform() (t Transform, ok bool) {
	switch {
	case m == nil:
	case len(m.PixelScale) >= 2 && len(m.Tiepoints) >= 6:
		s, p := m.PixelScale, m.Tiepoints
		t = Transform{s[0], 0, p[3] - p[0]*s[0], 0, -s[1], p[4] + p[1]*s[1]}
	case len(m.Matrix) == 16:
		t = Transform{m.Matrix[0], m.Matrix[1], m.Matrix[3], m.Matrix[4], m.Matrix[5], m.Matrix[7]}
	}
	if !usable(math.Abs(t.Determinant())) || !usable(1+math.Abs(t[2])+math.Abs(t[5])) {
		return Transform{1, 0, 0, 0, 1, 0}, false
	} else if m.key(keyRaster) == pixelIsPoint {
		t[2], t[5] = t.Apply(-0.5, -0.5)
	}
	return t, true
}

// pixelAt gives degrees as metres on the ellipsoid of WGS 84.
func (m *Map) pixelAt(x, y float64) (across, down float64, unit string) {
	t, ok := m.Transform()
	if !ok {
		return 0, 0, ""
	}
	east, north, unit := 1.0, 1.0, "m"
	switch linear := m.key(keyLinearUnit); {
	case m.key(keyModel) == geographic:
		const radius, eccentricity2, degree = 6378137, 6.69437999014e-3, math.Pi / 180
		_, latitude := t.Apply(x, y)
		sin, cos := math.Sincos(latitude * degree)
		w := math.Sqrt(1 - eccentricity2*sin*sin)
		east, north = degree*radius*cos/w, degree*radius*(1-eccentricity2)/(w*w*w)
	case linear == foot || linear == surveyFoot:
		unit = "ft"
	case m.key(keyModel) == 0 || linear > surveyFoot:
		unit = "map units"
	}
	across = math.Hypot(t[0]*east, t[3]*north)
	return across, math.Abs(t.Determinant()*east*north) / across, unit
}
