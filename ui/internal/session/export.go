package session

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/draw/animation"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/ui/internal/paths"
)

// itemSource returns a function that gives all masks as they are now, with the
// stages of the Explained object, on any goroutine.
// A carried frame's are costly, so it has them only withStages.
func (s *Session) itemSource(withStages bool) func(context.Context) (annotation.Item, error) {
	finish, pixels, answer := s.finisher(), s.Picture.pixels, s.Answer()
	explained, cut := s.Explained(), s.finalCutter()(s.Picture.solvable)
	file, explainCarried := s.pictureFile(), s.carriedSource()
	return func(ctx context.Context) (annotation.Item, error) {
		p, err := finish(ctx)
		if err != nil {
			return annotation.Item{}, err
		}
		item := p.Item()
		item.Picture, item.PicturePath = pixels, file
		if p.Carried() != nil {
			if withStages {
				if item.Result, err = explainCarried(ctx); err != nil {
					return *item, err
				}
				item.Stages = item.Result.Stages
			}
			return *item, nil
		} else if explained == nil {
			return *item, nil
		}
		if problem := live.ProblemOf(p, explained); answer == nil || answer.Result == nil || !answer.Problem.Same(problem) {
			answer = cut(ctx, problem, nil)
		}
		if answer.Result != nil {
			item.Result, item.Stages = answer.Result, answer.Result.Stages
		}
		return *item, ctx.Err()
	}
}

// ExportDir keeps exports out of a folder that is being labelled, where they
// would be listed as pictures to do.
func (s *Session) ExportDir() string {
	if s.lastDir == "" && s.Folder != nil && paths.IsDir(s.Folder.Output) {
		return s.Folder.Output
	}
	return cmp.Or(s.lastDir, s.WorkingDir())
}

// Export writes the result of the marks as they are now.
func (s *Session) Export(path string, f format.Format, o format.Options) {
	labels := s.Labels()
	s.exportTo(path, f.Has(format.Staged) || s.HasStages(), func(ctx context.Context, item annotation.Item) ([]string, error) {
		if o.Style.View == overlay.Blend && len(item.Stages) > 0 {
			item.Labels = labels
		}
		return format.Write(ctx, path, f, item, o)
	})
}

func (s *Session) AskExportGIF() {
	labels := s.Labels()
	s.links.Asker.AskPath("Export the stages as a GIF", s.ExportDir(), s.ExportStem()+"-annealing", ".gif", func(path string) {
		s.exportTo(path, true, func(ctx context.Context, item annotation.Item) ([]string, error) {
			return nil, animation.WriteGIF(ctx, path, item.Picture, item.Stages, labels)
		})
	})
}

func (s *Session) AskExportCSV() {
	labels := s.Labels()
	s.links.Asker.AskPath("Export the curves as CSV", s.ExportDir(), s.ExportStem()+"-curves", ".csv", func(path string) {
		s.exportTo(path, true, func(_ context.Context, item annotation.Item) ([]string, error) {
			return nil, animation.WriteCSV(path, item.Stages, labels)
		})
	})
}

// exportTo runs write, which makes the file at path and returns its warnings.
func (s *Session) exportTo(path string, withStages bool, write func(context.Context, annotation.Item) ([]string, error)) {
	source, name := s.itemSource(withStages), filepath.Base(path)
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
