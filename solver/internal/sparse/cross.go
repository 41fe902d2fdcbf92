package sparse

// crossGain is the share of the weight it frees that a patch must save.
// Anything less may be rounding error.
const crossGain = 1e-12

// Cross copies into part each connected patch where other differs from it and
// cuts less, and reports whether there was one. The patches do not touch, so
// part ends no worse than either. Others call this partition crossover.
func (g *Graph) Cross(part, other []int32) (changed bool) {
	seen := make([]bool, len(part))
	var patch []int32
	for root := range part {
		if seen[root] || part[root] == other[root] {
			continue
		}
		patch, seen[root] = append(patch[:0], int32(root)), true
		var freed, added float64
		for i := 0; i < len(patch); i++ {
			v := patch[i]
			for a := g.Start[v]; a < g.Start[v+1]; a++ {
				u, w := g.Head[a], g.Weight[a]
				if part[u] != other[u] {
					if !seen[u] {
						patch, seen[u] = append(patch, u), true
					}
					if u < v {
						continue // met from both ends
					}
				}
				if was, is := part[u] != part[v], other[u] != other[v]; was && !is {
					freed += w
				} else if is && !was {
					added += w
				}
			}
		}
		if freed-added > crossGain*freed {
			for _, v := range patch {
				part[v] = other[v]
			}
			changed = true
		}
	}
	return changed
}
