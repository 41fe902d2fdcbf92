package outline

import (
	"bytes"
	"image"
	"math"
	"math/rand/v2"
	"testing"
)

func TestRingsGiveBackTheMask(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		mask := image.NewGray(image.Rect(0, 0, 1+rng.IntN(12), 1+rng.IntN(12)))
		labels := 2 + rng.IntN(3)
		for i := range mask.Pix {
			mask.Pix[i] = uint8(rng.IntN(labels))
		}
		rings := Trace(mask)
		for id := uint8(1); id < uint8(labels); id++ {
			got, area := image.NewGray(mask.Rect), 0
			for _, r := range rings {
				if r.Label != id {
					continue
				}
				if area += r.Area; r.Hole() {
					Fill(got, r.corners(0), 0)
				} else {
					Fill(got, r.corners(0), 1)
				}
			}
			for i, v := range mask.Pix {
				if (v == id) != (got.Pix[i] == 1) {
					t.Fatalf("label %d of %v came back as %v", id, mask, got.Pix)
				}
			}
			if want := bytes.Count(mask.Pix, []byte{id}); area != want {
				t.Fatalf("label %d: the rings enclose %d pixels, want %d", id, area, want)
			}
		}
	}
}

func TestSimplifiedOutlinesStayClose(t *testing.T) {
	disc := func(radius float64) func(x, y int) bool {
		return func(x, y int) bool { return math.Hypot(float64(x)-70.3, float64(y)-69.6) < radius }
	}
	for name, c := range map[string]struct {
		inside           func(x, y int) bool
		points, mistakes int
	}{
		"pixel":     {func(x, y int) bool { return x == 3 && y == 4 }, 4, 0},
		"line":      {func(x, y int) bool { return x > 3 && y == 4 }, 4, 0},
		"rectangle": {func(x, y int) bool { return x < 50 && y > 20 }, 4, 0},
		"dot":       {disc(2.5), 20, 0},
		"disc":      {disc(60), 64, 170}, // of 11,300 pixels
	} {
		mask := image.NewGray(image.Rect(0, 0, 140, 140))
		for i := range mask.Pix {
			if c.inside(i%140, i/140) {
				mask.Pix[i] = 1
			}
		}
		ring := Trace(mask)[0]
		check := func(polygon []Point, fill func(*image.Gray, []Point, uint8)) {
			got, mistakes := image.NewGray(mask.Rect), 0
			fill(got, polygon, 1)
			for i, v := range got.Pix {
				mistakes += int(v ^ mask.Pix[i])
			}
			if len(polygon) < 3 || len(polygon) > c.points || mistakes > c.mistakes {
				t.Errorf("%s: %d points and %d wrong pixels", name, len(polygon), mistakes)
			}
		}
		check(ring.Polygon(Centres), Fill)
		check(ring.Polygon(Edges), FillInner)
	}
}

func TestShapesMayOverhang(t *testing.T) {
	const far = 1e300
	for name, draw := range map[string]func(*image.Gray){
		"polygon": func(m *image.Gray) { Fill(m, []Point{{-far, -far}, {far, -far}, {far, far}, {-far, far}}, 1) },
		"inner":   func(m *image.Gray) { FillInner(m, []Point{{-far, -9}, {far, -9}, {far, 9}, {-far, 9}}, 1) },
		"disc":    func(m *image.Gray) { FillDisc(m, Point{-5, 2}, 100, 1) },
		"band":    func(m *image.Gray) { FillBand(m, Point{-50, 2}, Point{50, 2}, 10, 1) },
	} {
		mask := image.NewGray(image.Rect(0, 0, 4, 4))
		if draw(mask); bytes.Contains(mask.Pix, []byte{0}) {
			t.Errorf("%s left %v", name, mask.Pix)
		}
	}
}
