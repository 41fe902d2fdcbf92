package session

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/assets"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/dataset"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/ui/internal/paths"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// An Opener replaces the session's work with other work.
type Opener struct{ s *Session }

func (op *Opener) AskOpen() {
	op.s.links.Asker.ChooseFile("Open a picture, a video, a project or a data set", op.SwitchTo)
}

// SwitchTo opens path once the current work is saved or given up.
func (op *Opener) SwitchTo(path string) { op.s.Source.leave(func() { op.OpenAs(path, AsFits) }) }

// SwitchToSample is like SwitchTo, for the sample picture.
func (op *Opener) SwitchToSample() { op.s.Source.leave(op.openSample) }

// Drop takes a file that was dropped on the window. Annotations of the open
// picture go onto it, and any others open as a data set.
func (op *Opener) Drop(path string) {
	if !format.HasAnnotationName(path) || !op.s.HasPicture() || op.s.IsDataSet() || op.s.IsSample() {
		op.SwitchTo(path)
		return
	}
	t := op.s.Files.maskTask(path, false)
	if dataset.Recognise(path) {
		t.failed = func(error) { op.SwitchTo(path) }
	}
	op.s.tasks.add(t)
}

// OpenAs opens a folder, a data set, a project, a video or a picture in place of the current work.
func (op *Opener) OpenAs(path string, form Form) {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	remember := func() { op.s.links.Recent.Add(path) }
	if paths.IsDir(path) {
		form = op.formOfFolder(path, form)
	}
	switch {
	case strings.EqualFold(filepath.Ext(path), project.Ext):
		op.open(opening{path: path, opened: remember})
	case form != AsSequence && (paths.IsDir(path) || format.HasAnnotationName(path) || dataset.Recognise(path)):
		op.openFolder(path)
	default:
		op.open(opening{project: newProject(path), resume: true, form: form, opened: remember})
	}
}

func newProject(picture string) *project.Project {
	return &project.Project{Picture: picture, Classes: document.StartingClasses()}
}

// openSample gives the sample picture a file first, for projects to refer to.
func (op *Opener) openSample() {
	path := op.s.samplePath()
	op.s.tasks.add(&task{doing: "Opening the sample", failure: "Cannot open the sample picture", blocks: true,
		run: func(context.Context) error {
			if old, _ := os.ReadFile(path); bytes.Equal(old, assets.SamplePNG()) {
				return nil
			}
			if err := os.MkdirAll(op.s.links.StateDir, 0o700); err != nil {
				return err
			}
			return files.Write(path, func(out io.Writer) error {
				_, err := out.Write(assets.SamplePNG())
				return err
			})
		},
		done: func() {
			op.open(opening{project: newProject(path), opened: func() {
				op.s.links.Status.Say("This is a sample. Open a photo of your own, or drop one here.")
			}})
		},
	})
}

func (op *Opener) open(o opening) {
	var pic Picture
	o.cutter = op.s.finalCutter()
	op.s.tasks.add(&task{doing: "Opening " + o.name(), blocks: true,
		run: func(ctx context.Context) (err error) {
			pic, err = o.load(ctx)
			if err = cmp.Or(ctx.Err(), err); err != nil {
				o.closeFrames()
			}
			return err
		},
		done: func() { op.install(o, pic) },
		failed: func(err error) {
			if o.folder != nil && o.folder.Set != nil && (errors.Is(err, project.ErrPictureMissing) || errors.Is(err, format.ErrNoPicture)) {
				op.askForPictures(o, err)
			} else if errors.Is(err, project.ErrPictureMissing) || errors.Is(err, project.ErrPictureChanged) || errors.Is(err, errOtherSize) {
				op.askForPicture(o, err)
			} else {
				op.s.links.Asker.Ask("Cannot open "+o.name(), words.Sentence(err), o.waysOut("Close")...)
			}
		},
	})
}

// askForPictures offers to name the folder of a data set's pictures.
func (op *Opener) askForPictures(o opening, cause error) {
	if errors.Is(cause, project.ErrPictureMissing) {
		cause = fmt.Errorf("there is no picture at %s", o.project.Picture)
	}
	find := func() {
		op.s.links.Asker.ChooseFolder("Find the data set’s pictures", o.folder.Dir, func(dir string) {
			op.s.tasks.add(&task{doing: "Saving", failure: "The folder of the pictures was not saved", blocks: true,
				run:  func(context.Context) error { return o.folder.SavePicturesDir(dir) },
				done: func() { op.openFolder(o.folder.Path) }})
		})
	}
	op.s.links.Asker.Ask("Cannot open "+o.name(), words.Sentence(cause), append(o.waysOut("Close"), words.Choice{Name: "Find the pictures…", Run: find})...)
}

