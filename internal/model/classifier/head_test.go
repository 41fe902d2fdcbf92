package classifier

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// The loss here is the sum of the outputs, each with a random weight, and its slopes are taken by finite differences.
func TestBackwardAgreesWithFiniteDifferences(t *testing.T) {
	const pixels = 13
	random, h, gradient := rand.New(rand.NewPCG(1, 2)), newHead(2, false), newHead(2, false)
	values, slopes := h.newPass(pixels), h.newPass(pixels)
	for _, v := range [][]float32{h.all, values.in.v, slopes.out.v} {
		for i := range v {
			v[i] = float32(random.NormFloat64() / 5)
		}
	}
	loss := func() (sum float64) {
		h.forward(values)
		for i, v := range values.out.v {
			sum += float64(v) * float64(slopes.out.v[i])
		}
		return sum
	}
	loss()
	gradient.backward(head{second: h.second.transposed(), last: h.last.transposed()}, values, slopes)
	for i := 0; i < len(h.all); i += 37 {
		const step = 1.0 / 4096
		h.all[i] += step
		above := loss()
		h.all[i] -= 2 * step
		want := (above - loss()) / (2 * step)
		if h.all[i] += step; math.Abs(float64(gradient.all[i])-want) > 0.02 {
			t.Errorf("weight %d has the slope %g, want %g", i, gradient.all[i], want)
		}
	}
}

func TestTheResponsesAreTheSameInAMirror(t *testing.T) {
	size, random := image.Pt(64, 32), rand.New(rand.NewPCG(1, 2))
	rgb := make([]float32, 3*size.X*size.Y)
	for i := range rgb {
		rgb[i] = random.Float32()
	}
	mirrored := slices.Clone(rgb)
	for row := range slices.Chunk(mirrored, size.X) {
		slices.Reverse(row)
	}
	p, q := newPyramid(rgb, size), newPyramid(mirrored, size)
	var a, b [responses]float32
	for x := range size.X {
		p.at(a[:], x, x/2)
		q.at(b[:], size.X-1-x, x/2)
		for j := range a {
			if math.Abs(float64(a[j]-b[j])) > 2e-3 {
				t.Fatalf("response %d at %d is %g, and %g in the mirror", j, x, a[j], b[j])
			}
		}
	}
}

func TestTilesCoverTheGridOnce(t *testing.T) {
	for _, z := range []Zoom{{Pixels: 1}, {Pixels: 0.4, Patches: 0.06}, {Pixels: 0.5, Patches: 0.05, Side: 500}} {
		for _, size := range []image.Point{{1, 1}, {769, 3}, {6000, 4000}, {90, 7001}} {
			area, tiles := 0, z.Tiles(size)
			for i, tile := range tiles {
				area += tile.Rect.Dx() * tile.Rect.Dy()
				if !tile.view.window.In(image.Rectangle{Max: size}) || tile.view.window.Empty() || !tile.Rect.In(image.Rectangle{Max: z.Grid(size)}) ||
					slices.ContainsFunc(tiles[:i], func(other Tile) bool { return other.Rect.Overlaps(tile.Rect) }) {
					t.Fatalf("%v on %v: %+v", z, size, tile)
				}
			}
			if area != z.Grid(size).X*z.Grid(size).Y {
				t.Errorf("%v on %v: the tiles have %d cells of %v", z, size, area, z.Grid(size))
			}
		}
	}
}
