package session

import (
	"context"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/ui/internal/paths"
)

func (s *Session) SaveAs(then func()) {
	dir, stem := s.Source.Dir(), single{s}.Stem()
	if s.Doc.Path != "" && !s.IsFolder() {
		dir, stem = filepath.Dir(s.Doc.Path), paths.WithoutExt(filepath.Base(s.Doc.Path))
	}
	s.links.Asker.AskPath("Save the project", dir, stem, project.Ext, func(path string) { s.saveTo(path, then) })
}

func (s *Session) saveTo(path string, then func()) {
	if then != nil { // frames that came later would be lost
		s.Source.stop()
	}
	doc, revision, version, finish := s.Doc, s.Doc.Revision(), s.Doc.Committed(), s.finisher()
	s.tasks.add(&task{doing: "Saving " + filepath.Base(path), failure: "The project was not saved",
		blocks: then != nil || s.IsFolder(), // a project saved elsewhere leaves its folder
		run: func(ctx context.Context) (err error) {
			if version, err = finishedIfPossible(ctx, finish, version); err != nil {
				return err
			}
			return version.Save(path)
		},
		done: func() {
			doc.Path = path
			if s.IsFolder() {
				s.Source = single{s}
			}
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
	return s.HasPicture() && (!s.IsFolder() || !s.Folder().entry().IsEmbedded())
}

// CheckWrite returns an error if writing to path would replace the picture, or another of its source.
func (s *Session) CheckWrite(path string) error {
	for _, original := range s.Source.originals() {
		if err := files.Spare(original, path); err != nil {
			return err
		}
	}
	return nil
}
