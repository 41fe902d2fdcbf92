package solver_test

import (
	"context"
	"fmt"
	"log"
	"time"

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

// With both ends of a path tied to one part, its middle costs two edges to free.
func ExampleCutSets() {
	g := &solver.Graph{Nodes: 5}
	for v, weight := range []float64{1, 5, 4, 2} {
		g.Edges = append(g.Edges, solver.Edge{From: v, To: v + 1, Weight: weight})
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	result, err := solver.CutSets(ctx, g, [][]int{{0, 4}, {2}}, solver.Options{})
	if result == nil { // at the deadline there is an error, but a result too
		log.Fatal(err)
	}
	fmt.Println(result.Part, result.Cut, result.LowerBound)
	// Output: [0 1 1 1 0] 3 3
}

// Two triangles of friends, with one friendship between them.
func ExampleCutGonum() {
	friends := simple.NewUndirectedGraph()
	for _, pair := range [][2]simple.Node{{11, 12}, {12, 13}, {13, 11}, {13, 21}, {21, 22}, {22, 23}, {23, 21}} {
		friends.SetEdge(simple.Edge{F: pair[0], T: pair[1]})
	}
	result, err := solver.CutGonum(context.Background(), friends, [][]int64{{11}, {22, 23}}, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.PartOf, result.Cut)
	// Output: map[11:0 12:0 13:0 21:1 22:1 23:1] 1
}
