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

// frames is the follower that keeps nothing between checks.
type frames struct{ *law }

func (f frames) follow(ctx context.Context, part *partition, now point) (*partition, error) {
	return f.afresh(ctx, part, f.weights(now, f.edges))
}

// repairer mends the whole partition at each check. With more than two
// terminals, that can miss a cut which needs several parts to grow at once, so
// a fresh solve audits it now and then.
type repairer struct {
	*mender
	law     *law
	savings int // towards the next audit
}

func newCarrier(l *law) *repairer {
	return &repairer{law: l, mender: newMender(l.Problem, sparse.TerminalsFirst(l.Graph.Nodes, l.Terminals), l.Graph.Nodes)}
}

func (c *repairer) follow(ctx context.Context, part *partition, now point) (*partition, error) {
	return c.repair(ctx, part, c.law.weights(now, c.law.edges))
}

// repair is follow for the weights w.
func (c *repairer) repair(ctx context.Context, part *partition, w []float64) (_ *partition, err error) {
	if c.savings += auditWork; c.auditDue() {
		c.savings = 0
		if part, err = c.afresh(ctx, part, w); err != nil {
			return nil, err
		}
	}
	return c.mend(ctx, part, w)
}

func (c *repairer) auditDue() bool { return len(c.Terminals) > 2 && c.savings >= c.size() }
