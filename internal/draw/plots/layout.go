package plots

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/kerf-cut/kerf/solver"
)

const (
	maxPivots = 150
	epochs    = 60
	// lastPull is the share of its error that an edge makes good in the last epoch.
	lastPull = 0.05
)

// spring wants two nodes as far apart as they are in the graph.
type spring struct {
	u, v     int32
	length   float32
	anchored bool // only v moves, since u has a spring to every node
}

// layout places the nodes so that their distances are those in the graph, by
// stochastic descent on the stress. Unlike gonum's layouts, it untangles meshes
// of thousands of nodes, takes graphs in pieces, and gives the same each time.
func layout(ctx context.Context, g *solver.Graph) ([]r2.Vec, error) {
	rng := rand.New(rand.NewPCG(1, 1))
	springs, longest := springsOf(g, rng)
	at := make([]r2.Vec, g.Nodes)
	for v := range at {
		at[v] = r2.Vec{X: rng.Float64(), Y: rng.Float64()}
	}
	for epoch := range epochs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		pull := lastPull * math.Pow(longest*longest/lastPull, 1-float64(epoch)/(epochs-1))
		rng.Shuffle(len(springs), func(i, j int) { springs[i], springs[j] = springs[j], springs[i] })
		for _, s := range springs {
			gap, length := r2.Sub(at[s.v], at[s.u]), float64(s.length)
			distance := math.Sqrt(r2.Norm2(gap)) + 1e-9
			move := r2.Scale(min(1, pull/(length*length))*(length-distance)/distance/2, gap)
			if at[s.v] = r2.Add(at[s.v], move); !s.anchored {
				at[s.u] = r2.Sub(at[s.u], move)
			}
		}
	}
	return at, nil
}

// springsOf returns a spring for each edge, and from some pivots to all nodes.
func springsOf(g *solver.Graph, rng *rand.Rand) (springs []spring, longest float64) {
	neighbours := make([][]int, g.Nodes)
	for _, e := range g.Edges {
		neighbours[e.From], neighbours[e.To] = append(neighbours[e.From], e.To), append(neighbours[e.To], e.From)
		springs = append(springs, spring{u: int32(e.From), v: int32(e.To), length: 1})
	}
	var unjoined []int
	longest = 1
	for _, pivot := range rng.Perm(g.Nodes)[:min(g.Nodes, maxPivots)] {
		for v, hops := range hopsFrom(pivot, neighbours) {
			if v == pivot {
				continue
			}
			if hops == 0 {
				unjoined = append(unjoined, len(springs))
			}
			springs = append(springs, spring{int32(pivot), int32(v), float32(hops), g.Nodes > maxPivots})
			longest = max(longest, float64(hops))
		}
	}
	for _, i := range unjoined {
		springs[i].length = float32(longest/2 + 1)
	}
	return springs, longest + 1
}

// hopsFrom returns each node's distance in edges, or 0 if there is no way.
func hopsFrom(start int, neighbours [][]int) []int {
	hops := make([]int, len(neighbours))
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		for _, u := range neighbours[queue[0]] {
			if hops[u] == 0 && u != start {
				hops[u], queue = hops[queue[0]]+1, append(queue, u)
			}
		}
	}
	return hops
}
