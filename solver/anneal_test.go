package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

// randomProblem joins each node to about 2·links others within reach.
func randomProblem(seed uint64, n, k, links, reach int) *Problem {
	rng := rand.New(rand.NewPCG(seed, 7))
	to, weight := make([][]int32, n), make([][]float32, n)
	p := &Problem{K: k, Start: []int32{0}}
	for i := range n {
		for range links {
			m, w := (i+1+rng.IntN(reach))%n, rng.Float32()
			to[i], weight[i] = append(to[i], int32(m)), append(weight[i], w)
			to[m], weight[m] = append(to[m], int32(i)), append(weight[m], w)
		}
	}
	for i := range n {
		p.Neighbor, p.Weight = append(p.Neighbor, to[i]...), append(p.Weight, weight[i]...)
		p.Start = append(p.Start, int32(len(p.Neighbor)))
		p.Degree = append(p.Degree, 0.5+rng.Float32())
		for range k {
			p.Pull = append(p.Pull, rng.Float32())
		}
	}
	return p
}

func mustAnnealer(tb testing.TB, p *Problem) *Annealer {
	tb.Helper()
	a, err := NewAnnealer(p)
	if err != nil {
		tb.Fatal(err)
	}
	return a
}

func mustRelax(tb testing.TB, a *Annealer, beta float64, passes int) {
	tb.Helper()
	if err := a.Relax(tb.Context(), beta, passes); err != nil {
		tb.Fatal(err)
	}
}

// slowFreeEnergy is L written straight from its definition.
func slowFreeEnergy(pr *Problem, p []float32, beta float64) (l float64) {
	for i := range pr.nodes() {
		for j := range pr.K {
			pij := float64(p[i*pr.K+j])
			l += float64(pr.Pull[i*pr.K+j]) * (1 - pij)
			if pij > 0 {
				l += float64(pr.Degree[i]) / beta * pij * math.Log(pij)
			}
		}
		for e := pr.Start[i]; e < pr.Start[i+1]; e++ {
			together := 0.0
			for j := range pr.K {
				together += float64(p[i*pr.K+j]) * float64(p[int(pr.Neighbor[e])*pr.K+j])
			}
			l += float64(pr.Weight[e]) * (1 - together) / 2
		}
	}
	return l
}

func TestFreeEnergyNeverRisesAndRowsSumToOne(t *testing.T) {
	for _, k := range []int{2, 3, 8, 13} {
		pr := randomProblem(uint64(k), 300, k, 3, 299)
		a := mustAnnealer(t, pr)
		for beta := 0.05; beta < 100; beta *= 2 {
			before := slowFreeEnergy(pr, a.P(), beta)
			for passes := range 5 {
				mustRelax(t, a, beta, passes+1)
				l := slowFreeEnergy(pr, a.P(), beta)
				slack := 1e-5*math.Abs(l) + 1e-3
				if l > before+slack {
					t.Fatalf("k = %d, β = %g: L rose from %v to %v", k, beta, before, l)
				}
				if got := a.Stage(beta).FreeEnergy; math.Abs(got-l) > slack {
					t.Fatalf("k = %d, β = %g: Stage gives L = %v, want %v", k, beta, got, l)
				}
				before = l
			}
			for row := range slices.Chunk(a.P(), k) {
				var sum float64
				for _, p := range row {
					sum += float64(p)
				}
				if math.Abs(sum-1) > 1e-5 {
					t.Fatalf("row %v sums to %v", row, sum)
				}
			}
		}
	}
}

func TestOneCoreAndManyAgreeExactly(t *testing.T) {
	pr := randomProblem(1, 50000, 3, 4, 200)
	solve := func(cores int) ([]float32, float64) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		a := mustAnnealer(t, pr)
		if len(a.scratch) != cores {
			t.Fatalf("%d workers on %d cores", len(a.scratch), cores)
		}
		for beta := 0.2; beta < 4; beta *= 2 {
			mustRelax(t, a, beta, 6)
		}
		return a.P(), a.Stage(4).FreeEnergy
	}
	p1, l1 := solve(1)
	p4, l4 := solve(4)
	if !slices.Equal(p1, p4) || l1 != l4 {
		t.Errorf("results differ: L = %v and %v", l1, l4)
	}
}

func TestPlanNeverUpdatesNeighboursTogether(t *testing.T) {
	for name, pr := range map[string]*Problem{
		"over 64 colours": randomProblem(2, 150, 2, 200, 149),
		"local":           randomProblem(2, 40000, 2, 2, 300),
		"scattered":       randomProblem(2, 40000, 2, 2, 39999),
	} {
		type place struct{ phase, task, batch int }
		places := map[int32]place{}
		for step, tasks := range plan(pr) {
			for n, task := range tasks {
				for b, nodes := range task.batches {
					for _, i := range nodes {
						places[i] = place{step, n, b}
					}
				}
			}
		}
		if len(places) != pr.nodes() {
			t.Fatalf("%s: %d nodes are in a batch", name, len(places))
		}
		for i, a := range places {
			for _, to := range pr.Neighbor[pr.Start[i]:pr.Start[i+1]] {
				if b := places[to]; a == b || a.phase == b.phase && a.task != b.task {
					t.Fatalf("%s: neighbours %d and %d may be updated together", name, i, to)
				}
			}
		}
	}
}

func TestPassesAllocateNothing(t *testing.T) {
	a := mustAnnealer(t, randomProblem(3, 1000, 4, 3, 50))
	allocations := func(passes int) float64 {
		return testing.AllocsPerRun(3, func() {
			clear(a.P())
			mustRelax(t, a, 1, passes)
		})
	}
	if one, many := allocations(1), allocations(20); many > one {
		t.Errorf("%v allocations in one pass, %v in twenty", one, many)
	}
}

func TestRelaxStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	a := mustAnnealer(t, randomProblem(4, 100, 2, 3, 50))
	if err := a.Relax(ctx, 1, 100); !errors.Is(err, context.Canceled) || a.P()[0] != 0.5 {
		t.Errorf("error %v, p = %v", err, a.P()[0])
	}
}

func TestMalformedProblemsAreRefused(t *testing.T) {
	for name, spoil := range map[string]func(*Problem){
		"no terminals":   func(p *Problem) { p.K = 0 },
		"no Start":       func(p *Problem) { p.Start = nil },
		"falling Start":  func(p *Problem) { p.Start[1] = 1 << 20 },
		"wild neighbour": func(p *Problem) { p.Neighbor[3] = -1 },
		"short Pull":     func(p *Problem) { p.Pull = p.Pull[1:] },
		"short Weight":   func(p *Problem) { p.Weight = p.Weight[1:] },
	} {
		p := randomProblem(5, 10, 2, 2, 9)
		spoil(p)
		if _, err := NewAnnealer(p); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

// BenchmarkAnnealer anneals a graph of an image's size and locality; run it
// with -cpu 1,2 for the gain from a second core.
func BenchmarkAnnealer(b *testing.B) {
	for _, k := range []int{2, 8} {
		b.Run(fmt.Sprint("k=", k), func(b *testing.B) {
			pr := randomProblem(6, 300000, k, 4, 640)
			for range b.N {
				b.StopTimer()
				a := mustAnnealer(b, pr)
				b.StartTimer()
				for beta := 0.1; beta < 20; beta *= 1.6 {
					mustRelax(b, a, beta, 4)
				}
			}
		})
	}
}
