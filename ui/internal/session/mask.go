package session

import (
	"context"
	"image"
	"path/filepath"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

func (s *Session) AskMask(grabCut bool) {
	title := "Load a mask: " + append(format.List{format.Default}, format.AnnotationFiles()...).Titles("or")
	if grabCut {
		title = "Load a mask with GrabCut’s four values"
	}
	s.links.Asker.ChooseFile(title, func(path string) { s.LoadMask(path, grabCut) })
}

func (s *Session) LoadMask(path string, grabCut bool) { s.tasks.add(s.maskTask(path, grabCut)) }

func (s *Session) maskTask(path string, grabCut bool) *task {
	size, picture, name := s.Doc.Current().Size, s.pictureFile(), filepath.Base(path)
	var mask *annotation.Item
	return &task{doing: "Loading " + name, failure: "Cannot load the mask", blocks: true,
		run: func(ctx context.Context) (err error) {
			if mask, err = format.Load(path, format.ReadOptions{GrabCut: grabCut, Picture: picture, Size: size}); err != nil {
				return err
			}
			return ctx.Err()
		},
		done: func() {
			s.Selected = nil
			s.Commit(document.Load(mask))
			s.links.OnMarksLoaded()
			s.links.Status.Say("Loaded " + name)
			s.showWarnings("The mask was loaded", mask.Warnings)
		},
	}
}

func (s *Session) AskScribbles() {
	s.links.Asker.ChooseFile("Load a picture of scribbles", s.loadScribbles)
}

func (s *Session) loadScribbles(path string) {
	size, name := s.Doc.Current().Size, filepath.Base(path)
	var scribbles *image.Gray
	var labels label.Set
	s.tasks.add(&task{doing: "Loading " + name, failure: "Cannot load the scribbles", blocks: true,
		run: func(ctx context.Context) (err error) {
			if scribbles, labels, err = format.LoadScribbles(path, size); err != nil {
				return err
			}
			return ctx.Err()
		},
		done: func() {
			s.Commit(document.LoadScribbles(scribbles, labels))
			s.links.OnMarksLoaded()
			s.links.Status.Say("Loaded " + name)
		},
	})
}

func (s *Session) showWarnings(title string, warnings []string) {
	const most = 20
	var lines []string
	for _, warning := range warnings[:min(len(warnings), most)] {
		lines = append(lines, words.AsSentence(warning))
	}
	if len(warnings) > most {
		lines = append(lines, "And "+words.Count(len(warnings)-most, "more note")+".")
	}
	if len(lines) > 0 {
		s.links.Asker.Tell(title+", but…", strings.Join(lines, "\n\n"))
	}
}
