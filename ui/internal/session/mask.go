package session

import (
	"cmp"
	"context"
	"errors"
	"image"
	"os"
	"path/filepath"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/ui/internal/paths"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

func (s *Session) AskMask(grabCut bool) {
	title := "Load a mask: " + append(format.List{format.Default}, format.AnnotationFiles()...).Titles("or")
	if grabCut {
		title = "Load a mask with GrabCut’s four values"
	}
	s.links.Asker.ChooseFile(title, func(path string) { s.LoadMask(path, grabCut) })
}

func (s *Session) LoadMask(path string, grabCut bool) {
	p, name := s.Doc.Current(), filepath.Base(path)
	var mask *annotation.Item
	s.tasks.add(&task{doing: "Loading " + name, failure: "Cannot load the mask", blocks: true,
		run: func(ctx context.Context) (err error) {
			if mask, err = format.Load(path, format.ReadOptions{GrabCut: grabCut, Picture: p.Picture, Size: p.Size}); err != nil {
				return err
			}
			return ctx.Err()
		},
		done: func() {
			s.Commit(document.LoadMask(mask.Mask, mask.Labels))
			s.links.OnMaskLoaded()
			s.links.Status.Say("Loaded " + name)
			s.showWarnings("The mask was loaded", mask.Warnings)
		},
	})
}

// openAnnotation opens the picture that an annotation file names, with the file as its mask.
func (s *Session) openAnnotation(path string, opened func()) {
	name := filepath.Base(path)
	var picture string
	s.tasks.add(&task{doing: "Opening " + name, failure: "Cannot open " + name, blocks: true,
		run: func(ctx context.Context) (err error) {
			picture, err = annotatedPicture(path)
			return cmp.Or(err, ctx.Err())
		},
		done: func() {
			s.open(opening{project: newProject(picture), opened: func() {
				opened()
				s.LoadMask(path, false)
			}})
		},
	})
}

// annotatedPicture finds the picture that an annotation file names or, as such
// names are often stale, the one that is called like the file.
func annotatedPicture(path string) (string, error) {
	mask, err := format.Load(path, format.ReadOptions{})
	if err != nil && !errors.Is(err, format.ErrWhichPicture) {
		return "", err
	}
	var candidates []string
	if err == nil {
		candidates = append(candidates, mask.PicturePath)
	}
	for _, ext := range imagefile.Extensions {
		candidates = append(candidates, paths.WithoutExt(path)+ext)
	}
	for _, picture := range candidates {
		if _, err := os.Stat(picture); err == nil && !format.HasAnnotationName(picture) {
			return picture, nil
		}
	}
	return "", errors.New("its picture was not found: open the picture first, and then load this file as its mask")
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
			s.links.OnScribblesLoaded()
			s.links.Status.Say("Loaded " + name)
		},
	})
}

func (s *Session) showWarnings(title string, warnings []string) {
	var lines []string
	for _, warning := range warnings {
		lines = append(lines, words.AsSentence(warning))
	}
	if len(lines) > 0 {
		s.links.Asker.Tell(title+", but…", strings.Join(lines, "\n\n"))
	}
}
