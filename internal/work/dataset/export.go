package dataset

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/sync/semaphore"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/work/run"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/segment/learn"
)

// Options says where and how a data set is written.
type Options struct {
	Out    string // the folder; it is made if need be
	Format format.Format
	// Split, unless zero, divides the pictures anew. Otherwise they keep their splits,
	// and are divided only where the format needs some to validate on.
	Split    Shares
	MinScore *float64 // objects that score less are left out; nil means format.DefaultMinScore

	Polygons, CopyPictures bool // for COCO

	// Cut, unless nil, has each object with only a box cut first. The ranking by
	// doubt is then written too.
	Cut *segment.Options
	// Classifier, unless nil, finds the objects of a set that OpenPictures gave. Cut then has its model.
	Classifier *learn.Classifier
	Force      bool // cut again what an earlier run has cut, and replace files that others wrote or changed

	Workers run.Workers
	Shard   run.Shard // one writes nothing that the pictures share
	Merge   []string  // the Out of other runs, whose cuts are taken
}

// Report says what became of the pictures.
type Report struct {
	Done     int
	Skipped  int // finished by an earlier run
	Pending  int // the export stopped first
	Objects  int // in the pictures that were done or skipped
	Failures []Failure
	Losses   []string // each kind once, with its count
	Spared   []string // the files that somebody has changed, and that were left so
}

// Failure is a picture that could not be done.
type Failure struct {
	Picture string
	Err     error // names the file at fault
}

// outcome is what became of one picture. The zero value is one that was not reached.
type outcome struct {
	reached, fresh bool // fresh: this run has cut or written something for it
	err            error
	objects, boxes int
	doubts         []ObjectDoubt
}

// The pictures that are cut at once may need so much memory together, in bytes.
// A larger one is cut alone.
const (
	memoryBudget  = 4 << 30
	bytesPerPixel = 40
)

type exporter struct {
	Options
	set      *annotation.DataSet
	journal  journal
	memory   *semaphore.Weighted
	places   []int // of the shard's pictures
	outcomes []outcome
	losses   []string
	weights  []byte // the classifier's file
}

// Export writes a whole data set to a folder. A picture that fails is no error; an
// interruption or a full disk is, and the same call then takes up the work again.
// The report is nil only if nothing was begun.
func Export(ctx context.Context, d *annotation.DataSet, o Options) (report *Report, err error) {
	if o.Out == "" {
		return nil, errors.New("no folder was given")
	}
	folder, err := run.Open(o.Out, run.Options{Force: o.Force, Shared: o.Shard.IsPart(), Inputs: d.Files()})
	if err != nil {
		return nil, err
	}
	defer func() { err = folder.Close(err) }()
	return ExportTo(ctx, folder, d, o)
}

// ExportTo is Export to a folder that the caller holds.
func ExportTo(ctx context.Context, folder *run.Folder, d *annotation.DataSet, o Options, more ...func(*run.Pass) error) (*Report, error) {
	x := &exporter{Options: o, set: labelled(d, cmp.Or(o.MinScore, new(format.DefaultMinScore))), memory: semaphore.NewWeighted(memoryBudget)}
	if o.Classifier != nil {
		x.weights, _ = o.Classifier.MarshalBinary() // it has only finite numbers
	} else if o.Cut != nil {
		format.FindBoxes(x.set)
	}
	x.journal = journal{folder.Private(journalFolder)}
	for _, dir := range o.Merge {
		if _, err := os.Stat(filepath.Join(dir, run.PrivateName)); err != nil {
			return nil, fmt.Errorf("%s: no run has left its cuts there", dir)
		}
		x.journal = append(x.journal, filepath.Join(dir, run.PrivateName, journalFolder))
	}
	remember, err := divide(ctx, x.set, folder, o)
	if err != nil {
		return nil, err
	}
	x.places = o.Shard.Of(len(x.set.Entries))
	x.outcomes = make([]outcome, len(x.places))
	whole := run.Set{Name: string(o.Format), Member: o.Format.IsMember}
	for i := 0; o.Format.Has(format.NumbersClasses) && i < len(d.Classes); i++ {
		whole.Classes = append(whole.Classes, d.Classes[i].Name)
	}
	settings := format.SetOptions{
		Dir: o.Out, BoxesOnly: o.Cut == nil && boxesOnly(ctx, x.set), Polygons: o.Polygons, CopyPictures: o.CopyPictures, SplitFiles: o.Split != Shares{},
	}
	notes, err := folder.Write(whole, func(out *run.Pass) error {
		for _, put := range append(more, remember) {
			if err := put(out); err != nil {
				return err
			}
		}
		return x.pass(ctx, out, settings)
	})
	if _, refused := errors.AsType[*run.Refusal](err); refused {
		return nil, err
	}
	report := x.report(err == nil)
	if n := len(d.Entries) - len(x.set.Entries); n > 0 {
		notes = append(notes, annotation.Loss{What: "pictures left out, as they have no mask", Count: n}.String())
	}
	report.Losses, report.Spared = slices.Concat(x.losses, notes, report.Losses), folder.Spared()
	return report, err
}

// labelled returns a set without the pictures of which nothing is known, or the objects that score too little.
func labelled(d *annotation.DataSet, minScore *float64) *annotation.DataSet {
	d = d.Clone()
	d.Entries = slices.DeleteFunc(d.Entries, func(e annotation.Entry) bool { return e.Unlabelled })
	d.Amend(func(p *annotation.Picture) { p.Threshold(minScore) })
	return d
}

