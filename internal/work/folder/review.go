package folder

import (
	"cmp"
	"slices"

	"github.com/kerf-cut/kerf/internal/format/project"
)

// MostDoubtful returns the object of p that is to be reviewed first, or nil.
func MostDoubtful(p *project.Project) (most *project.Object) {
	for _, o := range p.Objects {
		if !o.Checked && !o.Due && o.Doubt > 0 && (most == nil || o.Doubt > most.Doubt) {
			most = o
		}
	}
	return most
}

// DoubtOf returns the doubt of the object that is to be reviewed first, or 0.
func DoubtOf(p *project.Project) float64 {
	if o := MostDoubtful(p); o != nil {
		return o.Doubt
	}
	return 0
}

// ByDoubt returns the pictures' indices, the most doubtful first.
func ByDoubt(pictures []Summary) []int {
	order := make([]int, len(pictures))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(pictures[j].Doubt, pictures[i].Doubt) })
	return order
}
