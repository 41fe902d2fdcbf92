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

func (s *Session) AskOpen() {
	s.links.Asker.ChooseFile("Open a picture, a video, a project or a data set", s.SwitchTo)
}

// SwitchTo opens path once the current work is saved or given up.
func (s *Session) SwitchTo(path string) { s.leave(func() { s.OpenAs(path, AsFits) }) }

// SwitchToSample is like SwitchTo, for the sample picture.
func (s *Session) SwitchToSample() { s.leave(s.openSample) }

// Drop takes a file that was dropped on the window. Annotations of the open
// picture go onto it, and any others open as a data set.
func (s *Session) Drop(path string) {
	if !format.HasAnnotationName(path) || !s.HasPicture() || s.IsDataSet() || s.Doc.Current().Picture == s.samplePath() {
		s.SwitchTo(path)
		return
	}
	t := s.maskTask(path, false)
	if dataset.Recognise(path) {
		t.failed = func(error) { s.SwitchTo(path) }
	}
	s.tasks.add(t)
}

// OpenAs opens a folder, a data set, a project, a video or a picture in place of the current work.
func (s *Session) OpenAs(path string, form Form) {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	remember := func() { s.links.Recent.Add(path) }
	if paths.IsDir(path) {
		form = s.formOfFolder(path, form)
	}
	switch {
	case strings.EqualFold(filepath.Ext(path), project.Ext):
		s.open(opening{path: path, opened: remember})
	case form != AsSequence && (paths.IsDir(path) || format.HasAnnotationName(path) || dataset.Recognise(path)):
		s.openFolder(path)
	default:
		s.open(opening{project: newProject(path), resume: true, form: form, opened: remember})
	}
}

func newProject(picture string) *project.Project {
	return &project.Project{Picture: picture, Classes: document.StartingClasses()}
}

func (s *Session) samplePath() string { return filepath.Join(s.links.StateDir, "sample.png") }

// openSample gives the sample picture a file first, for projects to refer to.
func (s *Session) openSample() {
	path := s.samplePath()
	s.tasks.add(&task{doing: "Opening the sample", failure: "Cannot open the sample picture", blocks: true,
		run: func(context.Context) error {
			if old, _ := os.ReadFile(path); bytes.Equal(old, assets.SamplePNG()) {
				return nil
			}
			if err := os.MkdirAll(s.links.StateDir, 0o700); err != nil {
				return err
			}
			return files.Write(path, func(out io.Writer) error {
				_, err := out.Write(assets.SamplePNG())
				return err
			})
		},
		done: func() {
			s.open(opening{project: newProject(path), opened: func() {
				s.links.Status.Say("This is a sample. Open a photo of your own, or drop one here.")
			}})
		},
	})
}

func (s *Session) open(o opening) {
	var pic Picture
	o.cutter = s.finalCutter()
	s.tasks.add(&task{doing: "Opening " + o.name(), blocks: true,
		run: func(ctx context.Context) (err error) {
			pic, err = o.load(ctx)
			if err = cmp.Or(ctx.Err(), err); err != nil {
				o.closeFrames()
			}
			return err
		},
		done: func() { s.install(o, pic) },
		failed: func(err error) {
			if o.folder != nil && o.folder.Set != nil && (errors.Is(err, project.ErrPictureMissing) || errors.Is(err, format.ErrNoPicture)) {
				s.askForPictures(o, err)
			} else if errors.Is(err, project.ErrPictureMissing) || errors.Is(err, project.ErrPictureChanged) || errors.Is(err, errOtherSize) {
				s.askForPicture(o, err)
			} else {
				s.links.Asker.Ask("Cannot open "+o.name(), words.Sentence(err), o.waysOut("Close")...)
			}
		},
	})
}