// boxesOnly reports whether a set has boxes, and no mask.
func boxesOnly(ctx context.Context, d *annotation.DataSet) (boxes bool) {
	for i := 0; i < len(d.Entries) && ctx.Err() == nil; i++ {
		p, err := d.Entries[i].Read()
		if err != nil {
			continue
		}
		for _, o := range p.Objects {
			// A set of boxes may still have its crowds as pixels.
			if boxes = boxes || o.BoxOnly(); !o.Mask.Empty() && !o.Crowd {
				return false
			}
		}
	}
	return boxes
}

func (x *exporter) pass(ctx context.Context, out *run.Pass, settings format.SetOptions) error {
	settings.Put = out.Put
	writer, err := format.NewDataSetWriter(x.set, x.Format, settings)
	if err != nil {
		return err
	}
	defer func() { x.losses = writer.Losses() }()
	err = x.Workers.Each(ctx, len(x.places), func(ctx context.Context, i int) error {
		e, o := &x.set.Entries[x.places[i]], &x.outcomes[i]
		fatal, err := run.Try(e.Name, func() error { return x.picture(ctx, writer, x.places[i], o) })
		if fatal {
			return err
		} else if o.reached, o.err = !out.Rehearsal, err; err != nil {
			out.Keep(e.Name)
		}
		return nil
	})
	if err != nil || x.Shard.IsPart() {
		return err
	}
	doubts, someDone := make([][]ObjectDoubt, len(x.outcomes)), len(x.outcomes) == 0
	for i, o := range x.outcomes {
		doubts[i], someDone = o.doubts, someDone || o.err == nil
	}
	if !someDone { // an earlier run's files are worth more than those of one in which all failed
		out.KeepAll()
		return nil
	}
	if err := writer.Finish(); err != nil || x.Cut == nil {
		return err
	}
	return newRanking(doubts).write(x.set, x.Out, out)
}

func (x *exporter) picture(ctx context.Context, writer *format.DataSetWriter, i int, o *outcome) error {
	e := &x.set.Entries[i]
	p, err := e.Read()
	if err != nil {
		return err
	}
	var warnings map[int]string
	if x.Cut != nil {
		o.boxes = len(waiting(p))
		for j := range p.Objects {
			if object := &p.Objects[j]; object.Crowd && object.IsBox() {
				p.Lose("boxes of crowds that were not cut, as each is around many objects", 1)
			} else if !object.IsBox() && format.Rectangle(object) != nil {
				p.Lose("rectangles that were left as masks, as the set has other outlines or plain boxes", 1)
			}
		}
	}
	if o.boxes > 0 || x.Classifier != nil {
		cuts, resumed, err := x.cuts(ctx, e, p, x.Force && !o.fresh)
		if err != nil {
			return err
		}
		if warnings, o.fresh, o.boxes = apply(p, cuts), o.fresh || !resumed, len(cuts); x.Classifier != nil {
			addFinds(p, cuts)
		}
	}
	wrote, err := writer.Add(i, p)
	if err == nil {
		o.fresh, o.objects, o.doubts = o.fresh || wrote && o.boxes == 0, len(p.Objects), doubtsOf(i, p, warnings)
	}
	return err
}

// cuts returns those of p's boxes, and reports whether the journal had them.
func (x *exporter) cuts(ctx context.Context, e *annotation.Entry, p *annotation.Picture, again bool) (cuts []cut, resumed bool, err error) {
	need := min(int64(p.Size.X)*int64(p.Size.Y)*bytesPerPixel, memoryBudget)
	if err := x.memory.Acquire(ctx, need); err != nil {
		return nil, false, err
	}
	defer x.memory.Release(need)
	file, err := codec.PictureFile(e)
	if err != nil {
		return nil, false, err
	}
	name := cutsName(file, p, *x.Cut, x.weights)
	cuts, own := x.journal.read(name, p)
	if resumed = cuts != nil && !again; !resumed {
		photo, err := LoadPicture(e)
		if err != nil {
			return nil, false, err
		}
		if x.Classifier != nil {
			cuts, err = predict(ctx, photo, x.Classifier, *x.Cut)
		} else {
			cuts, err = solve(ctx, photo, p, *x.Cut)
		}
		if err != nil {
			return nil, false, fmt.Errorf("%s: %w", cmp.Or(e.Path, e.File), err)
		}
	}
	if !resumed || !own {
		err = x.journal.write(name, cuts)
	}
	return cuts, resumed, err
}

// report also says why a run that went to its end has read no object, or cut none.
func (x *exporter) report(ended bool) *Report {
	r, boxes := &Report{}, 0
	for i, o := range x.outcomes {
		switch {
		case !o.reached:
			r.Pending++
			continue
		case o.err != nil:
			r.Failures = append(r.Failures, Failure{pictureName(x.set, x.places[i]), o.err})
		case o.fresh:
			r.Done++
		default:
			r.Skipped++
		}
		r.Objects, boxes = r.Objects+o.objects, boxes+o.boxes
	}
	switch {
	case !ended || x.Shard.IsPart() || r.Done+r.Skipped == 0:
	case r.Objects == 0 && x.Classifier != nil:
		r.Losses = []string{fmt.Sprintf("the classifier found nothing in the %d pictures: train it on some that are like them", r.Done+r.Skipped)}
	case r.Objects == 0:
		r.Losses = []string{fmt.Sprintf("no object was read: the labels of all %d pictures are absent, empty or left out", r.Done+r.Skipped)}
	case x.Cut != nil && boxes == 0:
		r.Losses = []string{fmt.Sprintf("there was no box to cut: each of the %d objects already has a mask, or is a crowd", r.Objects)}
	}
	return r
}
