package folder

import (
	"cmp"
	"context"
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

// Doubts holds the DoubtOf each picture.
type Doubts []float64

// Rank reads every picture's work. One that cannot be read counts as 0, and is
// reported when it is opened.
func (f *Folder) Rank(ctx context.Context, progress func(done, total int)) (Doubts, error) {
	doubts := make(Doubts, len(f.Entries))
	for i := 0; i < len(doubts) && ctx.Err() == nil; i++ {
		progress(i, len(doubts))
		if w, err := f.Load(i); err == nil {
			doubts[i] = DoubtOf(w.Project)
		}
	}
	return doubts, ctx.Err()
}

// Order returns the pictures' indices, the most doubtful first.
func (d Doubts) Order() []int {
	order := make([]int, len(d))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(d[j], d[i]) })
	return order
}
