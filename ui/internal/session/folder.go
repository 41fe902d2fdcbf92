package session

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// openFolder takes up a folder at its first picture that is not done, with the
// labels and settings of the last one that is.
func (s *Session) openFolder(dir string) {
	var f *folder.Folder
	like := newProject("")
	s.tasks.add(&task{doing: "Opening " + filepath.Base(dir), failure: "Cannot open the folder", blocks: true,
		run: func(ctx context.Context) (err error) {
			if f, err = folder.Open(dir); err != nil {
				return err
			}
			if done := f.Done(); len(done) > 0 {
				if p, err := project.Load(done[len(done)-1].Project); err == nil {
					like = p
				}
			}
			return ctx.Err()
		},
		done: func() {
			s.links.Recent.Add(dir)
			s.openFirstReadable(f, f.FirstToDo(), like)
		},
	})
}

// openFirstReadable keeps one damaged file from shutting the user out of a folder.
func (s *Session) openFirstReadable(f *folder.Folder, index int, like *project.Project) {
	o := entryOpening(f, index, like)
	if index+1 < len(f.Entries) {
		o.skip = func() { s.openFirstReadable(f, index+1, like) }
	}
	s.open(o)
}

// entryOpening opens a picture's saved project, or a new one like the given one.
func entryOpening(f *folder.Folder, index int, like *project.Project) opening {
	e := f.Entries[index]
	o := opening{path: e.Project, folder: f, entry: index, labels: like.Labels}
	if !e.HasProject() {
		o.project = &project.Project{Picture: e.Picture, Settings: like.Settings}
	}
	return o
}

// HasEntry reports whether a folder is open and has a picture at index.
func (s *Session) HasEntry(index int) bool {
	return s.Folder != nil && index >= 0 && index < len(s.Folder.Entries)
}

func (s *Session) GoToEntry(index int) {
	s.leaveEntry(func() {
		o := entryOpening(s.Folder, index, s.Doc.Current())
		if next := index + max(-1, min(index-s.Entry, 1)); next != index && s.HasEntry(next) {
			o.skip = func() { s.GoToEntry(next) }
		}
		s.open(o)
	})
}

// leaveEntry saves the picture's project and mask if there is anything new in them.
func (s *Session) leaveEntry(then func()) {
	e := s.Folder.Entries[s.Entry]
	if s.Doc.Dirty() && (s.HasMarks() || e.HasProject()) || s.HasMarks() && !e.Done {
		s.saveEntry(then)
	} else {
		then()
	}
}

func (s *Session) saveEntry(then func()) {
	e, doc, version, source := &s.Folder.Entries[s.Entry], s.Doc, s.Doc.Committed(), s.itemSource()
	files, masked := *e, false
	t := &task{doing: "Saving " + filepath.Base(e.Picture), failure: "The picture’s project and mask were not saved", blocks: then != nil}
	t.run = func(ctx context.Context) error {
		if err := files.SaveProject(version); err != nil {
			return err
		}
		item, err := source(ctx)
		if errors.Is(err, segment.ErrNoMarks) {
			return files.RemoveMask()
		} else if err != nil {
			return err
		}
		masked = true
		return files.SaveMask(ctx, item)
	}
	t.done = func() {
		e.Done = masked
		doc.SetSaved(version)
		s.autosave()
		s.links.Status.Say("Saved " + filepath.Base(e.Picture) + "’s project and mask in " + folder.OutputName)
		if then != nil {
			then()
		}
	}
	if then != nil {
		t.failed = func(err error) {
			s.links.Asker.Ask(t.failure, words.Sentence(err), words.Choice{Name: "Go on without saving", Role: words.RoleAside, Run: then},
				words.Choice{Name: "Stay here", Role: words.RoleCancel})
		}
	}
	s.tasks.add(t)
}

// AskExportFolder writes the pictures that are done into one file, of a format that gathers.
func (s *Session) AskExportFolder(f format.Format) {
	s.leaveEntry(func() {
		done := s.Folder.Done()
		if len(done) == 0 {
			s.links.Asker.Tell("Nothing to export", "No picture of this folder has a mask yet.")
			return
		}
		title := "Export " + words.Count(len(done), "picture") + " as one " + f.Title() + " file"
		s.links.Asker.AskPath(title, s.Folder.Dir, "annotations", f.Ext(), func(path string) { s.exportFolder(path, f, done) })
	})
}

func (s *Session) exportFolder(path string, f format.Format, entries []folder.Entry) {
	name := filepath.Base(path)
	t := &task{doing: "Writing " + name, failure: name + " was not written"}
	t.run = func(ctx context.Context) error {
		return folder.WriteCollection(ctx, path, f, entries, func(done int) {
			s.tasks.report(t, fmt.Sprintf("%s: %d of %d…", t.doing, done, len(entries)))
		})
	}
	t.done = func() { s.links.Status.Say("Wrote " + words.Count(len(entries), "picture") + " to " + name) }
	s.tasks.add(t)
}
