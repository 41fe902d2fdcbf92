package solver

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/huge"
	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/solver/internal/ibfs"
)

// unclaimed marks a node that lies on no terminal's side.
const unclaimed = -1

// An isolation holds, for each terminal, the smallest side of a minimum cut that
// parts it from all the others. The sides do not overlap, and some minimum
// multiway cut leaves each of them whole.
type isolation struct {
	side     []int32 // by node: its terminal, or unclaimed
	heaviest int32   // the terminal that costs most to isolate
	// weight is that of the partition, which is at most 2 − 2/k times the minimum. The bound is half of the
	// cuts' sum: each part's boundary isolates its terminal, and each cut edge lies on two boundaries.
	weight, bound float64
}

// isolate finds the isolating cuts. The sides that are found are sinks for the later flows, which are
// therefore shorter. If ctx ends, the error comes with the cuts so far, in which the other terminals are alone.
func (in *instance) isolate(ctx context.Context, progress span) (iso *isolation, err error) {
	iso = &isolation{side: huge.Make[int32](in.nodes)}
	for v := range iso.side {
		if iso.side[v] = unclaimed; v < in.k {
			iso.side[v] = int32(v)
		}
	}
	n, links := in.network()
	found := 0
	for j := range int32(in.k) {
		if j > 0 {
			in.supply(n.Excess, links, iso.side, j)
		}
		if err = n.Cut(ctx); err != nil {
			break
		}
		for v := in.k; v < in.nodes; v++ {
			if n.Supplied(v) {
				iso.side[v] = j
			} else if in.k == 2 { // the second cut is the same again
				iso.side[v] = 1
			}
		}
		if found++; in.k == 2 {
			found = 2
			break
		}
		progress.report(float64(found) / float64(in.k))
	}
	iso.weigh(in, found)
	return iso, err
}

// network returns that of the free nodes, with the first terminal's supplies. If there are to be more flows, links lists the terminals' edges.
func (in *instance) network() (n *ibfs.Network, links []int32) {
	degree, excess, k := huge.Make[int32](in.nodes+1), huge.Make[float64](in.nodes), int32(in.k)
	var all sync.WaitGroup
	all.Go(func() {
		for i, e := range in.source.Edges {
			if u, v := in.ends(e); u < k && v >= k && e.Weight > 0 {
				if excess[v] += in.weight(e) * float64(1-2*min(u, 1)); k > 2 {
					links = append(links, int32(i))
				}
			}
		}
	})
	for _, e := range in.source.Edges {
		if u, v := in.ends(e); u >= k && u != v && e.Weight > 0 {
			degree[u+1]++
			degree[v+1]++
		}
	}
	n = ibfs.New(degree)
	for _, e := range in.source.Edges {
		if u, v := in.ends(e); u >= k && u != v && e.Weight > 0 {
			n.Join(u, v, in.weight(e))
		}
	}
	all.Wait()
	n.Excess = excess
	return n, links
}

// supply gives each node its weight to terminal j, less that to the others.
func (in *instance) supply(excess []float64, links, side []int32, j int32) {
	for v := in.k; v < in.nodes; v++ {
		if excess[v] = 0; side[v] != unclaimed {
			excess[v] = math.Inf(-1)
		}
	}
	for _, i := range links {
		e := in.source.Edges[i]
		if u, v := in.ends(e); u == j {
			excess[v] += in.weight(e)
		} else {
			excess[v] -= in.weight(e)
		}
	}
}

// weigh counts the cuts of the first terminals, which are minimum ones, towards the bound.
func (iso *isolation) weigh(in *instance, found int) {
	const grain = 1 << 19
	edges, side := in.source.Edges, in.atSource(iso.side)
	sums := make([][][2]float64, (len(edges)+grain-1)/grain) // by piece and side, the weight to other sides and to no side
	parallel.For(len(edges), grain, func(lo, hi int) {
		sum := make([][2]float64, in.k)
		for _, e := range edges[lo:hi] {
			a, b := side[e.From], side[e.To]
			if a == b {
				continue
			} else if w := in.weight(e); min(a, b) == unclaimed {
				sum[max(a, b)][1] += w
			} else {
				sum[a][0] += w
				sum[b][0] += w
			}
		}
		sums[lo/grain] = sum
	})
	cuts, sides := make([]float64, in.k), make([][2]float64, in.k)
	for _, sum := range sums {
		for j, s := range sum {
			cuts[j], sides[j] = cuts[j]+s[0]+s[1], [2]float64{sides[j][0] + s[0], sides[j][1] + s[1]}
		}
	}
	iso.heaviest, iso.bound = int32(slices.Index(cuts, slices.Max(cuts))), sum(cuts[:found])/2
	sides[iso.heaviest][1] = 0
	for _, s := range sides {
		iso.weight += s[0]/2 + s[1]
	}
}

// partition keeps all the cuts but the heaviest.
func (iso *isolation) partition() []int32 {
	part := huge.Make[int32](len(iso.side))
	for v, j := range iso.side {
		if part[v] = j; j == unclaimed {
			part[v] = iso.heaviest
		}
	}
	return part
}
