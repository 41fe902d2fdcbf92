package dynamic_test

import (
	"context"
	"fmt"
	"log"

	"github.com/kerf-cut/kerf/solver"
	"github.com/kerf-cut/kerf/solver/dynamic"
)

// The light edge of a path grows. The control holds it back for a while, but in
// the end the other edge is the cheaper one to cut.
func ExampleTrack() {
	problem := dynamic.Problem{
		Graph:     solver.Graph{Nodes: 3, Edges: []solver.Edge{{From: 0, To: 1, Weight: 1}, {From: 1, To: 2, Weight: 2}}},
		Terminals: []int{0, 2},
		Duration:  1,
		Dynamics: func(rate, w, u []float64) {
			rate[0], rate[1] = w[0]+u[0], 0
		},
	}
	result, err := dynamic.Track(context.Background(), problem, dynamic.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range result.Switches {
		fmt.Printf("t = %.2f: %v\n", s.T, s.Part)
	}
	fmt.Printf("control exhausted at t = %.2f\n", result.ExhaustedAt)
	// Output:
	// t = 0.00: [0 1 1]
	// t = 0.81: [0 0 1]
	// control exhausted at t = 0.25
}
