package solver_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/graph/simple"

	"github.com/kerf-cut/kerf/solver"
)

// Three terminals hang from a triangle. Cutting two of them off costs 3.96, and
// cutting the triangle costs 3.
func ExampleCut() {
	g := &solver.Graph{Nodes: 6}
	for j := range 3 {
		g.Edges = append(g.Edges,
			solver.Edge{From: j, To: 3 + j, Weight: 1.98},
			solver.Edge{From: 3 + j, To: 3 + (j+1)%3, Weight: 1})
	}
	result, err := solver.Cut(context.Background(), g, []int{0, 1, 2}, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Part, result.Cut, result.Optimal)
	// Output: [0 1 2 0 1 2] 3 true
}

// The middle node of a path is drawn to the terminal behind the heavier edge.
func ExampleCut_stages() {
	g := &solver.Graph{Nodes: 3, Edges: []solver.Edge{{From: 0, To: 1, Weight: 2}, {From: 1, To: 2, Weight: 1}}}
	stage := 0
	observe := func(s solver.Stage) {
		if stage++; stage%9 == 1 {
			fmt.Printf("β = %5.2f: p = %.2f\n", s.Beta, s.P[2:4])
		}
	}
	_, err := solver.Cut(context.Background(), g, []int{0, 2}, solver.Options{Method: solver.MethodAnneal, Observe: observe})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// β =  0.03: p = [0.51 0.49]
	// β =  0.26: p = [0.56 0.44]
	// β =  2.04: p = [0.88 0.12]
	// β = 15.92: p = [1.00 0.00]
}

func ExampleFromGonum() {
	roads := simple.NewWeightedDirectedGraph(0, 0)
	for _, e := range []simple.WeightedEdge{
		{F: simple.Node(10), T: simple.Node(20), W: 8},
		{F: simple.Node(20), T: simple.Node(30), W: 3},
		{F: simple.Node(30), T: simple.Node(20), W: 2},
	} {
		roads.SetWeightedEdge(e)
	}
	g, ids := solver.FromGonum(roads)
	result, err := solver.Cut(context.Background(), g, []int{0, 2}, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(ids, result.Part, result.Cut)
	// Output: [10 20 30] [0 0 1] 2.5
}
