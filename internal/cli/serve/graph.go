package serve

import (
	"context"
	"encoding/binary"
	"math"
	"time"

	"github.com/kerf-cut/kerf/solver"
)

// graphArgs go with the arrays "ends", of pairs of int32, and "weights", of float64.
type graphArgs struct {
	Nodes    int           `json:"nodes"`
	Directed bool          `json:"directed"`
	Sets     [][]int       `json:"sets"`
	Method   solver.Method `json:"method"`
	Effort   float64       `json:"effort"`
	Seconds  float64       `json:"seconds"` // 0 for no limit
}

type graphCut struct {
	Weight     float64 `json:"weight"`
	LowerBound float64 `json:"lower_bound"`
	Gap        float64 `json:"gap"`
	Optimal    bool    `json:"optimal"`
	Stopped    bool    `json:"stopped"`
}

func cutGraph(ctx context.Context, _ *server, r *request, args graphArgs) (reply, error) {
	ends, weights := r.array("ends").data, r.array("weights").data
	g := &solver.Graph{Nodes: args.Nodes, Directed: args.Directed, Edges: make([]solver.Edge, len(weights)/8)}
	for i := range g.Edges {
		g.Edges[i] = solver.Edge{
			From:   int(binary.LittleEndian.Uint32(ends[8*i:])),
			To:     int(binary.LittleEndian.Uint32(ends[8*i+4:])),
			Weight: math.Float64frombits(binary.LittleEndian.Uint64(weights[8*i:])),
		}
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
	result, err := solver.CutSets(limited, g, args.Sets, o)
	if result == nil || ctx.Err() != nil {
		return reply{}, err
	}
	return replyWith(graphCut{result.Cut, result.LowerBound, result.Gap(), result.Optimal, err != nil},
		int32s("part", result.Part), int32s("edges", result.CutEdges))
}

func int32s(name string, values []int) array {
	data := make([]byte, 0, 4*len(values))
	for _, v := range values {
		data = binary.LittleEndian.AppendUint32(data, uint32(v))
	}
	return array{name, "<i4", []int{len(values)}, data}
}
