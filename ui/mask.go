package ui

import (
	"cmp"
	"context"
	"errors"
	"image"
	"path/filepath"
	"strings"

	"github.com/kerf-cut/kerf/internal/document"
	"github.com/kerf-cut/kerf/internal/label"
	"github.com/kerf-cut/kerf/internal/maskfile"
)

func (w *window) askMask(grabCut bool) {
	title := "Load a mask: PNG, labelme or COCO"
	if grabCut {
		title = "Load a mask with GrabCut’s four values"
	}
	w.chooseFile(title, func(path string) { w.loadMask(path, grabCut) })
}

func (w *window) loadMask(path string, grabCut bool) {
	p, name := w.doc.Current(), filepath.Base(path)
	var mask *maskfile.Mask
	w.enqueue(&task{doing: "Loading " + name, failure: "Cannot load the mask", blocks: true,
		run: func(ctx context.Context) (err error) {
			if mask, err = maskfile.Load(path, maskfile.Options{GrabCut: grabCut, Picture: p.Picture, Size: p.Size}); err != nil {
				return err
			}
			return ctx.Err()
		},
		done: func() {
			w.commit(document.LoadMask(mask.Pixels, mask.Labels))
			w.pickLabel(w.firstObject())
			w.status.say("Loaded " + name)
			w.showWarnings("The mask was loaded", mask.Warnings)
		},
	})
}

func isAnnotation(path string) bool { return strings.EqualFold(filepath.Ext(path), ".json") }

// openAnnotation opens the picture that a labelme or COCO file names, with the file as its mask.
func (w *window) openAnnotation(path string, opened func()) {
	name := filepath.Base(path)
	var mask *maskfile.Mask
	w.enqueue(&task{doing: "Opening " + name, failure: "Cannot open " + name, blocks: true,
		run: func(ctx context.Context) (err error) {
			mask, err = maskfile.Load(path, maskfile.Options{})
			if errors.Is(err, maskfile.ErrWhichPicture) || err == nil && mask.Picture == "" {
				return errors.New("it does not name one picture: open the picture first, and then load this file as its mask")
			}
			return cmp.Or(err, ctx.Err())
		},
		done: func() {
			w.open(opening{project: newProject(mask.Picture), opened: func() {
				opened()
				w.loadMask(path, false)
			}})
		},
	})
}

func (w *window) askScribbles() { w.chooseFile("Load a picture of scribbles", w.loadScribbles) }

func (w *window) loadScribbles(path string) {
	size, name := w.doc.Current().Size, filepath.Base(path)
	var scribbles *image.Gray
	var labels label.Set
	w.enqueue(&task{doing: "Loading " + name, failure: "Cannot load the scribbles", blocks: true,
		run: func(ctx context.Context) (err error) {
			if scribbles, labels, err = maskfile.LoadScribbles(path, size); err != nil {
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
