package tensor

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

// eachForm runs a test on the plain loops, and on the vector ones that this processor has.
func eachForm(t *testing.T, test func(t *testing.T, r *rand.Rand)) {
	was := [2]bool{vector, wide}
	defer func() { vector, wide = was[0], was[1] }()
	for _, form := range slices.Compact([][2]bool{{}, {vector, false}, was}) {
		vector, wide = form[0], form[1]
		t.Run(map[[2]bool]string{{}: "plain", {true}: "vector", {true, true}: "wide"}[form], func(t *testing.T) {
			test(t, rand.New(rand.NewPCG(1, 2)))
		})
	}
}

// noise returns values between ±size, the same ones on every processor.
func noise(r *rand.Rand, n int, size float32) []float32 {
	v := make([]float32, n)
	for i := range v {
		v[i] = float32(r.IntN(1<<21)-1<<20) / (1 << 20) * size
	}
	return v
}

func anyLayout(r *rand.Rand, rows, cols int, size float32) Matrix {
	if r.IntN(2) == 0 {
		return ByRow(noise(r, Size(rows, cols), size), rows, cols)
	}
	return ByPanel(noise(r, Size(rows, cols), size), rows, cols)
}

func (m Matrix) at(row, col int) float64 { return float64(m.Data[m.Index(row, col)]) }

func expect(t *testing.T, m Matrix, tolerance float64, want func(row, col int) float64) {
	t.Helper()
	for i := range m.Rows {
		for j := range m.Cols {
			if got, want := m.at(i, j), want(i, j); !(math.Abs(got-want) <= tolerance*max(1, math.Abs(want))) {
				t.Fatalf("row %d, column %d of %d×%d is %v, want %v", i, j, m.Rows, m.Cols, got, want)
			}
		}
	}
}

func exactGELU(x float64) float64 { return x * math.Erfc(-x/math.Sqrt2) / 2 }

func randomProduct(r *rand.Rand) Product {
	rows, depth, cols := 1+r.IntN(60), 1+r.IntN(20), 1+r.IntN(400)
	p := Product{
		Weights: noise(r, rows*depth, 1), Activation: Activation(r.IntN(4)),
		In: anyLayout(r, depth, cols, 1), Out: anyLayout(r, rows, cols, 1),
	}
	if r.IntN(2) == 0 {
		p.Bias = noise(r, rows, 1)
	}
	if r.IntN(2) == 0 {
		p.Scale = noise(r, rows, 2)
	}
	p.Add = [][]float32{nil, p.Out.Data, noise(r, len(p.Out.Data), 1)}[r.IntN(3)]
	return p
}

func TestMultiply(t *testing.T) {
	eachForm(t, func(t *testing.T, r *rand.Rand) {
		for range 60 {
			p := randomProduct(r)
			add := slices.Clone(p.Add)
			Multiply(p)
			expect(t, p.Out, 1e-5, func(i, j int) (v float64) {
				for k := range p.In.Rows {
					v += float64(p.Weights[i*p.In.Rows+k]) * p.In.at(k, j)
				}
				if p.Bias != nil {
					v += float64(p.Bias[i])
				}
				if p.Scale != nil {
					v *= float64(p.Scale[i])
				}
				if add != nil {
					v += float64(add[p.Out.Index(i, j)])
				}
				return []float64{Identity: v, ReLU: max(v, 0), GELU: exactGELU(v), Exp2: math.Exp2(v)}[p.Activation]
			})
		}
	})
}

func TestARoundedProductStaysClose(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		p := randomProduct(r)
		rows, depth, cols := pieces(p.Out.Rows, tileRows)*tileRows, 16*(1+r.IntN(4)), p.Out.Cols
		p.In, p.Weights = ByPanel(noise(r, Size(depth, cols), 1), depth, cols), noise(r, rows*depth, 0.2)
		p.Out, p.Add, p.Bias, p.Scale = anyLayout(r, rows, cols, 1), noise(r, Size(rows, cols), 1), noise(r, rows, 1), noise(r, rows, 1)
		want := p.Out
		Multiply(p)
		p.Round, p.Out.Data = true, make([]float32, len(want.Data))
		Multiply(p)
		expect(t, p.Out, 5e-4, want.at)
	}
}

// Parallel vectors have the largest sum, and a lone value is the largest term.
func TestARoundedProductDoesNotOverflow(t *testing.T) {
	const n, depth = 4, 1536
	weights := make([]float32, n*depth) // a row of zeros, a lone value, and two flat rows
	weights[depth+5] = -1e4
	for k := range depth {
		weights[2*depth+k], weights[3*depth+k] = 1e-3, -70
	}
	in, out := ByPanel(make([]float32, Size(depth, n)), depth, n), ByRow(make([]float32, Size(n, n)), n, n)
	for i, v := range weights {
		in.Data[in.Index(i%depth, i/depth)] = v
	}
	Multiply(Product{Weights: weights, In: in, Out: out, Round: true})
	expect(t, out, 2e-3, func(i, j int) (v float64) {
		for k := range depth {
			v += float64(weights[i*depth+k]) * in.at(k, j)
		}
		return v
	})
}

