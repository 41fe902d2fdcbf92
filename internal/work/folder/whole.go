package folder

import (
	"context"
	"fmt"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/dataset"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/segment"
)

// The methods here go through all pictures and change the folder, so they are
// for a Snapshot.

// A Pass is how to go through a folder.
type Pass struct {
	// Cutter solves what is due on a picture.
	Cutter   func(*segment.Picture) live.Cutter
	Settings project.Settings // for pictures that have no project yet
	Progress func(done, total int)
}

// finish solves what is due in w, and reports whether there was any.
func (f *Folder) finish(ctx context.Context, index int, w *Work, pass Pass) (bool, error) {
	if w.Project.Finished() {
		return false, nil
	}
	e := f.Entries[index]
	shown, err := e.LoadPicture(w.Project.View)
	if err != nil {
		return false, err
	}
	if err := annotation.CheckSize("annotation", w.Project.Size, shown.Pixels.Rect.Size()); err != nil {
		return false, fmt.Errorf("%s: %w", e.Name, err)
	}
	if !w.Saved {
		w.Project.Settings = pass.Settings
		w.Project.Hash, _ = project.HashFile(e.Picture) // an embedded picture has none
	}
	picture := segment.NewPicture(shown.Pixels)
	if w.Project, err = live.Finish(ctx, picture, pass.Cutter(picture), w.Project); err != nil {
		return false, fmt.Errorf("%s: %w", e.Name, err)
	}
	return true, nil
}

// CutAll cuts and saves each picture that has boxes without masks. It goes on
// past those that fail, and returns how many it has cut.
func (f *Folder) CutAll(ctx context.Context, pass Pass) (cut int, failures []error, err error) {
	for i := range f.Entries {
		if err := ctx.Err(); err != nil {
			return cut, failures, err
		}
		pass.Progress(i, len(f.Entries))
		w, err := f.Load(i)
		changed := false
		if err == nil {
			changed, err = f.finish(ctx, i, &w, pass)
		}
		if err != nil {
			failures = append(failures, err)
		} else if changed {
			f.Table = f.Table.Adopt(w.Project)
			if f.Entries[i].Done, err = f.Entries[i].Save(ctx, w.Project); err != nil {
				return cut, failures, err
			}
			cut++
		}
	}
	return cut, failures, ctx.Err()
}

// Gather returns the folder as a data set, with all work that is saved. Of a plain
// folder it takes the pictures that are done. A project that cannot be read
// fails it, since its work would be missing unnoticed.
func (f *Folder) Gather(ctx context.Context, pass Pass) (*annotation.DataSet, error) {
	set := &annotation.DataSet{Root: f.Dir}
	if f.Set != nil {
		set = f.Set.Clone()
		set.Warnings = nil
	}
	for i, e := range f.Entries {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if pass.Progress(i, len(f.Entries)); !e.Done {
			continue
		}
		w, err := f.Load(i)
		if err == nil {
			_, err = f.finish(ctx, i, &w, pass)
		}
		if err != nil {
			return nil, err
		}
		if w.Outdated {
			set.Warnings = append(set.Warnings, e.Name+" has changed in the data set since it was mended here; the mended objects are used")
		}
		f.Table = f.Table.Adopt(w.Project)
		if f.Set == nil {
			i, set.Entries = len(set.Entries), append(set.Entries, annotation.Entry{Name: e.Name, Path: e.Picture})
		}
		set.Entries[i].Set(w.Project.Annotations(w.Source))
	}
	set.Classes = f.Table.Classes
	return set, nil
}

// WriteBack saves the work into the data set's own files, and returns the folder
// as it then opens, with what their format could not hold.
func (f *Folder) WriteBack(ctx context.Context, pass Pass) (*Folder, []string, error) {
	f, err := Open(ctx, f.Path) // another program may have changed the files since
	if err != nil {
		return nil, nil, err
	}
	set, err := f.Gather(ctx, pass)
	if err != nil {
		return nil, nil, err
	}
	losses, err := dataset.Save(ctx, set)
	if err != nil {
		return nil, nil, err
	}
	ctx = context.WithoutCancel(ctx) // the projects must follow the files
	if f, err = Open(ctx, f.Path); err != nil {
		return nil, nil, err
	}
	for i, e := range f.Entries {
		if !e.Done {
			continue
		}
		w, err := f.Load(i)
		if err == nil && w.Outdated {
			_, err = e.Save(ctx, w.Project)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	return f, append(set.Warnings, losses...), nil
}

// Using returns the pictures whose saved work has objects of a class, and counts those.
func (f *Folder) Using(ctx context.Context, class int, progress func(done, total int)) (pictures []int, objects int, err error) {
	for i, e := range f.Entries {
		if progress(i, len(f.Entries)); ctx.Err() != nil || !e.HasProject() {
			continue
		}
		w, err := f.Load(i)
		if err != nil {
			return nil, 0, err
		}
		f.Table.Adopt(w.Project)
		if n := len(document.Members(w.Project, class)); n > 0 {
			pictures, objects = append(pictures, i), objects+n
		}
	}
	return pictures, objects, ctx.Err()
}

// Change applies a change of the classes to the saved work of some pictures, and then to the table.
func (f *Folder) Change(ctx context.Context, c document.Change, pictures []int, pass Pass) error {
	for n, i := range pictures {
		pass.Progress(n, len(pictures))
		w, err := f.Load(i)
		if err != nil {
			return err
		}
		f.Table.Adopt(w.Project)
		w.Project = w.Project.Clone()
		c.Apply(w.Project)
		if _, err = f.finish(ctx, i, &w, pass); err == nil {
			f.Entries[i].Done, err = f.Entries[i].Save(ctx, w.Project)
		}
		if err != nil {
			return err
		}
	}
	table := &project.Project{Classes: slices.Clone(f.Table.Classes)}
	c.Apply(table)
	f.Table = f.Table.With(table.Classes)
	return f.SaveTable()
}
