package ui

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
)

func (w *window) askMask(grabCut bool) {
	title := "Load a mask: " + append(format.List{format.Default}, format.AnnotationFiles()...).Titles("or")
	if grabCut {
		title = "Load a mask with GrabCut’s four values"
	}
	w.chooseFile(title, func(path string) { w.loadMask(path, grabCut) })
}

func (w *window) loadMask(path string, grabCut bool) {
	p, name := w.doc.Current(), filepath.Base(path)
	var mask *annotation.Item
	w.enqueue(&task{doing: "Loading " + name, failure: "Cannot load the mask", blocks: true,
		run: func(ctx context.Context) (err error) {
			if mask, err = format.Load(path, format.ReadOptions{GrabCut: grabCut, Picture: p.Picture, Size: p.Size}); err != nil {
				return err
			}
			return ctx.Err()
		},
		done: func() {
			w.commit(document.LoadMask(mask.Mask, mask.Labels))
			w.pickLabel(w.firstObject())
			w.status.say("Loaded " + name)
			w.showWarnings("The mask was loaded", mask.Warnings)
		},
	})
}

func isAnnotation(path string) bool { return format.HasAnnotationName(path) }

// openAnnotation opens the picture that a labelme or COCO file names, with the file as its mask.
func (w *window) openAnnotation(path string, opened func()) {
	name := filepath.Base(path)
	var picture string
	w.enqueue(&task{doing: "Opening " + name, failure: "Cannot open " + name, blocks: true,
		run: func(ctx context.Context) (err error) {
			picture, err = annotatedPicture(path)
			return cmp.Or(err, ctx.Err())
		},
		done: func() {
			w.open(opening{project: newProject(picture), opened: func() {
				opened()
				w.loadMask(path, false)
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
		candidates = append(candidates, withoutExt(path)+ext)
	}
	for _, picture := range candidates {
		if _, err := os.Stat(picture); err == nil && !isAnnotation(picture) {
			return picture, nil
		}
	}
	return "", errors.New("its picture was not found: open the picture first, and then load this file as its mask")
}

func (w *window) askScribbles() { w.chooseFile("Load a picture of scribbles", w.loadScribbles) }

func (w *window) loadScribbles(path string) {
	size, name := w.doc.Current().Size, filepath.Base(path)
	var scribbles *image.Gray
	var labels label.Set
	w.enqueue(&task{doing: "Loading " + name, failure: "Cannot load the scribbles", blocks: true,
		run: func(ctx context.Context) (err error) {
			if scribbles, labels, err = format.LoadScribbles(path, size); err != nil {
				return err
			}
			return ctx.Err()
		},
		done: func() {
			w.commit(document.LoadScribbles(scribbles, labels))
			w.setTool(toolBrush)
			w.status.say("Loaded " + name)
		},
	})
}

func (w *window) showWarnings(title string, warnings []string) {
	var lines []string
	for _, warning := range warnings {
		lines = append(lines, asSentence(warning))
	}
	if len(lines) > 0 {
		w.tell(title+", but…", strings.Join(lines, "\n\n"))
	}
}
