package serve

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/kerf-cut/kerf/internal/huge"
	"github.com/kerf-cut/kerf/solver"
)

// graphArgs go with the arrays "weights", of float64, and either "ends", of pairs of int32, or a matrix's "starts" and "columns".
type graphArgs struct {
	Nodes    int           `json:"nodes"`
	Directed bool          `json:"directed"`
	Sets     [][]int       `json:"sets"`
	Method   solver.Method `json:"method"`
	Effort   float64       `json:"effort"`
	Seconds  float64       `json:"seconds"` // 0 for no limit
	Stages   bool          `json:"stages"`
	Beta     [2]float64    `json:"beta"`
}

type graphCut struct {
	Weight      float64        `json:"weight"`
	LowerBound  float64        `json:"lower_bound"`
	Gap         float64        `json:"gap"`
	Optimal     bool           `json:"optimal"`
	Stopped     bool           `json:"stopped"`
	Transitions []float64      `json:"transitions"`
	Stages      []stageSummary `json:"stages"`
}

// From manyEdges on, memory is collected as soon as it is free. Using it again is many times quicker than mapping more.
const manyEdges = 1 << 19

// mostAssignments keeps all stages within a gigabyte.
const mostAssignments = 4_000_000

func (args graphArgs) graph(r *request) (*solver.Graph, []string) {
	weights := elements[float64](r.array("weights"))
	if starts := r.array("starts"); starts != nil {
		return matrix{elements[int32](starts), elements[int32](r.array("columns")), weights}.graph()
	}
	g, ends := &solver.Graph{Nodes: args.Nodes, Directed: args.Directed, Edges: huge.Make[solver.Edge](len(weights))}, elements[int32](r.array("ends"))
	for i, w := range weights {
		g.Edges[i] = solver.Edge{From: int(ends[2*i]), To: int(ends[2*i+1]), Weight: w}
	}
	return g, nil
}

func cutGraph(ctx context.Context, _ *server, r *request, args graphArgs) (reply, error) {
	g, warnings := args.graph(r)
	if r.Arrays = nil; len(g.Edges) > manyEdges {
		runtime.GC()
		defer func() { go runtime.GC() }()
	}
	o, limited := solver.Options{Method: args.Method, Effort: args.Effort}, ctx
	if args.Seconds > 0 {
		var stop context.CancelFunc
		limited, stop = context.WithTimeout(ctx, time.Duration(args.Seconds*float64(time.Second)))
		defer stop()
		if o.Effort == 0 {
			o.Effort = solver.MaxEffort // so that the time given is used
		}
	}
	stages, p := []stageSummary{}, []float32(nil)
	if o.FirstBeta, o.LastBeta = args.Beta[0], args.Beta[1]; args.Stages {
		if g.Nodes*len(args.Sets) > mostAssignments {
			return reply{}, fmt.Errorf("stages are kept for up to %d nodes times terminals", mostAssignments)
		}
		o.Observe = func(s solver.Stage) {
			stages, p = append(stages, stageSummary{s.Beta, s.FreeEnergy, s.ExpectedCut, s.Entropy, s.WeightedEntropy, s.Mass, false}), append(p, s.P...)
		}
	}
	result, err := solver.CutSets(limited, g, args.Sets, o)
	if result == nil || ctx.Err() != nil {
		if i := slices.IndexFunc(g.Edges, func(e solver.Edge) bool { return !(e.Weight >= 0 && e.Weight <= math.MaxFloat64) }); i >= 0 {
			err = fmt.Errorf("the edge from %d to %d weighs %v, but weights must be finite and not negative", g.Edges[i].From, g.Edges[i].To, g.Edges[i].Weight)
		}
		return reply{}, err
	}
	part, ends := huge.Make[int32](g.Nodes), huge.Make[int32](2*len(result.CutEdges))
	for v, j := range result.Part {
		part[v] = int32(j)
	}
	for i, e := range result.CutEdges {
		ends[2*i], ends[2*i+1] = int32(g.Edges[e].From), int32(g.Edges[e].To)
	}
	answer, err := replyWith(graphCut{result.Cut, result.LowerBound, result.Gap(), result.Optimal, err != nil, result.Transitions, stages},
		arrayOf("part", "<i4", part, g.Nodes), arrayOf("ends", "<i4", ends, len(result.CutEdges), 2), arrayOf("p", "<f4", p, len(stages), g.Nodes, len(args.Sets)))
	answer.Warnings = warnings
	return answer, err
}
