package diffuse

// leafNodes is the size of a piece that is not worth splitting.
const leafNodes = 6

// dissect orders the nodes by nested dissection: two halves first, each ordered
// likewise, and then the nodes that separate them. That keeps the factors sparse.
func dissect(g Graph) []int32 {
	order := make([]int32, len(g.Leak))
	for i := range order {
		order[i] = int32(i)
	}
	d := dissector{Graph: g, half: make([]int32, len(order))}
	d.split(order)
	return order
}

type dissector struct {
	Graph
	half   []int32 // by node: the last split that put it in the first half
	splits int32
}

func (d *dissector) split(nodes []int32) {
	if len(nodes) <= leafNodes {
		return
	}
	meanX, spreadX := moments(d.X, nodes)
	meanY, spreadY := moments(d.Y, nodes)
	axis, middle := d.X, meanX
	if spreadY > spreadX {
		axis, middle = d.Y, meanY
	}
	first := partition(nodes, func(i int32) bool { return axis[i] < middle })
	if first == 0 || first == len(nodes) {
		return
	}
	d.splits++
	for _, i := range nodes[:first] {
		d.half[i] = d.splits
	}
	second := partition(nodes[first:], func(i int32) bool {
		for _, to := range d.Neighbor[d.Start[i]:d.Start[i+1]] {
			if d.half[to] == d.splits {
				return false
			}
		}
		return true
	})
	d.split(nodes[:first])
	d.split(nodes[first:][:second])
}

func moments(values []float32, nodes []int32) (mean, spread float32) {
	lo, hi := values[nodes[0]], values[nodes[0]]
	for _, i := range nodes {
		mean += values[i]
		lo, hi = min(lo, values[i]), max(hi, values[i])
	}
	return mean / float32(len(nodes)), hi - lo
}

// partition moves the nodes that pass to the front, and returns their number.
func partition(nodes []int32, passes func(int32) bool) (n int) {
	for at, i := range nodes {
		if passes(i) {
			nodes[at], nodes[n] = nodes[n], i
			n++
		}
	}
	return n
}
