package ui

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/draw/animation"
	"github.com/kerf-cut/kerf/internal/format"
)

// itemSource returns a function that gives the result of the marks as they are
// now, on any goroutine. It solves them itself if the window's result lags.
func (w *window) itemSource() func(context.Context) (annotation.Item, error) {
	p, pixels, problem, outcome := w.doc.Current(), w.picture.pixels, w.problem(), w.outcome
	return func(ctx context.Context) (annotation.Item, error) {
		if outcome == nil || !outcome.Problem.Same(problem) {
			outcome = problem.Solve(ctx)
		}
		if outcome.Err != nil {
			return annotation.Item{}, outcome.Err
		}
		r := outcome.Result
		return annotation.Item{PicturePath: p.Picture, Picture: pixels, Mask: r.Mask, Labels: p.Labels, Stages: r.Stages, Result: r}, nil
	}
}

// An exportForm asks for a format, its options and a path.
type exportForm struct {
	format  format.Format
	formats *dropDown
	crop    *widget.Check
	stage   *dial
	target  *target
}

// exportDir keeps exports out of a folder that is being labelled, where they
// would be listed as pictures to do.
func (w *window) exportDir() string {
	if w.lastDir == "" && w.folder != nil && isDir(w.folder.OutputDir()) {
		return w.folder.OutputDir()
	}
	return cmp.Or(w.lastDir, w.workingDir())
}

func (w *window) askExport(first format.Format) *exportForm {
	f := &exportForm{crop: widget.NewCheck("Crop to the object", nil), stage: w.newStageDial()}
	f.target = w.newTarget(w.exportDir(), "", "")
	f.crop.OnChanged = func(bool) { f.target.name.focus() }
	var names []string
	for _, each := range format.All() {
		names = append(names, each.Describe())
	}
	cropRow, stageRow := field("", f.crop), field("", f.stage.content)
	proposed := ""
	f.formats = w.newDropDown(names, func(string) {
		f.format = format.All()[f.formats.SelectedIndex()]
		setVisible(cropRow, f.format.Has(format.Crops))
		setVisible(stageRow, f.format.Has(format.Staged) && w.hasStages())
		// A name that the user has typed is kept, with the new ending.
		name := f.target.name.Text
		stem := withoutExt(name)
		if name == proposed {
			stem = w.pictureStem() + f.format.Suffix()
			proposed = stem + f.format.Ext()
		}
		f.target.ext = f.format.Ext()
		f.target.name.SetText(stem + f.format.Ext())
		if w.prompt != nil {
			w.prompt.fit()
		}
	})
	f.formats.SetSelectedIndex(slices.Index(format.All(), first))

	body := column(8, field("Format", f.formats), cropRow, stageRow, f.target.content)
	f.target.ask("Export", "Export", body, func(path string) error { return f.format.CheckPath(path) }, func(path string) {
		options := format.Options{Crop: f.crop.Checked, Style: w.scene().Style}
		if f.format.Has(format.Staged) && w.hasStages() {
			options.Stage = int(f.stage.Value)
		} else if f.format.Has(format.Styled) && isStageView(options.Style.View) && w.hasStages() {
			options.Stage = w.inspector.index() + 1
		}
		w.lastFormat = f.format
		w.exportTo(path, func(ctx context.Context, item annotation.Item) ([]string, error) {
			return format.Write(ctx, path, f.format, item, options)
		})
	})
	return f
}

// newStageDial begins at the stage in the inspector, or else at a soft one.
func (w *window) newStageDial() *dial {
	stages := w.stages()
	d := newDial("β stage", 1, float64(max(len(stages), 2)), 1)
	if len(stages) == 0 {
		return d
	}
	d.OnChanged = func(v float64) {
		n := min(int(v), len(stages))
		d.show(float64(n), fmt.Sprintf("%d of %d, β = %.3g", n, len(stages), stages[n-1].Beta))
	}
	if w.inspector.isOpen() {
		d.OnChanged(float64(w.inspector.index() + 1))
	} else {
		d.OnChanged(float64(format.SoftStage(stages)))
	}
	return d
}

func (w *window) askExportGIF() {
	w.askPath("Export the stages as a GIF", w.exportDir(), w.pictureStem()+"-annealing", ".gif", func(path string) {
		w.exportTo(path, func(ctx context.Context, item annotation.Item) ([]string, error) {
			return nil, animation.WriteGIF(ctx, path, item.Picture, item.Stages, item.Labels)
		})
	})
}

func (w *window) askExportCSV() {
	w.askPath("Export the curves as CSV", w.exportDir(), w.pictureStem()+"-curves", ".csv", func(path string) {
		w.exportTo(path, func(_ context.Context, item annotation.Item) ([]string, error) {
			return nil, animation.WriteCSV(path, item.Stages, item.Labels)
		})
	})
}

// exportTo runs write, which makes the file at path and returns its warnings.
func (w *window) exportTo(path string, write func(context.Context, annotation.Item) ([]string, error)) {
	source, name := w.itemSource(), filepath.Base(path)
	var warnings []string
	w.enqueue(&task{doing: "Writing " + name, failure: name + " was not written",
		run: func(ctx context.Context) error {
			item, err := source(ctx)
			if err == nil {
				warnings, err = write(ctx, item)
			}
			return err
		},
		done: func() {
			w.lastDir = filepath.Dir(path)
			w.status.say("Wrote " + name)
			w.showWarnings(name+" was written", warnings)
		},
	})
}
