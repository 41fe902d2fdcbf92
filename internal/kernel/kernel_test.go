package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestExpAndLogMatchMath(t *testing.T) {
	for x := float32(-19.9); x < 20; x += 0.0137 {
		want := math.Exp(float64(x))
		if got := float64(Exp(x)); math.Abs(got/want-1) > 2e-6 {
			t.Fatalf("Exp(%v) = %v, want %v", x, got, want)
		}
		if got := Log(float32(want)); math.Abs(float64(got-x)) > 4e-6 {
			t.Fatalf("Log(%v) = %v, want %v", want, got, x)
		}
	}
	if Exp(0) != 1 || Exp(-20) != 0 || Log(1) != 0 {
		t.Error("Exp(0), Exp(-20) and Log(1) must be exact")
	}
}

func randoms(rng *rand.Rand, n int) []float32 {
	v := make([]float32, n)
	for i := range v {
		v[i] = rng.Float32()
	}
	return v
}

func TestVectorGibbsGivesTheSameBits(t *testing.T) {
	if !vector {
		t.Skip("no vector kernels on this processor")
	}
	rng := rand.New(rand.NewPCG(1, 2))
	const n = 200
	for k := 1; k <= 35; k++ {
		m := Mesh{K: k, Start: []int32{0}, Pull: randoms(rng, n*k), P: randoms(rng, n*k)}
		var nodes []int32
		var scale []float32
		for _, i := range rng.Perm(n) {
			for range rng.IntN(12) {
				m.Neighbor = append(m.Neighbor, rng.Int32N(n))
			}
			m.Start = append(m.Start, int32(len(m.Neighbor)))
			nodes = append(nodes, int32(i))
			scale = append(scale, float32(math.Exp(6*rng.NormFloat64())))
		}
		m.Weight = randoms(rng, len(m.Neighbor))
		got, want := randoms(rng, n*Width(k)), randoms(rng, n*Width(k))
		m.Fields(got, nodes)
		m.fieldsGo(want, nodes)
		if !slices.Equal(got, want) {
			t.Fatalf("k = %d: fields differ", k)
		}
		Softmax(got, scale, k)
		softmaxGo(want, scale, k)
		if !slices.Equal(got, want) {
			t.Fatalf("k = %d: distributions differ", k)
		}
	}
}

func TestNearestMatchesItsTwinAndFindsItsSites(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	points := make([]Point, 101)
	for i := range points {
		points[i] = Point(randoms(rng, Dims))
	}
	c, sites := NewCloud(points), append(points[:20:20], points[3])
	index, distance := c.Nearest(sites)
	wantIndex, wantDistance := make([]int32, len(points)), make([]float32, len(points))
	c.nearestGo(sites, wantIndex, wantDistance)
	if !slices.Equal(index, wantIndex) || !slices.Equal(distance, wantDistance) {
		t.Error("the two forms differ")
	}
	for i := range 20 {
		if index[i] != int32(i) || distance[i] != 0 {
			t.Errorf("site %d is nearest to %d, at %v", i, index[i], distance[i])
		}
	}
}

func TestBlockDistanceMatchesItsDefinition(t *testing.T) {
	const stride = 44
	rng, a, b := rand.New(rand.NewPCG(5, 6)), make([]byte, 9*stride), make([]byte, 9*stride)
	for trial := range 20 {
		var want int32
		for i := range a {
			if a[i], b[i] = 0, 255; trial > 0 {
				a[i], b[i] = byte(rng.Uint32()), byte(rng.Uint32())
			}
			if i/stride < BlockSide && i%stride < 4*BlockSide {
				want += int32(max(a[i], b[i]) - min(a[i], b[i]))
			}
		}
		if got, plain := BlockDistance(a, b, stride), blockDistanceGo(a, b, stride); got != want || plain != want {
			t.Fatalf("got %d, and %d in Go, want %d", got, plain, want)
		}
	}
}