// askForPicture says why a project's picture won't do, and offers to find it.
func (op *Opener) askForPicture(o opening, cause error) {
	retry := func(picture, hash string) {
		p := *o.project
		p.Picture, p.Hash = picture, hash
		o.project, o.unsaved = &p, true
		op.open(o)
	}
	choices := append(o.waysOut("Cancel"), words.Choice{Name: "Find the picture…", Role: words.RoleConfirm, Run: func() {
		title, found := "Find "+filepath.Base(o.project.Picture), func(path string) { retry(path, o.project.Hash) }
		if o.project.Sequence != nil && o.project.Hash == "" { // only a folder has none
			op.s.links.Asker.ChooseFolder(title, "", found)
		} else {
			op.s.links.Asker.ChooseFile(title, found)
		}
	}})
	if o.afresh {
		choices[1] = words.Choice{Name: "Open without it", Run: func() { op.open(opening{project: newProject(o.project.Picture), form: o.form, opened: o.opened}) }}
	}
	switch {
	case errors.Is(cause, project.ErrPictureMissing):
		op.s.links.Asker.Ask("The picture has moved", "This project’s picture is no longer at "+o.project.Picture+".", choices...)
	case errors.Is(cause, project.ErrPictureChanged):
		anyway := words.Choice{Name: "Use it anyway", Role: words.RoleAside, Run: func() { retry(o.project.Picture, "") }}
		op.s.links.Asker.Ask("The picture has changed", o.project.Picture+" is not the file on which this project’s marks were made.",
			append(choices, anyway)...)
	default:
		op.s.links.Asker.Ask("The picture has another size", words.Sentence(cause), choices...)
	}
}

// install makes an opened project the session's work.
func (op *Opener) install(o opening, pic Picture) {
	var neighbour image.Point
	var doc *document.Document
	f := op.s.Folder()
	if op.s.Source.close(); f != nil && o.folder == f.List {
		neighbour, doc = op.s.Doc.Current().Size, f.swapHistory(o.project, o.path)
	} else {
		f, op.s.ByDoubt, op.s.Files.lastDir = &Folder{single: single{op.s}, List: o.folder}, false, ""
		op.s.links.Status.Say("")
	}
	if doc == nil {
		doc = document.New(o.project, o.path)
	}
	if o.unsaved || o.work.Outdated {
		doc.SetSaved(document.Revision{})
	}
	op.s.ahead.adopt(&pic)
	op.s.Preview.Clear()
	op.s.Shapes = Shapes{s: op.s, source: o.work.Source}
	op.s.Picture, op.s.Doc, op.s.Selected, op.s.underReview = pic, doc, nil, 0
	if op.s.Source = (single{op.s}); o.folder != nil {
		op.s.Source, f.List.Table, f.Entry, f.unfinished = f, o.table, o.entry, !o.project.Finished()
	} else if o.frames != nil {
		op.s.Source = newSequence(op.s, o.frames)
	}
	op.s.openSolver()
	op.s.Learner.opened(neighbour != image.Point{})
	op.s.links.OnOpened(neighbour)
	op.s.changed()
	if o.project.Settings.Model != "" && !op.s.Model.IsOn() && len(o.project.Objects) > 0 {
		op.s.links.Status.Say("These masks were cut with the learned model, which is off. They stand until they are edited.")
	}
	if len(o.remarks) > 0 {
		op.s.links.Status.Warn(words.AsSentence(strings.Join(o.remarks, "; ")))
	}
	if o.opened != nil {
		o.opened()
	}
	if op.s.showWarnings(op.s.Source.Name()+" was opened", o.notes); o.work.Outdated {
		f.askOutdated(o.work)
	}
}

// openFolder takes up a folder or a data set where its work was left.
func (op *Opener) openFolder(path string) {
	var f *folder.Folder
	var settings project.Settings
	op.s.tasks.add(&task{doing: "Opening " + filepath.Base(path), failure: "Cannot open " + filepath.Base(path), blocks: true,
		run: func(ctx context.Context) (err error) {
			if f, err = folder.Open(ctx, path); err != nil {
				return err
			}
			for _, e := range slices.Backward(f.Entries) {
				if e.Done {
					if p, err := project.Load(e.Project); err == nil {
						settings = p.Settings
					}
					break
				}
			}
			return nil
		},
		done: func() {
			op.s.links.Recent.Add(path)
			op.openFirstReadable(f, f.FirstToDo(), settings)
		},
	})
}

// openFirstReadable keeps one damaged file from shutting the user out of a folder.
func (op *Opener) openFirstReadable(f *folder.Folder, index int, settings project.Settings) {
	o := opening{folder: f, entry: index, settings: settings}
	if index+1 < len(f.Entries) {
		o.skip = func() { op.openFirstReadable(f, index+1, settings) }
	}
	if f.Set != nil {
		o.opened = func() { op.s.showWarnings("The data set was opened", f.Set.Warnings) }
	} else if len(f.Entries) > 1 && f.CountDone() == 0 {
		o.opened = func() {
			op.s.links.Status.Say("If these are the frames of a video or a stack, the Sequence menu opens them as one.")
		}
	}
	op.open(o)
}