func TestConvolution(t *testing.T) {
	eachForm(t, func(t *testing.T, r *rand.Rand) {
		spare := slices.Repeat([]float32{float32(math.NaN())}, 5000)
		for range 40 {
			c := Convolution{Side: 2 + 2*r.IntN(8), Stride: 1 + r.IntN(2), Dilation: 1}
			if c.Stride == 1 {
				c.Dilation += r.IntN(3)
			}
			inputs, outputs, side := 1+r.IntN(4), 1+r.IntN(6), c.Side/c.Stride
			in := ByRow(noise(r, Size(inputs, c.Side*c.Side), 1), inputs, c.Side*c.Side)
			p := Product{Weights: noise(r, outputs*inputs*9, 1), Out: anyLayout(r, outputs, side*side, 1)}
			p.In, p.Offsets = c.Arrange(in, &spare)
			Multiply(p)
			expect(t, p.Out, 1e-5, func(i, j int) (v float64) {
				for k := range inputs * 9 {
					x, y := j%side*c.Stride+(k%3-1)*c.Dilation, j/side*c.Stride+(k/3%3-1)*c.Dilation
					if min(x, y) >= 0 && max(x, y) < c.Side {
						v += float64(p.Weights[i*inputs*9+k]) * in.at(k/9, y*c.Side+x)
					}
				}
				return v
			})
		}
	})
}

func TestGELUIsExact(t *testing.T) {
	eachForm(t, func(t *testing.T, r *rand.Rand) {
		in := anyLayout(r, 200, Panel, 8)
		copy(in.Data, []float32{0, 1e30, -1e30, 1e-30, 6, -6, 100, -100})
		out := in
		out.Data = slices.Clone(in.Data)
		gelu(out.Data, out.Rows, out.RowStride)
		expect(t, out, 1e-6, func(i, j int) float64 { return exactGELU(in.at(i, j)) })
	})
}

func TestLayerNorm(t *testing.T) {
	eachForm(t, func(t *testing.T, r *rand.Rand) {
		for _, size := range []float32{0, 1e-3, 1, 500} {
			rows, cols := 2+r.IntN(50), 1+r.IntN(60)
			in, out, bare := anyLayout(r, rows, cols, size), anyLayout(r, rows, cols, 1), anyLayout(r, rows, cols, 1)
			gain, bias := noise(r, rows, 2), noise(r, rows, 1)
			LayerNorm(out, in, gain, bias, 1e-6)
			LayerNorm(bare, in, nil, nil, 1e-6)
			want := func(i, j int) float64 {
				var mean, square float64
				for k := range rows {
					mean += in.at(k, j) / float64(rows)
					square += in.at(k, j) * in.at(k, j) / float64(rows)
				}
				return (in.at(i, j) - mean) / math.Sqrt(square-mean*mean+1e-6)
			}
			expect(t, bare, 1e-5, want)
			expect(t, out, 1e-5, func(i, j int) float64 { return want(i, j)*float64(gain[i]) + float64(bias[i]) })
		}
	})
}

func TestAttend(t *testing.T) {
	eachForm(t, func(t *testing.T, r *rand.Rand) {
		// The largest scores would overflow a softmax that did not subtract the top one.
		for _, size := range []float32{0, 1, 1, 5, 5, 300} {
			heads, depth, width, queries, keys := 1+r.IntN(3), 1+r.IntN(9), 1+r.IntN(19), 1+r.IntN(120), 1+r.IntN(60)
			if size == 1 {
				queries, keys = queries/4+1, keys+mixedKeys
			}
			query, out := anyLayout(r, heads*depth, queries, size), anyLayout(r, heads*width, queries, 1)
			key := anyLayout(r, heads*depth, keys, 1)
			value := ByRow(noise(r, Size(heads*width, keys), 1), heads*width, keys)
			Attend(out, query, key, value, heads)
			expect(t, out, 3e-5, func(i, j int) float64 {
				var sum, total float64
				for k := range keys {
					score := 0.0
					for d := i / width * depth; d < (i/width+1)*depth; d++ {
						score += query.at(d, j) * key.at(d, k)
					}
					w := math.Exp(score / math.Sqrt(float64(depth)))
					sum, total = sum+w*value.at(i, k), total+w
				}
				return sum / total
			})
		}
	})
}

func TestRoundedAttentionStaysClose(t *testing.T) {
	eachForm(t, func(t *testing.T, r *rand.Rand) {
		for _, keys := range []int{5, 100, 2*mixedKeys + 1} {
			const rows, queries = 64, 61
			query, key := ByPanel(noise(r, Size(rows, queries), 3), rows, queries), ByPanel(noise(r, Size(rows, keys), 3), rows, keys)
			value, got := ByRow(noise(r, Size(rows, keys), 1), rows, keys), anyLayout(r, rows, queries, 1)
			AttendRounded(got, query, key, value, 2)
			Attend(query, query, key, value, 2)
			expect(t, got, 1e-3, query.at)
		}
	})
}

