// Package brute gives tests the true minimum of a small multiway cut.
package brute

import (
	"math"
	"slices"
)

// Minimum returns the least weight of all partitions of the nodes in which
// terminal j is in part j.
func Minimum(nodes int, terminals []int, weigh func(part []int) float64) float64 {
	part := make([]int, nodes)
	var from func(v int) float64
	from = func(v int) float64 {
		if v == nodes {
			return weigh(part)
		}
		if part[v] = slices.Index(terminals, v); part[v] >= 0 {
			return from(v + 1)
		}
		least := math.Inf(1)
		for j := range terminals {
			part[v] = j
			least = min(least, from(v+1))
		}
		return least
	}
	return from(0)
}
