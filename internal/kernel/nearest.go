package kernel

import "math"

// Dims is the number of coordinates of a Point.
const Dims = 7

// Point is a place in a feature space.
type Point [Dims]float32

// Cloud is a list of points, laid out for Nearest.
type Cloud struct {
	n      int
	blocks [][Dims][Lanes]float32
}

// NewCloud returns the cloud of the given points.
func NewCloud(points []Point) Cloud {
	c := Cloud{len(points), make([][Dims][Lanes]float32, Width(len(points))/Lanes)}
	for i := range points {
		for d, v := range &points[i] {
			c.blocks[i/Lanes][d][i%Lanes] = v
		}
	}
	return c
}

// Nearest returns, for each point of the cloud, the index of the first nearest
// site and its squared distance. With no sites, these are 0 and +Inf.
func (c Cloud) Nearest(sites []Point) (index []int32, distance []float32) {
	index, distance = make([]int32, Width(c.n)), make([]float32, Width(c.n))
	if vector && len(sites) > 0 {
		for b := range c.blocks {
			nearestAVX2(&c.blocks[b], sites, &index[b*Lanes], &distance[b*Lanes])
		}
	} else {
		c.nearestGo(sites, index[:c.n], distance[:c.n])
	}
	return index[:c.n], distance[:c.n]
}

func (c Cloud) nearestGo(sites []Point, index []int32, distance []float32) {
	for i := range index {
		var p Point
		for d := range p {
			p[d] = c.blocks[i/Lanes][d][i%Lanes]
		}
		best := float32(math.Inf(1))
		for s := range sites {
			var sum float32
			for d, v := range &sites[s] {
				sum += float32((v - p[d]) * (v - p[d]))
			}
			if sum < best {
				best, index[i] = sum, int32(s)
			}
		}
		distance[i] = best
	}
}
