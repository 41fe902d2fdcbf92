package imagegraph

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"
)

func noise(w, h int) *image.NRGBA {
	img, rng := image.NewNRGBA(image.Rect(-3, -2, w+1, h+1)), rand.NewPCG(1, 2)
	for i := range img.Pix {
		img.Pix[i] = uint8(rng.Uint64())
	}
	return img.SubImage(image.Rect(0, 0, w, h)).(*image.NRGBA)
}

func TestHalveTakesTheMeanOfFour(t *testing.T) {
	for _, size := range []image.Point{{1, 1}, {8, 6}, {7, 71}} {
		src := noise(size.X, size.Y)
		dst := Halve(src)
		for i, got := range dst.Pix {
			x, y, sum := i/4%dst.Rect.Dx(), i/dst.Stride, 2
			for corner := range 4 {
				sum += int(src.Pix[src.PixOffset(min(2*x+corner%2, size.X-1), min(2*y+corner/2, size.Y-1))+i%4])
			}
			if int(got) != sum/4 {
				t.Fatalf("%v: byte %d is %d, want %d", size, i, got, sum/4)
			}
		}
	}
}

func TestWeightsFollowTheFormula(t *testing.T) {
	img := noise(40, 30)
	g := NewGrid(img)
	const variance = 3 * 2 * (256*256 - 1) / 12.0 // of the difference of two uniform colours
	for i := range 40 * 30 {
		p := image.Pt(i%40, i/40)
		for d, got := range g.Weights(p.X, p.Y) {
			step, want := Steps()[d], 0.0
			if q := p.Add(step); q.In(img.Rect) {
				a, b := img.NRGBAAt(p.X, p.Y), img.NRGBAAt(q.X, q.Y)
				delta := math.Hypot(math.Hypot(float64(a.R)-float64(b.R), float64(a.G)-float64(b.G)), float64(a.B)-float64(b.B))
				want = (weightFloor + math.Exp(-delta*delta/2/variance)) / math.Hypot(float64(step.X), float64(step.Y))
			}
			if math.Abs(float64(got)-want) > 0.05 {
				t.Fatalf("%v, step %v: weight %v, want %v", p, step, got, want)
			}
		}
	}
}

func TestRegionsAgreeWithTheirPixels(t *testing.T) {
	const w, h, count = 150, 131, 200
	fence := image.Rect(20, 30, 101, 90)
	for name, img := range map[string]*image.NRGBA{"noise": noise(w, h), "flat": image.NewNRGBA(image.Rect(0, 0, w, h))} {
		r := NewRegions(img, count, fence)
		if n := len(r.Nodes); n < count/2 || n > count*5/4 {
			t.Errorf("%s: %d regions, want about %d", name, n, count)
		}
		area, red := make([]float32, len(r.Nodes)), make([]float32, len(r.Nodes))
		length, inside := map[link]float32{}, map[int32]bool{}
		for at, i := range r.Of {
			p := image.Pt(at%w, at/w)
			area[i]++
			red[i] += float32(img.NRGBAAt(p.X, p.Y).R)
			if was, seen := inside[i]; seen && was != p.In(fence) {
				t.Fatalf("%s: region %d crosses the fence", name, i)
			}
			inside[i] = p.In(fence)
			for _, step := range []image.Point{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
				if q := p.Add(step); q.In(img.Rect) && r.Of[q.Y*w+q.X] != i {
					length[link{i, r.Of[q.Y*w+q.X]}]++
				}
			}
		}
		if len(length) != len(r.Neighbor) {
			t.Errorf("%s: %d borders, want %d", name, len(r.Neighbor), len(length))
		}
		for i, n := range r.Nodes {
			if n.Area != area[i] || n.RGB[0] != red[i]/area[i] || n.Area > 8*w*h/count {
				t.Fatalf("%s: region %d is %+v, with %v pixels", name, i, n, area[i])
			}
			for e := r.Start[i]; e < r.Start[i+1]; e++ {
				if want := length[link{int32(i), r.Neighbor[e]}]; r.Borders[e].Length != want {
					t.Fatalf("%s: border %d is %v long, want %v", name, e, r.Borders[e].Length, want)
				}
			}
		}
	}
}
