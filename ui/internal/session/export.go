package session

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/draw/animation"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/dataset"
	"github.com/kerf-cut/kerf/internal/work/run"
	"github.com/kerf-cut/kerf/ui/internal/paths"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// An Exchange moves masks and pictures between the open work and other files or programs.
type Exchange struct {
	s       *Session
	lastDir string // of the last export
}

// itemSource returns a function that gives all masks as they are now, on any goroutine. With
// stages it has those that are shown, and fails if the solve that made the mask cannot be had.
func (x *Exchange) itemSource(withStages bool) func(context.Context) (annotation.Item, error) {
	finish, pixels, file, known, q := x.s.finisher(), x.s.Picture.pixels, x.s.Source.file(), x.s.Result(), x.s.question()
	scale := x.s.Picture.Scale
	return func(ctx context.Context) (annotation.Item, error) {
		p, err := finish(ctx)
		if err != nil {
			return annotation.Item{}, err
		}
		item := p.Item(nil)
		if item.Picture, item.PicturePath, item.Scale, item.Result = pixels, file, scale, known; withStages && (known == nil || p != q.Project) {
			if q.Project = p; q.Object != nil {
				q.Object, q.Rival = p.Object(q.Object.ID), nil
			}
			item.Result, err = q.Answer(ctx)
		}
		if item.Result != nil {
			item.Stages = item.Result.Stages
		}
		return *item, cmp.Or(err, ctx.Err())
	}
}

// ExportDir keeps exports out of a folder that is being labelled, where they
// would be listed as pictures to do.
func (x *Exchange) ExportDir() string {
	if f := x.s.Folder(); x.lastDir == "" && f != nil && paths.IsDir(f.List.Output) {
		return f.List.Output
	}
	return cmp.Or(x.lastDir, x.s.Source.Dir())
}

// Export writes the result of the marks as they are now.
func (x *Exchange) Export(path string, f format.Format, o format.Options) {
	labels, _ := x.s.Labels()
	x.exportTo(path, f.Has(format.Staged) || x.s.HasStages(), func(ctx context.Context, item annotation.Item) ([]string, error) {
		if o.Style.View == overlay.Blend && len(item.Stages) > 0 {
			item.Labels = labels
		}
		return format.Write(ctx, path, f, item, o)
	})
}

func (x *Exchange) AskExportGIF() {
	labels, _ := x.s.Labels()
	x.s.links.Asker.AskPath("Export the stages as a GIF", x.ExportDir(), x.s.Source.Stem()+"-annealing", ".gif", func(path string) {
		x.exportTo(path, true, func(ctx context.Context, item annotation.Item) ([]string, error) {
			return nil, animation.WriteGIF(ctx, path, item.Picture, item.Stages, labels)
		})
	})
}

func (x *Exchange) AskExportCSV() {
	labels, _ := x.s.Labels()
	x.s.links.Asker.AskPath("Export the curves as CSV", x.ExportDir(), x.s.Source.Stem()+"-curves", ".csv", func(path string) {
		x.exportTo(path, true, func(_ context.Context, item annotation.Item) ([]string, error) {
			return nil, animation.WriteCSV(path, item.Stages, labels)
		})
	})
}

// exportTo runs write, which makes the file at path and returns its warnings.
func (x *Exchange) exportTo(path string, withStages bool, write func(context.Context, annotation.Item) ([]string, error)) {
	source, name := x.itemSource(withStages), filepath.Base(path)
	var warnings []string
	x.s.tasks.add(&task{doing: "Writing " + name, failure: name + " was not written",
		run: func(ctx context.Context) error {
			item, err := source(ctx)
			if err == nil {
				warnings, err = write(ctx, item)
			}
			return err
		},
		done: func() {
			x.lastDir = filepath.Dir(path)
			x.s.links.Status.Say("Wrote " + name)
			x.s.showWarnings(name+" was written", warnings)
		},
	})
}

// A gatherer returns all work as a data set, in a task.
type gatherer func(context.Context, *task) (*annotation.DataSet, error)

func (x *Exchange) exportDataSet(o dataset.Options, edits dataset.ClassEdits, gather gatherer) {
	t := &task{doing: "Writing " + filepath.Base(o.Out), failure: "The data set was not written"}
	var report *dataset.Report
	var notes []string
	t.run = func(ctx context.Context) error {
		set, err := gather(ctx, t)
		if err != nil {
			return err
		}
		if notes, o.Workers.Progress = set.Warnings, x.s.tasks.counter(t); len(set.Entries) == 0 {
			return errors.New("no picture of this folder is done yet")
		}
		if set, err = edits.Apply(set); err == nil {
			report, err = dataset.Export(ctx, set, o)
		}
		return err
	}
	again := func() {
		o.Force = true
		x.s.Source.ExportAll(o, edits)
	}
	t.failed = func(err error) { x.offerToReplace(t, err, again) }
	t.done = func() {
		x.s.links.Status.Say("Wrote " + words.Count(report.Done+report.Skipped, "picture") + " to " + words.ShortDir(o.Out))
		for _, failure := range report.Failures {
			notes = append(notes, words.Sentence(failure.Err))
		}
		x.s.showWarnings("The data set was written", slices.Concat(report.Losses, notes))
		x.tellOfSpared(report.Spared, again)
	}
	x.s.tasks.add(t)
}

// offerToReplace shows why an export failed, and offers to do it by force if that would help.
func (x *Exchange) offerToReplace(t *task, err error, force func()) {
	if r, ok := errors.AsType[*run.Refusal](err); ok && r.YieldsToForce() {
		x.s.links.Asker.Ask("Replace those files?", words.Sentence(err), words.Choice{Name: "Replace them", Role: words.RoleAside, Run: force}, words.CancelChoice)
	} else {
		x.s.links.Asker.ShowError(t.failure, err)
	}
}

func (x *Exchange) tellOfSpared(paths []string, force func()) {
	const most = 10
	if len(paths) > 0 {
		x.s.links.Asker.Ask("Kept "+words.Count(len(paths), "changed file"), "Somebody has changed what the last export wrote, so it is left as it is:\n\n"+strings.Join(paths[:min(len(paths), most)], "\n"),
			words.Choice{Name: "Replace after all", Role: words.RoleAside, Run: force}, words.Choice{Name: "OK", Role: words.RoleConfirm})
	}
}
