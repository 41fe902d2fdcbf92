// Package instance turns a classifier's answers into objects, by two multiway cuts: one among the classes, and one
// among the cores of objects that touch. A node of either has only its nearby terminals, so there may be any number.
package instance

import (
	"context"
	"image"

	"github.com/kerf-cut/kerf/solver"
)

// The schedule of both cuts, and the passes at each β.
const (
	firstBeta, betaStep, stages = 0.75, 2.5, 5
	passes                      = 3
	inertia                     = 0.5
)

var steps = [4]image.Point{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}

// A gridCut is a multiway cut on the pixels of a rectangle, with four neighbours each.
type gridCut struct {
	image.Rectangle
	k int
	// column returns that of any pixel in or beside the rectangle, or -1 if it takes no part, and whether it may change.
	column func(image.Point) (column int, free bool)
	pull   func(at image.Point, pulls []float32)
	weight func(a, b image.Point) float32
}

// solve anneals the free pixels, and calls found with the column of each.
func (g gridCut) solve(ctx context.Context, found func(at image.Point, column int)) error {
	var nodes []image.Point
	number := make([]int32, g.Dx()*g.Dy()) // from 1
	place := func(p image.Point) int { return (p.Y-g.Min.Y)*g.Dx() + p.X - g.Min.X }
	for y := g.Min.Y; y < g.Max.Y; y++ {
		for x := g.Min.X; x < g.Max.X; x++ {
			if _, free := g.column(image.Pt(x, y)); free {
				nodes = append(nodes, image.Pt(x, y))
				number[place(image.Pt(x, y))] = int32(len(nodes))
			}
		}
	}
	if len(nodes) == 0 || g.k < 2 {
		return ctx.Err()
	}
	p := &solver.Problem{K: g.k, Start: make([]int32, 1, len(nodes)+1), Pull: make([]float32, len(nodes)*g.k), Degree: make([]float32, len(nodes))}
	for i, at := range nodes {
		pulls := p.Pull[i*g.k:][:g.k]
		g.pull(at, pulls)
		p.Degree[i] = inertia
		for _, step := range steps {
			to := at.Add(step)
			column, _ := g.column(to)
			if column < 0 {
				continue
			}
			w := g.weight(at, to)
			if p.Degree[i] += w; to.In(g.Rectangle) && number[place(to)] > 0 {
				p.Neighbor, p.Weight = append(p.Neighbor, number[place(to)]-1), append(p.Weight, w)
			} else {
				pulls[column] += w
			}
		}
		p.Start = append(p.Start, int32(len(p.Neighbor)))
	}
	annealer, err := solver.NewAnnealer(p)
	for stage, beta := 0, firstBeta; stage < stages && err == nil; stage, beta = stage+1, beta*betaStep {
		err = annealer.Relax(ctx, beta, passes)
	}
	for i := 0; i < len(nodes) && err == nil; i++ {
		found(nodes[i], argmax(annealer.P()[i*g.k:][:g.k]))
	}
	return err
}

func argmax(values []float32) (best int) {
	for j, v := range values {
		if v > values[best] {
			best = j
		}
	}
	return best
}
