package session

import (
	"bytes"
	"context"
	"errors"
	"image"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/kerf-cut/kerf/assets"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/ui/internal/paths"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

func (s *Session) AskOpen() { s.links.Asker.ChooseFile("Open a picture or a project", s.SwitchTo) }

// SwitchTo opens path once the current work is saved or given up.
func (s *Session) SwitchTo(path string) { s.leave(func() { s.OpenPath(path) }) }

// SwitchToFolder is like SwitchTo, for what the user has chosen as a folder.
func (s *Session) SwitchToFolder(dir string) { s.leave(func() { s.openFolder(dir) }) }

// SwitchToSample is like SwitchTo, for the sample picture.
func (s *Session) SwitchToSample() { s.leave(s.openSample) }

// Drop takes a file that was dropped on the window: annotations go onto the open picture.
func (s *Session) Drop(path string) {
	if format.HasAnnotationName(path) && s.HasPicture() {
		s.LoadMask(path, false)
	} else {
		s.SwitchTo(path)
	}
}

// OpenPath opens a folder, a project, annotations or a picture in place of the current work.
func (s *Session) OpenPath(path string) {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	remember := func() { s.links.Recent.Add(path) }
	switch {
	case paths.IsDir(path):
		s.openFolder(path)
	case strings.EqualFold(filepath.Ext(path), project.Ext):
		f, entry := folder.Owning(path)
		s.open(opening{path: path, folder: f, entry: entry, opened: remember})
	case format.HasAnnotationName(path):
		s.openAnnotation(path, remember)
	default:
		s.open(opening{project: newProject(path), resume: true, opened: remember})
	}
}

func newProject(picture string) *project.Project {
	return &project.Project{Picture: picture, Labels: document.StartingLabels()}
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
	name := o.path
	if o.project != nil {
		name = o.project.Picture
	}
	var pic Picture
	s.tasks.add(&task{doing: "Opening " + filepath.Base(name), blocks: true,
		run: func(ctx context.Context) (err error) {
			if pic, err = o.load(); err != nil {
				return err
			}
			return ctx.Err()
		},
		done: func() { s.install(o, pic) },
		failed: func(err error) {
			if errors.Is(err, project.ErrPictureMissing) || errors.Is(err, project.ErrPictureChanged) || errors.Is(err, errOtherSize) {
				s.askForPicture(o, err)
			} else {
				s.links.Asker.Ask("Cannot open "+filepath.Base(name), words.Sentence(err), o.waysOut("Close")...)
			}
		},
	})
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
		s.links.Asker.ChooseFile("Find "+filepath.Base(o.project.Picture), func(path string) { retry(path, o.project.Hash) })
	}})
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
	if o.folder != nil && o.folder == s.Folder {
		neighbour = s.Doc.Current().Size
	} else {
		s.lastDir = ""
		s.links.Status.Say("")
	}
	s.Picture, s.Outcome, s.Doc = pic, nil, document.New(o.project, o.path)
	s.Folder, s.Entry = o.folder, o.entry
	if o.unsaved {
		s.Doc.SetSaved(nil)
	}
	s.links.OnOpened(neighbour)
	s.changed()
	if o.opened != nil {
		o.opened()
	}
}
