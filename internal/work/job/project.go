package job

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/segment"
)

// isOneCut reports whether the shared marks, solved anew, are all there is to a
// job: as without a project, or with one of version 1.
func (j Job) isOneCut(p *project.Project) bool {
	remarks := j.Box != nil || j.Boxes != nil || j.Mask != ""
	return !slices.ContainsFunc(p.Objects, func(o *project.Object) bool {
		return !o.IsShared() || !remarks && (!o.Due || !o.Painted.Empty() || !o.Erased.Empty())
	})
}

// replay fills out with a project's masks. They stand, unless the job changes
// their marks or settings.
func (j Job) replay(ctx context.Context, p *project.Project, out *annotation.Item, observe func(*segment.Stage)) error {
	if j.Mask != "" || j.Boxes != nil || j.Box != nil && len(p.Objects) > 1 {
		return errors.New("its objects have marks of their own, which a box or a mask cannot replace: name the picture instead")
	}
	if j.Box != nil {
		p.Marks.Box = nil
		document.SetBox(p.Objects[0].ID, *j.Box).Apply(p)
	}
	p.AdoptLabels()
	var again []int
	for _, o := range p.Objects {
		if j.Settings != (project.Settings{}) || j.Model != nil && !p.Settings.Model || o.IsShared() && (j.Scribbles != "" || j.Snap) {
			again = append(again, o.ID)
		}
	}
	document.SetSettings(p.Settings, again...).Apply(p)

	model, missing := j.modelFor(p)
	if missing != nil && slices.ContainsFunc(p.Objects, func(o *project.Object) bool { return o.Due }) {
		return missing
	}
	picture, result := segment.NewPicture(out.Picture), &segment.Result{}
	cut := live.NewCutter(picture, model)

	// Stages are those of one solve, so a project of several has none.
	first := p.Objects[0]
	var only *live.Answer
	if missing == nil && !slices.ContainsFunc(p.Objects, func(o *project.Object) bool { return live.Key(o) != live.Key(first) }) {
		if only = cut(ctx, live.ProblemOf(p, first), observe); only.Result != nil {
			*result = *only.Result
			result.Warnings = nil
		}
	}
	var mu sync.Mutex
	p, err := live.Finish(ctx, picture, func(ctx context.Context, problem live.Problem, _ func(*segment.Stage)) *live.Answer {
		a := only
		if a == nil {
			a = cut(ctx, problem, nil)
		}
		mu.Lock()
		defer mu.Unlock()
		result.Warnings = append(result.Warnings, warningsOf(a)...)
		return a
	}, p)
	if err != nil {
		return err
	}
	slices.Sort(result.Warnings)
	item := p.Item()
	item.Picture, item.Warnings, item.Result, item.Stages = out.Picture, out.Warnings, result, result.Stages
	*out = *item
	return ctx.Err()
}

func warningsOf(a *live.Answer) (warnings []string) {
	if a.Result == nil {
		return nil
	}
	for _, warning := range a.Result.Warnings {
		if a.Problem.ID != live.Shared {
			warning = fmt.Sprintf("object %d: %s", a.Problem.ID, warning)
		}
		warnings = append(warnings, warning)
	}
	return warnings
}
