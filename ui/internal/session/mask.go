package session

import (
	"context"
	"image"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/document"
)

func (x *Exchange) AskMask(grabCut bool) {
	title := "Load a mask: " + append(format.List{format.Default}, format.AnnotationFiles()...).Titles("or")
	if grabCut {
		title = "Load a mask with GrabCut’s four values"
	}
	x.s.links.Asker.ChooseFile(title, func(path string) { x.LoadMask(path, grabCut) })
}

func (x *Exchange) LoadMask(path string, grabCut bool) { x.s.tasks.add(x.maskTask(path, grabCut)) }

func (x *Exchange) maskTask(path string, grabCut bool) *task {
	o := format.ReadOptions{GrabCut: grabCut, Picture: x.s.Source.file(), Size: x.s.Doc.Current().Size, Page: x.s.Picture.page, Pages: x.s.Picture.pages, Order: x.s.Picture.Layout}
	name := filepath.Base(path)
	var mask *annotation.Item
	return &task{doing: "Loading " + name, failure: "Cannot load the mask", blocks: true,
		run: func(ctx context.Context) (err error) {
			if mask, err = format.Load(path, o); err != nil {
				return err
			}
			return ctx.Err()
		},
		done: func() {
			x.s.Selected = nil
			x.s.Commit(document.Load(mask))
			x.s.links.OnMarksLoaded()
			x.s.links.Status.Say("Loaded " + name)
			x.s.showWarnings("The mask was loaded", mask.Warnings)
		},
	}
}

func (x *Exchange) AskScribbles() {
	x.s.links.Asker.ChooseFile("Load a picture of scribbles", x.loadScribbles)
}

func (x *Exchange) loadScribbles(path string) {
	size, name := x.s.Doc.Current().Size, filepath.Base(path)
	var scribbles *image.Gray
	var labels label.Set
	x.s.tasks.add(&task{doing: "Loading " + name, failure: "Cannot load the scribbles", blocks: true,
		run: func(ctx context.Context) (err error) {
			if scribbles, labels, err = format.LoadScribbles(path, size); err != nil {
				return err
			}
			return ctx.Err()
		},
		done: func() {
			x.s.Commit(document.LoadScribbles(scribbles, labels))
			x.s.links.OnMarksLoaded()
			x.s.links.Status.Say("Loaded " + name)
		},
	})
}
