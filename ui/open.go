package ui

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/assets"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/folder"
)

func (w *window) askOpen() {
	w.chooseFile("Open a picture or a project", func(path string) { w.leave(func() { w.openPath(path) }) })
}

func (w *window) onDropped(files []fyne.URI) {
	if len(files) == 0 || !w.ready() {
		return
	}
	if path := localPath(files[0]); isAnnotation(path) && w.hasPicture() {
		w.loadMask(path, false)
	} else {
		w.leave(func() { w.openPath(path) })
	}
}

// openPath opens a folder, a project, annotations or a picture in place of the current work.
func (w *window) openPath(path string) {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	remember := func() { w.remember(path) }
	switch {
	case isDir(path):
		w.openFolder(path)
	case strings.EqualFold(filepath.Ext(path), project.Ext):
		f, entry := folder.Owning(path)
		w.open(opening{path: path, folder: f, entry: entry, opened: remember})
	case isAnnotation(path):
		w.openAnnotation(path, remember)
	default:
		w.open(opening{project: newProject(path), resume: true, opened: remember})
	}
}

func newProject(picture string) *project.Project {
	return &project.Project{Picture: picture, Labels: document.StartingLabels()}
}

func (w *window) samplePath() string { return filepath.Join(w.stateDir, "sample.png") }

// openSample gives the sample picture a file first, for projects to refer to.
func (w *window) openSample() {
	path := w.samplePath()
	w.enqueue(&task{doing: "Opening the sample", failure: "Cannot open the sample picture", blocks: true,
		run: func(context.Context) error {
			if old, _ := os.ReadFile(path); bytes.Equal(old, assets.SamplePNG()) {
				return nil
			}
			if err := os.MkdirAll(w.stateDir, 0o700); err != nil {
				return err
			}
			return files.Write(path, func(out io.Writer) error {
				_, err := out.Write(assets.SamplePNG())
				return err
			})
		},
		done: func() {
			w.open(opening{project: newProject(path), opened: func() {
				w.status.say("This is a sample. Open a photo of your own, or drop one here.")
			}})
		},
	})
}

func (w *window) open(o opening) {
	name := o.path
	if o.project != nil {
		name = o.project.Picture
	}
	var pic picture
	w.enqueue(&task{doing: "Opening " + filepath.Base(name), blocks: true,
		run: func(ctx context.Context) (err error) {
			if pic, err = o.load(); err != nil {
				return err
			}
			return ctx.Err()
		},
		done: func() { w.install(o, pic) },
		failed: func(err error) {
			if errors.Is(err, project.ErrPictureMissing) || errors.Is(err, project.ErrPictureChanged) || errors.Is(err, errOtherSize) {
				w.askForPicture(o, err)
			} else {
				w.ask("Cannot open "+filepath.Base(name), sentence(err), o.waysOut("Close")...)
			}
		},
	})
}

// askForPicture says why a project's picture won't do, and offers to find it.
func (w *window) askForPicture(o opening, cause error) {
	retry := func(picture, hash string) {
		p := *o.project
		p.Picture, p.Hash = picture, hash
		o.project, o.unsaved = &p, true
		w.open(o)
	}
	choices := append(o.waysOut("Cancel"), choice{name: "Find the picture…", role: roleConfirm, run: func() {
		w.chooseFile("Find "+filepath.Base(o.project.Picture), func(path string) { retry(path, o.project.Hash) })
	}})
	switch {
	case errors.Is(cause, project.ErrPictureMissing):
		w.ask("The picture has moved", "This project’s picture is no longer at "+o.project.Picture+".", choices...)
	case errors.Is(cause, project.ErrPictureChanged):
		anyway := choice{name: "Use it anyway", role: roleAside, run: func() { retry(o.project.Picture, "") }}
		w.ask("The picture has changed", o.project.Picture+" is not the file on which this project’s marks were made.",
			append(choices, anyway)...)
	default:
		w.ask("The picture has another size", sentence(cause), choices...)
	}
}

// install makes an opened project the window's work.
func (w *window) install(o opening, pic picture) {
	size, oldSize := o.project.Size, w.doc.Current().Size
	side, share := float64(max(size.X, size.Y)), brushShare
	if o.folder != nil && o.folder == w.folder {
		share = w.brush.diameter / float64(max(oldSize.X, oldSize.Y))
	} else {
		w.brush.label, w.lastDir = 1, ""
		w.status.say("")
	}
	w.setDiameter(side * share)
	w.setTool(toolBox)
	if !w.inspector.isOpen() {
		w.setView(w.maskView)
	}

	w.picture, w.outcome, w.doc = pic, nil, document.New(o.project, o.path)
	w.folder, w.entry = o.folder, o.entry
	if o.unsaved {
		w.doc.SetSaved(nil)
	}
	w.easel.scene = overlay.Scene{}
	w.easel.setPicture(size)
	w.changed()
	if o.opened != nil {
		o.opened()
	}
}
