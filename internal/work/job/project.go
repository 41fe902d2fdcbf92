package job

import (
	"context"
	"errors"
	"slices"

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
		if j.Settings != (project.Settings{}) || o.IsShared() && (j.Scribbles != "" || j.Snap) {
			again = append(again, o.ID)
		}
	}
	document.SetSettings(p.Settings, again...).Apply(p)

	picture := segment.NewPicture(out.Picture)
	cut := live.NewCutter(picture)
	p, err := live.Finish(ctx, picture, cut, p)
	if err != nil {
		return err
	}
	item := p.Item()
	item.Picture, item.Warnings, item.Result = out.Picture, out.Warnings, &segment.Result{Mask: item.Mask}
	// Stages are those of one solve, so a project of several has none.
	if first := p.Objects[0]; !slices.ContainsFunc(p.Objects, func(o *project.Object) bool { return live.Key(o) != live.Key(first) }) {
		if a := cut(ctx, live.ProblemOf(p, first), observe); a.Result != nil {
			item.Result, item.Stages = a.Result, a.Result.Stages
		}
	}
	*out = *item
	return ctx.Err()
}
