package solver

import (
	"context"

	"github.com/kerf-cut/kerf/solver/internal/relax"
	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

// pieces cuts a graph piece by piece. It keeps the weight and bound of a
// standing up to date, but not its partition.
type pieces struct {
	standing      *standing
	g             *sparse.Graph
	list          []*piece // smallest first
	between       float64  // the weight between terminals
	weight, bound float64  // of the whole
}

func newPieces(s *standing, g *sparse.Graph) *pieces {
	all := &pieces{standing: s, g: g, between: g.Between()}
	for _, p := range sparse.Split(g) {
		all.list = append(all.list, newPiece(p, s.step))
	}
	all.recount()
	return all
}

// recount sums the pieces afresh, which sheds the rounding error of follow.
func (all *pieces) recount() {
	all.weight, all.bound = all.between, all.between
	for _, p := range all.list {
		all.weight += p.weight
		all.bound += p.bound
	}
	all.publish()
}

func (all *pieces) publish() {
	all.standing.raise(all.bound)
	all.standing.weight = max(all.weight, all.standing.bound)
}

// follow returns a function that counts in what p has gained since.
func (all *pieces) follow(p *piece) func() {
	weight, bound := all.weight-p.weight, all.bound-p.bound
	return func() {
		all.weight, all.bound = weight+p.weight, bound+p.bound
		all.publish()
	}
}

// openArcs returns the size of the pieces that have a gap.
func (all *pieces) openArcs() (arcs float64) {
	for _, p := range all.list {
		if !p.proved() {
			arcs += float64(len(p.Head))
		}
	}
	return arcs
}

// start gives each piece a good partition and a first bound.
func (all *pieces) start(ctx context.Context, progress span) error {
	defer all.recount()
	done, arcs := 0.0, all.openArcs()
	for _, p := range all.list {
		if p.proved() {
			continue
		}
		update, share := all.follow(p), progress.within(done/arcs, (done+float64(len(p.Head)))/arcs)
		if err := p.start(ctx, func(done float64) { update(); share.report(done) }); err != nil {
			return err
		}
		done += float64(len(p.Head))
	}
	return nil
}

// search gives each piece that has a gap its share, by size, of what the
// smaller ones have left of the budget.
func (all *pieces) search(ctx context.Context, budget int64, progress span) error {
	defer all.recount()
	spent, arcs := int64(0), all.openArcs()
	for _, p := range all.list {
		if p.proved() || all.standing.proved() {
			continue
		}
		update, before := all.follow(p), spent
		p.searched = func(more int64) {
			spent = before + more
			update()
			progress.report(float64(spent) / float64(budget))
		}
		if err := relax.Search(ctx, p.Graph, p, int64(float64(budget-spent)*float64(len(p.Head))/arcs)); err != nil {
			return err
		}
		p.mover, arcs = nil, arcs-float64(len(p.Head))
	}
	return nil
}

func (all *pieces) partition() []int32 {
	part := all.g.Lumped()
	for _, p := range all.list {
		for v, j := range p.part {
			part[p.Node[v]] = p.Node[j]
		}
	}
	return part
}
