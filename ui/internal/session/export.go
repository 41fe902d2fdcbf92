package session

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/draw/animation"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/ui/internal/paths"
)

// itemSource returns a function that gives the result of the marks as they are
// now, on any goroutine. It solves them itself if the window's result lags.
func (s *Session) itemSource() func(context.Context) (annotation.Item, error) {
	p, pixels, problem, outcome := s.Doc.Current(), s.Picture.pixels, s.problem(), s.Outcome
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

// ExportDir keeps exports out of a folder that is being labelled, where they
// would be listed as pictures to do.
func (s *Session) ExportDir() string {
	if s.lastDir == "" && s.Folder != nil && paths.IsDir(s.Folder.OutputDir()) {
		return s.Folder.OutputDir()
	}
	return cmp.Or(s.lastDir, s.WorkingDir())
}

// Export writes the result of the marks as they are now.
func (s *Session) Export(path string, f format.Format, o format.Options) {
	s.exportTo(path, func(ctx context.Context, item annotation.Item) ([]string, error) {
		return format.Write(ctx, path, f, item, o)
	})
}

func (s *Session) AskExportGIF() {
	s.links.Asker.AskPath("Export the stages as a GIF", s.ExportDir(), s.PictureStem()+"-annealing", ".gif", func(path string) {
		s.exportTo(path, func(ctx context.Context, item annotation.Item) ([]string, error) {
			return nil, animation.WriteGIF(ctx, path, item.Picture, item.Stages, item.Labels)
		})
	})
}

func (s *Session) AskExportCSV() {
	s.links.Asker.AskPath("Export the curves as CSV", s.ExportDir(), s.PictureStem()+"-curves", ".csv", func(path string) {
		s.exportTo(path, func(_ context.Context, item annotation.Item) ([]string, error) {
			return nil, animation.WriteCSV(path, item.Stages, item.Labels)
		})
	})
}

// exportTo runs write, which makes the file at path and returns its warnings.
func (s *Session) exportTo(path string, write func(context.Context, annotation.Item) ([]string, error)) {
	source, name := s.itemSource(), filepath.Base(path)
	var warnings []string
	s.tasks.add(&task{doing: "Writing " + name, failure: name + " was not written",
		run: func(ctx context.Context) error {
			item, err := source(ctx)
			if err == nil {
				warnings, err = write(ctx, item)
			}
			return err
		},
		done: func() {
			s.lastDir = filepath.Dir(path)
			s.links.Status.Say("Wrote " + name)
			s.showWarnings(name+" was written", warnings)
		},
	})
}
