package imagegraph

import (
	"math"
)

// A group is a set of pixels on the way to being a region. Its means are
// scaled so that the plain distance between two groups is the one to merge by.
type group struct {
	luma, redness, blueness, x, y float32
	size                          float32
}

type link struct{ a, b int32 }

// A merger joins neighbouring groups, round by round. Its buffers are reused.
type merger struct {
	groups []group
	links  []link  // may repeat
	into   []int32 // after a round, each former group's new number

	best   []uint64 // a group's cheapest link: the cost's bits above the partner
	merged []group
}

// round lets the given share of the groups, those for which it is cheapest,
// join their most similar neighbour. The cost is Ward's: the variance that a
// merger adds, so small groups of a distinct colour last longest.
func (m *merger) round(share float32) {
	m.choose()
	limit := m.costLimit(share)

	into := resize(m.into, len(m.groups))
	for i := range into {
		into[i] = int32(i)
	}
	for i, best := range m.best {
		if uint32(best>>32) < limit {
			a, b := root(into, int32(i)), root(into, int32(best))
			into[max(a, b)] = min(a, b)
		}
	}

	// A parent's number is below its child's, so one sweep renumbers all.
	merged := resize(m.merged, len(m.groups))
	clear(merged)
	n := int32(0)
	for i, parent := range into {
		into[i] = n
		if int(parent) == i {
			n++
		}
		into[i] = into[parent]
		g, sum := &m.groups[i], &merged[into[i]]
		sum.luma += g.size * g.luma
		sum.redness += g.size * g.redness
		sum.blueness += g.size * g.blueness
		sum.x += g.size * g.x
		sum.y += g.size * g.y
		sum.size += g.size
	}
	merged = merged[:n]
	for i := range merged {
		g := &merged[i]
		s := 1 / g.size
		*g = group{g.luma * s, g.redness * s, g.blueness * s, g.x * s, g.y * s, g.size}
	}

	kept := 0
	for _, l := range m.links {
		l = link{into[l.a], into[l.b]}
		m.links[kept] = l
		if l.a != l.b {
			kept++
		}
	}
	m.groups, m.merged, m.links, m.into = merged, m.groups, m.links[:kept], into
}

func (m *merger) choose() {
	best := resize(m.best, len(m.groups))
	for i := range best {
		best[i] = math.MaxUint64
	}
	groups := m.groups
	for _, l := range m.links {
		a, b := &groups[l.a], &groups[l.b]
		dl, dr, db, dx, dy := a.luma-b.luma, a.redness-b.redness, a.blueness-b.blueness, a.x-b.x, a.y-b.y
		cost := (dl*dl + dr*dr + db*db + dx*dx + dy*dy) * (a.size * b.size / (a.size + b.size))
		// Scrambled low bits break ties, which would join flat areas in long chains.
		bits := uint64(math.Float32bits(cost)^uint32(l.a*l.b+l.a)*0x9e3779b1>>18) << 32
		best[l.a] = min(best[l.a], bits|uint64(l.b))
		best[l.b] = min(best[l.b], bits|uint64(l.a))
	}
	m.best = best
}

// costLimit returns the bits of a cost that about that share of the groups stay under.
func (m *merger) costLimit(share float32) uint32 {
	const shift = 21 // leaves four bins to each doubling of the cost
	var bins [1 << (32 - shift)]int32
	for _, best := range m.best {
		bins[best>>(32+shift)]++
	}
	left := int32(share * float32(len(m.best)))
	for i, n := range bins[:len(bins)/2] {
		if left -= n; left <= 0 && n > 0 {
			return uint32(i+1) << shift
		}
	}
	return 1 << 31
}

func root(parent []int32, i int32) int32 {
	for parent[i] != i {
		parent[i] = parent[parent[i]]
		i = parent[i]
	}
	return i
}

func resize[T int32 | uint64 | group](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}