// askForPictures offers to name the folder of a data set's pictures.
func (s *Session) askForPictures(o opening, cause error) {
	if errors.Is(cause, project.ErrPictureMissing) {
		cause = fmt.Errorf("there is no picture at %s", o.project.Picture)
	}
	find := func() {
		s.links.Asker.ChooseFolder("Find the data set’s pictures", o.folder.Dir, func(dir string) {
			s.tasks.add(&task{doing: "Saving", failure: "The folder of the pictures was not saved", blocks: true,
				run:  func(context.Context) error { return o.folder.SavePicturesDir(dir) },
				done: func() { s.openFolder(o.folder.Path) }})
		})
	}
	s.links.Asker.Ask("Cannot open "+o.name(), words.Sentence(cause), append(o.waysOut("Close"), words.Choice{Name: "Find the pictures…", Run: find})...)
}

// askForPicture says why a project's picture won't do, and offers to find it.
func (s *Session) askForPicture(o opening, cause error) {
	retry := func(picture, hash string) {
		p := *o.project
		p.Picture, p.Hash = picture, hash
		o.project, o.unsaved = &p, true
		s.open(o)
	}
	choices := append(o.waysOut("Cancel"), words.Choice{Name: "Find the picture…", Role: words.RoleConfirm, Run: func() {
		title, found := "Find "+filepath.Base(o.project.Picture), func(path string) { retry(path, o.project.Hash) }
		if o.project.Sequence != nil && o.project.Hash == "" { // only a folder has none
			s.links.Asker.ChooseFolder(title, "", found)
		} else {
			s.links.Asker.ChooseFile(title, found)
		}
	}})
	if o.afresh {
		choices[1] = words.Choice{Name: "Open without it", Run: func() { s.open(opening{project: newProject(o.project.Picture), form: o.form, opened: o.opened}) }}
	}
	switch {
	case errors.Is(cause, project.ErrPictureMissing):
		s.links.Asker.Ask("The picture has moved", "This project’s picture is no longer at "+o.project.Picture+".", choices...)
	case errors.Is(cause, project.ErrPictureChanged):
		anyway := words.Choice{Name: "Use it anyway", Role: words.RoleAside, Run: func() { retry(o.project.Picture, "") }}
		s.links.Asker.Ask("The picture has changed", o.project.Picture+" is not the file on which this project’s marks were made.",
			append(choices, anyway)...)
	default:
		s.links.Asker.Ask("The picture has another size", words.Sentence(cause), choices...)
	}
}

// install makes an opened project the session's work.
func (s *Session) install(o opening, pic Picture) {
	var neighbour image.Point
	var doc *document.Document
	s.closeReel()
	if o.folder != nil && o.folder == s.Folder {
		neighbour, doc = s.Doc.Current().Size, s.swapHistory(o.project, o.path)
	} else {
		s.setFolder(o.folder)
		s.links.Status.Say("")
	}
	if doc == nil {
		doc = document.New(o.project, o.path)
	}
	if o.unsaved || o.work.Outdated {
		doc.SetSaved(document.Revision{})
	}
	if o.folder != nil {
		o.folder.Table = o.table
	}
	s.Picture, s.Doc, s.Entry, s.Selected, s.underReview = pic, doc, o.entry, nil, 0
	s.unfinished = !o.project.Finished()
	if o.frames != nil {
		s.openReel(o.frames)
	}
	s.openSolver()
	s.links.OnOpened(neighbour)
	s.changed()
	if o.project.Settings.Model && !s.Model.IsOn() && len(o.project.Objects) > 0 {
		s.links.Status.Say("These masks were cut with the learned model, which is off. They stand until they are edited.")
	}
	if len(o.remarks) > 0 {
		s.links.Status.Warn(words.AsSentence(strings.Join(o.remarks, "; ")))
	}
	if o.opened != nil {
		o.opened()
	}
	if s.showWarnings(s.Name()+" was opened", o.notes); o.work.Outdated {
		s.askOutdated(o.work)
	}
}

// setFolder forgets what was known of the last folder. f may be nil.
func (s *Session) setFolder(f *folder.Folder) {
	s.Folder, s.Doubts, s.Order, s.ByDoubt, s.histories, s.lastDir = f, nil, nil, false, nil, ""
}