func TestAttendWithinWindows(t *testing.T) {
	eachForm(t, func(t *testing.T, r *rand.Rand) {
		for range 10 {
			heads, rows, windows, queries, keys := 2, 2*(1+r.IntN(12)), 1+r.IntN(5), 1+r.IntN(70), 1+r.IntN(70)
			roomy := func(cols int) Matrix {
				return ByRow(noise(r, Size(rows, windows*cols+Panel), 1), rows, windows*cols+Panel).Columns(0, windows*cols)
			}
			out, query, key, value := roomy(queries), roomy(queries), roomy(keys), roomy(keys)
			AttendWithin(out, query, key, value, heads, windows)
			for w := range windows {
				want := anyLayout(r, rows, queries, 1)
				Attend(want, query.Columns(w*queries, (w+1)*queries), key.Columns(w*keys, (w+1)*keys), value.Columns(w*keys, (w+1)*keys), heads)
				expect(t, out.Columns(w*queries, (w+1)*queries), 0, want.at)
			}
		}
	})
}

func TestScatterAddsWhatGatherTook(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	from, picked, columns := anyLayout(r, 5, 70, 1), anyLayout(r, 5, 40, 1), []int32{}
	for _, c := range r.Perm(80)[:40] {
		columns = append(columns, int32(c-10))
	}
	picked.Gather(from, columns)
	sum := from
	sum.Data = slices.Clone(from.Data)
	picked.Scatter(sum, columns)
	expect(t, sum, 0, func(i, j int) float64 {
		if slices.Contains(columns, int32(j)) {
			return 2 * from.at(i, j)
		}
		return from.at(i, j)
	})
}

// checksum runs every loop, and returns a checksum of the results' bits.
func checksum() uint32 {
	r, sum := rand.New(rand.NewPCG(3, 4)), crc32.NewIEEE()
	for range 20 {
		p := randomProduct(r)
		Multiply(p)
		rows, cols := p.Out.Rows, p.Out.Cols
		x := ByRow(make([]float32, Size(rows, cols)), rows, cols)
		LayerNorm(x, p.Out, noise(r, rows, 2), noise(r, rows, 1), 1e-6)
		Attend(p.Out, p.Out, x, x, 1)
		_ = binary.Write(sum, binary.LittleEndian, p.Out.Data)
	}
	return sum.Sum32()
}

func TestBitsDoNotDependOnTheCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := checksum()
	runtime.GOMAXPROCS(5)
	if together := checksum(); together != alone {
		t.Errorf("one core gives %#x, and five give %#x", alone, together)
	}
}

func TestAProductThatIsSharedOutHasTheSameBits(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	const rows, depth, cols = 204, 64, 400
	r := rand.New(rand.NewPCG(1, 2))
	p := Product{Weights: noise(r, rows*depth, 1), In: ByPanel(noise(r, Size(depth, cols), 1), depth, cols)}
	on := func(cores int) []float32 {
		runtime.GOMAXPROCS(cores)
		defer func(was bool) { wide = was }(wide)
		wide = wide && cores > 1 // nor does AVX-512 change them
		p.Out = ByRow(noise(r, Size(rows, cols), 1), rows, cols)
		Multiply(p)
		return p.Out.Data
	}
	for _, p.Round = range []bool{false, true} {
		if rows*depth*cols < worthSharing || !slices.Equal(on(1), on(7)) {
			t.Errorf("one core and seven differ, with Round %v", p.Round)
		}
	}
}

func TestAVX2AndNEONGiveTheSameBits(t *testing.T) {
	if !vector {
		t.Skip("no vector loops")
	}
	if got, want := checksum(), uint32(0xcfe9bfe1); got != want {
		t.Errorf("the checksum is %#x, want %#x", got, want)
	}
}

func TestShapesAreChecked(t *testing.T) {
	for name, spoil := range map[string]func(p *Product){
		"weights": func(p *Product) { p.Weights = p.Weights[1:] },
		"input":   func(p *Product) { p.In.Data = p.In.Data[1:] },
		"output":  func(p *Product) { p.Out.Data = p.Out.Data[1:] },
		"bias":    func(p *Product) { p.Bias = []float32{} },
		"add":     func(p *Product) { p.Add = p.Out.Data[1:] },
		"offsets": func(p *Product) { p.Offsets = slices.Repeat([]int32{-1}, p.In.Rows) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			p := randomProduct(rand.New(rand.NewPCG(1, 2)))
			spoil(&p)
			Multiply(p)
		})
	}
}

func BenchmarkMultiply(b *testing.B) {
	for name, shape := range map[string][2]int{"square": {384, 384}, "widen": {1536, 384}, "narrow": {384, 1536}} {
		b.Run(name, func(b *testing.B) {
			r, rows, depth, cols := rand.New(rand.NewPCG(1, 2)), shape[0], shape[1], 11*Panel
			p := Product{
				Weights: noise(r, rows*depth, 1), Round: true,
				In: ByPanel(noise(r, depth*cols, 1), depth, cols), Out: ByPanel(make([]float32, rows*cols), rows, cols),
			}
			for b.Loop() {
				Multiply(p)
			}
			b.ReportMetric(float64(2*rows*depth*cols*b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOP/s")
		})
	}
}
