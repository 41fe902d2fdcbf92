package dynamic

import (
	"context"

	"github.com/kerf-cut/kerf/solver/internal/sparse"
)

// auditWork is how much of a fresh solve, in edges times parts, each check of
// the partition pays for. A graph up to this size is audited at every check.
const auditWork = 500

// A follower returns a partition that is better than part at the given point,
// or else part itself.
type follower interface {
	follow(ctx context.Context, part *partition, now point) (*partition, error)
}

// frames is the follower that carries nothing along.
type frames struct{ *Problem }

func (f frames) follow(ctx context.Context, part *partition, now point) (*partition, error) {
	w, _ := split(now.y)
	fresh, err := f.solve(ctx, w)
	if err != nil {
		return nil, err
	}
	return f.better(part, fresh, w), nil
}

// carrier mends the whole partition at each check. With more than two
// terminals, that can miss a cut which needs several parts to grow at once, so
// a fresh solve audits it now and then.
type carrier struct {
	*mender
	savings int // towards the next audit
}

func newCarrier(p *Problem) *carrier {
	return &carrier{mender: newMender(p, sparse.TerminalsFirst(p.Graph.Nodes, p.Terminals), p.Graph.Nodes)}
}

func (c *carrier) follow(ctx context.Context, part *partition, now point) (_ *partition, err error) {
	if c.savings += auditWork; len(c.Terminals) > 2 && c.savings >= c.size() {
		c.savings = 0
		if part, err = (frames{c.Problem}).follow(ctx, part, now); err != nil {
			return nil, err
		}
	}
	w, _ := split(now.y)
	return c.mend(ctx, part, w)
}
