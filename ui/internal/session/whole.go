package session

import (
	"context"
	"errors"
	"path/filepath"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/dataset"
	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// IsDataSet reports whether the picture is one of an imported data set.
func (s *Session) IsDataSet() bool { return s.Folder != nil && s.Folder.Set != nil }

func (s *Session) pass(t *task) folder.Pass {
	return folder.Pass{Cutter: s.finalCutter(), Settings: s.Doc.Committed().Settings, Progress: s.tasks.counter(t)}
}

// DataSetTarget proposes where to export a data set, and its name: beside the
// folder, since inside it would be taken for a part of it.
func (s *Session) DataSetTarget() (dir, stem string) {
	if s.Folder == nil {
		return s.WorkingDir(), s.PictureStem()
	}
	top := s.Folder.Dir
	if filepath.Base(top) == "annotations" { // COCO's usual layout
		top = filepath.Dir(top)
	}
	return filepath.Dir(top), filepath.Base(top)
}

// ExportDataSet writes the whole folder, or else the one picture, into the folder out.
func (s *Session) ExportDataSet(out string, f format.Format) {
	t := &task{doing: "Writing " + filepath.Base(out), failure: "The data set was not written"}
	export := func(gather func(context.Context) (*annotation.DataSet, error)) {
		var report *dataset.Report
		var notes []string
		t.run = func(ctx context.Context) error {
			set, err := gather(ctx)
			if err != nil {
				return err
			}
			if len(set.Entries) == 0 {
				return errors.New("no picture of this folder has an object yet")
			}
			report, err = dataset.Export(ctx, set, dataset.Options{Out: out, Format: f, Progress: s.tasks.counter(t)})
			notes = set.Warnings
			return err
		}
		t.done = func() {
			s.links.Status.Say("Wrote " + words.Count(report.Done+report.Skipped, "picture") + " to " + words.ShortDir(out))
			for _, failure := range report.Failures {
				notes = append(notes, words.Sentence(failure.Err))
			}
			s.showWarnings("The data set was written", slices.Concat(report.Losses, notes))
		}
		s.tasks.add(t)
	}
	if s.Folder == nil {
		export(s.gatherPicture())
		return
	}
	s.leaveEntry(func() {
		all, pass := s.Folder.Snapshot(), s.pass(t)
		export(func(ctx context.Context) (*annotation.DataSet, error) { return all.Gather(ctx, pass) })
	})
}

func (s *Session) gatherPicture() func(context.Context) (*annotation.DataSet, error) {
	finish := s.finisher()
	return func(ctx context.Context) (*annotation.DataSet, error) {
		p, err := finish(ctx)
		if err != nil {
			return nil, err
		}
		e := annotation.Entry{Name: filepath.Base(p.Picture), Path: p.Picture}
		e.Set(p.Annotations(nil))
		return &annotation.DataSet{Root: filepath.Dir(p.Picture), Classes: p.Classes, Entries: []annotation.Entry{e}}, nil
	}
}

// AskWriteBack saves all work into the data set's own files, once the user agrees.
func (s *Session) AskWriteBack() {
	if why := s.Folder.Set.ReadOnly; why != "" {
		s.links.Asker.Tell("This data set can only be exported", words.AsSentence(why))
		return
	}
	s.leaveEntry(func() {
		s.links.Asker.Ask("Change the data set’s own files?",
			"The work on "+words.Count(s.Folder.CountDone(), "picture")+" will be written into "+s.Folder.Set.Source+
				". What was not edited stays as it is. To leave the originals alone, export the data set instead.",
			words.CancelChoice, words.Choice{Name: "Write", Role: words.RoleConfirm, Run: s.writeBack})
	})
}

func (s *Session) writeBack() {
	t := &task{doing: "Saving the data set", failure: "The data set was not saved", blocks: true}
	all, pass := s.Folder.Snapshot(), s.pass(t)
	var losses []string
	t.run = func(ctx context.Context) (err error) {
		all, losses, err = all.WriteBack(ctx, pass)
		return err
	}
	t.done = func() {
		s.open(opening{folder: all, entry: min(s.Entry, len(all.Entries)-1), settings: pass.Settings, opened: func() {
			s.links.Status.Say("Saved the data set")
			s.showWarnings("The data set was saved", losses)
		}})
	}
	s.tasks.add(t)
}

// CutAll cuts the boxes of every picture of the folder, so that all can be ranked by doubt.
func (s *Session) CutAll() {
	s.leaveEntry(func() {
		t := &task{doing: "Cutting the boxes", failure: "The boxes were not all cut", blocks: true}
		all, pass := s.Folder.Snapshot(), s.pass(t)
		var cut int
		var failures []error
		t.run = func(ctx context.Context) (err error) {
			cut, failures, err = all.CutAll(ctx, pass)
			return err
		}
		t.ended = func() {
			copy(s.Folder.Entries, all.Entries)
			s.Doubts, s.Order, s.ByDoubt = nil, nil, false
		}
		t.done = func() {
			s.links.Status.Say("Cut the boxes of " + words.Count(cut, "picture"))
			var notes []string
			for _, err := range failures {
				notes = append(notes, words.Sentence(err))
			}
			s.showWarnings("The boxes were cut", notes)
		}
		s.tasks.add(t)
	})
}
