package serve

import (
	"context"

	"github.com/kerf-cut/kerf/solver/dynamic"
)

// trackArgs go with a graph's arrays, perhaps "control", and "drift" and "gain". Each of
// those two is a diagonal, or else the values at the pairs of "drift at" or "gain at".
type trackArgs struct {
	graphArgs
	Duration float64 `json:"duration"`
	Mu       float64 `json:"mu"`
	C0       float64 `json:"c0"`
	Plain    bool    `json:"plain"`
	Instants int     `json:"instants"`
}

func track(ctx context.Context, _ *server, r *request, args trackArgs) (reply, error) {
	g, _ := args.graph(r)
	p := dynamic.Problem{Graph: *g, Duration: args.Duration, Mu: args.Mu, C0: args.C0, Plain: args.Plain}
	for _, set := range args.Sets {
		p.Terminals = append(p.Terminals, set[0])
	}
	if control := r.array("control"); control != nil {
		p.Control = elements[float64](control)
	}
	if r.array("gain at") == nil {
		p.Gain = elements[float64](r.array("gain"))
	}
	if p.Gain != nil && r.array("drift at") == nil {
		p.Drift = elements[float64](r.array("drift"))
	}
	drift, gain := r.product("drift"), r.product("gain")
	p.Dynamics = func(rate, w, u []float64) {
		clear(rate)
		drift(rate, w)
		gain(rate, u)
	}
	var samples, weights, controls []float64
	result, err := dynamic.Track(ctx, p, dynamic.Options{Instants: args.Instants, Observe: func(s dynamic.Sample, w, u []float64) {
		samples, weights, controls = append(samples, s.T, s.Cut, s.Energy), append(weights, w...), append(controls, u...)
	}})
	if err != nil {
		return reply{}, err
	}
	count := len(samples) / 3
	result.Samples = nil
	return replyWith(result, arrayOf("samples", "<f8", samples, count, 3),
		arrayOf("weights", "<f8", weights, count, len(g.Edges)), arrayOf("controls", "<f8", controls, count, len(g.Edges)))
}

// product returns a function that adds a matrix times x to sum.
func (r *request) product(name string) func(sum, x []float64) {
	values := elements[float64](r.array(name))
	if r.array(name+" at") == nil {
		return func(sum, x []float64) {
			for i, v := range values {
				sum[i] += v * x[i]
			}
		}
	}
	at := elements[int32](r.array(name + " at"))
	return func(sum, x []float64) {
		for i, v := range values {
			sum[at[2*i]] += v * x[at[2*i+1]]
		}
	}
}
