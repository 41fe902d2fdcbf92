package job

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/internal/work/teach"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/segment/learn"
)

// A Cut finishes a project as the window would.
type Cut struct {
	Picture *segment.Picture
	Model   *segment.Model       // if nil, that which the project names is opened where it is needed
	Stages  bool                 // those of a mask that stands are wanted
	Observe func(*segment.Stage) // may be nil
	Base    *annotation.Item     // or nil: the file that the objects came from
	Similar bool                 // all that is like the objects is found too
}

// choose has each object of one click take the nth of the things under it, or the last if there are fewer.
func (c Cut) choose(ctx context.Context, p *project.Project, n int) error {
	for i := 0; i < len(p.Objects) && n > 1; i++ {
		if in := p.Objects[i].Input(); in.Ambiguous() {
			o := p.Settings.Options()
			o.Model = c.Model
			choices, err := c.Picture.Choices(ctx, in, o)
			if err != nil {
				return err
			}
			document.SetSize(p.Objects[i].ID, choices[min(n, len(choices))-1].Size).Apply(p)
		}
	}
	return nil
}

// Solve returns the project's masks. They have stages if one solve made all, or if they mend one mask.
func (c Cut) Solve(ctx context.Context, p *project.Project) (_ *annotation.Item, err error) {
	cuts := slices.DeleteFunc(slices.Clone(p.Objects), func(o *project.Object) bool { return !o.IsCut() })
	one := len(cuts) > 0 && !slices.ContainsFunc(cuts[1:], func(o *project.Object) bool { return !o.SharesCut() || !cuts[0].SharesCut() })
	staged := one || len(cuts) < segment.MaxLabels && !slices.ContainsFunc(cuts, func(o *project.Object) bool { return !o.Given })
	if due := slices.ContainsFunc(cuts, func(o *project.Object) bool { return o.Due }); c.Model == nil && p.Settings.Model != "" && (due || one && c.Stages) {
		if c.Model, err = (segment.ModelSource{}).Open(ctx, segment.ModelKind(p.Settings.Model), nil); err != nil && due {
			return nil, fmt.Errorf("it must be cut again with its model, which --model or --thorough downloads: %w", err)
		}
	}
	var mu sync.Mutex
	results, cut := map[int]*segment.Result{}, live.NewCutter(c.Picture, c.Model)
	p, err = live.Finish(ctx, c.Picture, func(ctx context.Context, problem live.Problem, _ func(*segment.Stage)) *live.Answer {
		a := cut(ctx, problem, c.Observe)
		mu.Lock()
		defer mu.Unlock()
		if r := a.Result; r != nil && staged {
			results[problem.ID()] = r
		} else if r != nil {
			results[problem.ID()] = &segment.Result{Nodes: r.Nodes, Warnings: r.Warnings}
		}
		return a
	}, p)
	if err == nil && c.Similar {
		p, err = teach.Similar(ctx, c.Picture, p, learn.Options{Model: c.Model})
	}
	if err != nil {
		return nil, err
	}
	var item *annotation.Item
	if c.Base == nil {
		item = p.Item(nil)
	} else {
		source, _ := c.Base.Annotations()
		item = p.Item(source)
		item.Source, item.Warnings = c.Base.Source, nil
	}
	if one && len(results) == 0 && c.Stages {
		if r, err := live.Replay(ctx, c.Picture, c.Model, p, cuts[0]); r != nil {
			results[cuts[0].ID] = r
		} else if err != nil {
			item.Warnings = append(item.Warnings, err.Error())
		}
	}
	var all []*segment.Result
	for _, id := range slices.Sorted(maps.Keys(results)) {
		for _, warning := range results[id].Warnings {
			if !one {
				warning = fmt.Sprintf("object %d: %s", id, warning)
			}
			item.Warnings = append(item.Warnings, warning)
		}
		all = append(all, results[id])
	}
	item.Result = segment.Join(all...)
	item.Result.Mask, item.Stages = item.Mask, item.Result.Stages
	if empty := slices.DeleteFunc(slices.Clone(p.Objects), func(o *project.Object) bool {
		return results[o.ID] == nil || o.Given || o.Shared || one || !o.Mask.Empty()
	}); len(empty) > 0 {
		item.Warnings = append(item.Warnings, fmt.Sprintf("nothing was found in %d of the boxes, the first of them number %d", len(empty), empty[0].ID))
	}
	return item, ctx.Err()
}
