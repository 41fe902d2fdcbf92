package folder

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/teach"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/segment/learn"
)

const (
	// Training takes a sample of its examples anyway, so more would only cost their reading.
	mostExamples = 96
	// candidates are the pictures among which the one that would teach most is sought.
	candidates = 24
)

// evenly returns at most n of some indices.
func evenly(all []int, n int) (some []int) {
	for i := range min(n, len(all)) {
		some = append(some, all[i*len(all)/min(n, len(all))])
	}
	return some
}

// isOwn reports whether a person has made an object, changed it or checked it.
func isOwn(o *project.Object) bool {
	return o.Checked || o.Doubt == 0 || o.IsCut() || !o.Painted.Empty() || !o.Erased.Empty()
}

// untouched reports whether a picture has no work, here or in its data set.
func (w Work) untouched() bool { return len(w.Project.Objects) == 0 && !w.Project.Empty }

// isExample reports whether a person has finished a picture.
func (w Work) isExample() bool {
	p := w.Project
	return !w.untouched() && p.Finished() && (!p.Guessed || !p.Empty && !slices.ContainsFunc(p.Objects, func(o *project.Object) bool { return !isOwn(o) }))
}

// HasExamples reports whether some picture but one may be finished.
func (f *Folder) HasExamples(but int) bool {
	for i, e := range f.Entries {
		if i != but && (e.Done || e.source != nil && !e.source.Unlabelled) {
			return true
		}
	}
	return false
}

func (e Entry) learnable(view imagefile.View) (*learn.Picture, *segment.Picture, error) {
	shown, err := e.LoadPicture(view)
	if err != nil {
		return nil, nil, err
	}
	solvable := segment.NewPicture(shown.Pixels)
	return learn.NewPicture(solvable), solvable, nil
}

// Course returns the finished pictures but one as examples. Those that cannot be read are left out, and are reported when they are opened.
func (f *Folder) Course(ctx context.Context, but int) (teach.Course, error) {
	var course teach.Course
	var done, given []int
	for i, e := range f.Entries {
		if i != but && e.Done {
			done = append(done, i)
		} else if i != but && e.source != nil {
			given = append(given, i)
		}
	}
	// Kerf's own guesses may be most of those that are done, so all are looked at.
	seen := map[int]bool{}
	for _, i := range slices.Concat(evenly(done, mostExamples), done, evenly(given, mostExamples)) {
		if ctx.Err() != nil || len(course.Examples) == mostExamples {
			break
		} else if seen[i] {
			continue
		}
		seen[i] = true
		w, err := f.Load(i)
		if _, missing := os.Stat(f.Entries[i].Picture); err == nil && w.isExample() && (missing == nil || f.Entries[i].IsEmbedded()) {
			f.Table.Adopt(w.Project)
			course.Add(learn.Example{Finished: true, Open: func() (*learn.Picture, error) {
				picture, _, err := f.Entries[i].learnable(w.Project.View)
				return picture, err
			}}, w.Project, nil)
		}
	}
	return course, ctx.Err()
}

// A Guesser is a classifier, with how it is to see the pictures that have no project yet.
type Guesser struct {
	Classifier *learn.Classifier
	Model      *segment.Model
	View       imagefile.View
	Doubt      float64 // up to which it finds
	Progress   func(done, total int)
}

// guess returns nil for a picture that has work.
func (f *Folder) guess(ctx context.Context, i int, g Guesser) (*project.Project, []teach.Suggestion, error) {
	w, err := f.Load(i)
	if err != nil || !w.untouched() {
		return nil, nil, err
	}
	p, e := w.Project, f.Entries[i]
	if !w.Saved {
		p.View = g.View
		p.Hash, _ = project.HashFile(e.Picture) // an embedded picture has none
	}
	picture, solvable, err := e.learnable(p.View)
	if err != nil {
		return nil, nil, err
	} else if size := solvable.Image().Rect.Size(); w.Source == nil && !w.Saved {
		p.Size = size
	} else if err := annotation.CheckSize("annotation", p.Size, size); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", e.Name, err)
	}
	found, err := teach.Suggest(ctx, g.Classifier, picture, p, g.Doubt, learn.Options{Model: g.Model})
	return p, teach.Open(found, p, g.Doubt), err
}

func (f *Folder) notDone(but int) (left []int) {
	for i, e := range f.Entries {
		if !e.Done && i != but {
			left = append(left, i)
		}
	}
	return left
}

// MostInstructive returns the picture, but for one, on which a classifier wavers most, or -1 if none is left to label.
func (f *Folder) MostInstructive(ctx context.Context, g Guesser, but int) (int, error) {
	best, most, some := -1, 0.0, evenly(f.notDone(but), candidates)
	g.Doubt = 1
	for n := 0; n < len(some) && ctx.Err() == nil; n++ {
		g.Progress(n, len(some))
		p, found, err := f.guess(ctx, some[n], g)
		wavering := 1.0 // a picture with nothing in it is as likely wrong as right
		for _, s := range found {
			wavering += 4 * s.Doubt * (1 - s.Doubt)
		}
		if wavering /= float64(len(found) + 2); err == nil && p != nil && wavering > most {
			best, most = some[n], wavering
		}
	}
	return best, ctx.Err()
}

// LabelRest labels and saves each picture that has no work, as a guess. It goes on past those that fail, and returns how many it has labelled.
func (f *Folder) LabelRest(ctx context.Context, g Guesser) (labelled int, failures []error, err error) {
	left := f.notDone(-1)
	for n, i := range left {
		g.Progress(n, len(left))
		p, found, err := f.guess(ctx, i, g)
		if ctx.Err() != nil {
			break
		} else if err != nil {
			failures = append(failures, err)
		} else if p != nil {
			f.Table = f.Table.Adopt(p)
			teach.Accept(p, found...)
			p.Guessed, p.Empty = true, len(found) == 0
			if f.Entries[i].Done, err = f.Entries[i].Save(context.WithoutCancel(ctx), p); err != nil {
				return labelled, failures, err
			}
			labelled++
		}
	}
	return labelled, failures, ctx.Err()
}

// TakeBack removes what LabelRest has guessed, but for the objects that a person has changed or checked, and counts the pictures.
func (f *Folder) TakeBack(ctx context.Context, progress func(done, total int)) (pictures int, err error) {
	for i, e := range f.Entries {
		if progress(i, len(f.Entries)); ctx.Err() != nil || !e.Done {
			continue
		}
		w, err := f.Load(i)
		if err != nil || !w.Project.Guessed {
			continue
		}
		p := w.Project
		for _, o := range p.Objects {
			if !isOwn(o) {
				p.Undecided = p.Undecided.Union(o.Mask)
			}
		}
		p.Objects, p.Guessed, p.Empty = slices.DeleteFunc(p.Objects, func(o *project.Object) bool { return !isOwn(o) }), false, false
		if f.Entries[i].Done, err = e.Save(ctx, p); err == nil && len(p.Objects) == 0 && p.Rejected.Empty() {
			err, f.Entries[i].Done = os.Remove(e.Project), false
		}
		if pictures++; err != nil && !errors.Is(err, fs.ErrNotExist) {
			return pictures, err
		}
	}
	return pictures, ctx.Err()
}
