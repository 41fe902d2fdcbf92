package session

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/internal/work/frames"
	"github.com/kerf-cut/kerf/ui/internal/paths"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// leave runs then, which drops the current work, once that is saved or the
// user has given it up. A folder's pictures are saved without a question.
func (s *Session) leave(then func()) {
	switch {
	case s.Folder != nil:
		s.leaveEntry(then)
	case !s.Doc.Dirty():
		then()
	default:
		s.links.Asker.Ask("Save your work?", "The objects and classes of "+filepath.Base(s.Doc.Current().Picture)+
			" have changed. Without a project file you can’t go back to them.",
			words.Choice{Name: "Don’t save", Role: words.RoleAside, Run: then}, words.CancelChoice,
			words.Choice{Name: "Save", Role: words.RoleConfirm, Run: func() { s.Save(then) }})
	}
}

// Save writes the project. If that succeeds it runs then, which may be nil.
func (s *Session) Save(then func()) {
	switch {
	case s.Folder != nil:
		s.saveEntry(then)
	case s.Doc.Path == "":
		s.SaveAs(then)
	default:
		s.saveTo(s.Doc.Path, then)
	}
}

func (s *Session) SaveAs(then func()) {
	dir, stem := s.WorkingDir(), s.PictureStem()
	if s.Doc.Path != "" && s.Folder == nil {
		dir, stem = filepath.Dir(s.Doc.Path), paths.WithoutExt(filepath.Base(s.Doc.Path))
	}
	s.links.Asker.AskPath("Save the project", dir, stem, project.Ext, func(path string) { s.saveTo(path, then) })
}

func (s *Session) saveTo(path string, then func()) {
	if then != nil { // frames that came later would be lost
		s.stopReel()
	}
	doc, revision, version, finish := s.Doc, s.Doc.Revision(), s.Doc.Committed(), s.finisher()
	s.tasks.add(&task{doing: "Saving " + filepath.Base(path), failure: "The project was not saved",
		blocks: then != nil || s.Folder != nil, // a project saved elsewhere leaves its folder
		run: func(ctx context.Context) (err error) {
			if version, err = finishedIfPossible(ctx, finish, version); err != nil {
				return err
			}
			return version.Save(path)
		},
		done: func() {
			doc.Path = path
			s.setFolder(nil)
			s.saved(doc, revision, version)
			s.links.Recent.Add(path)
			s.links.Status.Say("Saved " + filepath.Base(path))
			if then != nil {
				then()
			}
		},
	})
}

// finishedIfPossible keeps a solve that fails from costing the marks.
func finishedIfPossible(ctx context.Context, finish func(context.Context) (*project.Project, error), p *project.Project) (*project.Project, error) {
	if finished, err := finish(ctx); err == nil {
		return finished, nil
	}
	return p, ctx.Err()
}

// saved records that a revision is on the disk, with the masks that it was finished with.
func (s *Session) saved(doc *document.Document, revision document.Revision, version *project.Project) {
	if doc.SetSaved(revision); !doc.Dirty() && !doc.Committed().Finished() {
		doc.Amend(func(p *project.Project) { *p = *version })
		s.solve()
	}
	s.autosave()
}

// HasFile is false for a picture that is embedded in its annotations.
func (s *Session) HasFile() bool {
	return s.HasPicture() && (s.Folder == nil || !s.Folder.Entries[s.Entry].IsEmbedded())
}

// CheckWrite returns an error if writing to path would replace the picture, or another of its folder.
func (s *Session) CheckWrite(path string) error {
	originals := []folder.Entry{{Picture: s.Doc.Current().Picture}}
	if s.Folder != nil {
		originals = slices.Concat(originals, s.Folder.Entries)
	}
	for i := 0; s.Reel != nil && s.Reel.Frames.Kind == frames.Folder && i < s.Reel.Frames.Len(); i++ {
		originals = append(originals, folder.Entry{Picture: s.Reel.Frames.File(i)})
	}
	for _, original := range originals {
		if err := files.Spare(original.Picture, path); err != nil {
			return err
		}
	}
	return nil
}
