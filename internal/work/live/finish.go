package live

import (
	"context"
	"fmt"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/segment"
)

// Finish solves what is due and settles it, as a Solver would in time. Finished
// masks stand, and p itself is not changed.
func Finish(ctx context.Context, picture *segment.Picture, cut Cutter, p *project.Project) (*project.Project, error) {
	if p.Finished() {
		return p, nil
	}
	p = p.Clone()
	answers := solveAll(ctx, cut, due(p, len(p.Objects), func(*project.Object) bool { return true }))
	for _, a := range answers {
		if a.Err != nil && len(answers) > 1 && a.Problem.key != sharedCut && ctx.Err() == nil {
			return nil, fmt.Errorf("object %d: %w", a.Problem.key, a.Err)
		} else if a.Err != nil {
			return nil, a.Err
		}
	}
	accept(p, answers)
	return settle(ctx, picture, p)
}

// due returns the problems of the objects that are due and wanted, up to a limit.
func due(p *project.Project, limit int, wanted func(*project.Object) bool) (problems []Problem) {
	shared := false
	for _, o := range p.Objects {
		if len(problems) < limit && o.Due && (!o.SharesCut() || !shared) && wanted(o) {
			problems, shared = append(problems, ProblemOf(p, o)), shared || o.SharesCut()
		}
	}
	return problems
}

// solveAll works on all cores. To spare memory, the answers keep no stages.
func solveAll(ctx context.Context, cut Cutter, problems []Problem) []*Answer {
	answers := make([]*Answer, len(problems))
	parallel.For(len(problems), 1, func(from, to int) {
		for i := from; i < to; i++ {
			if err := ctx.Err(); err != nil {
				answers[i] = &Answer{Problem: problems[i], Err: err}
				continue
			}
			answers[i] = cut(ctx, problems[i], nil)
			answers[i].Result = nil
		}
	})
	return answers
}
