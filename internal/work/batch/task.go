package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/run"
)

// partExt ends the file that a job leaves in the hidden folder when the
// format gathers. The one file is made from these, so finished jobs can be skipped.
const partExt = ".part"

// destination returns the file that a task writes.
func (r *runner) destination(t *task) string {
	if r.Format.Has(format.Gathers) {
		return r.folder.Private(t.name)
	}
	return filepath.Join(r.Out, t.name)
}

// run does one job, unless it is finished already.
func (r *runner) run(ctx context.Context, t *task) error {
	if err := cmp.Or(ctx.Err(), t.Err); err != nil {
		return err
	}
	in, err := r.inspect(t.Job)
	if err != nil {
		return err
	}
	t.picture = in.picture
	path := r.destination(t)
	if err := cmp.Or(t.Job.Spare(path), files.Spare(t.picture, path)); err != nil {
		return err
	}
	if _, ok := r.folder.Finished(path, in.fingerprint); ok && !r.Force {
		t.Status, t.Output = Skipped, path
		return nil
	}

	need := min(in.memory(), r.Memory)
	if err := r.memory.Acquire(ctx, need); err != nil {
		return err
	}
	defer r.memory.Release(need)
	t.Job.Stages = r.Format.Has(format.Staged)
	outcome, err := t.Job.Run(ctx, nil)
	if err != nil {
		return err
	}
	data, warnings, err := format.Encode(ctx, path, r.Format, *outcome, format.Options{Crop: r.Crop, Background: r.Background})
	if err == nil {
		_, err = r.folder.Put(path, data, run.Record{Set: run.BatchSet, Owner: t.owner, Inputs: in.fingerprint})
	}
	if refusal, ok := errors.AsType[*run.Refusal](err); ok {
		return errors.New(refusal.Error()) // it stands against this job alone
	} else if err != nil {
		return err
	}
	if t.Status, t.Output, t.Warnings = Done, path, append(outcome.Warnings, warnings...); !r.folder.Wrote(path) {
		t.Status = Skipped
	}
	if wanted := t.stem + t.ext; t.name != wanted && !r.Format.Has(format.Gathers) {
		t.Warnings = append(t.Warnings, fmt.Sprintf("the name %s is taken, so %s is written as %s", wanted, t.Input(), t.name))
	}
	return nil
}

// collect gathers the finished jobs into one file.
func (r *runner) collect(ctx context.Context, tasks []*task, file *output) error {
	path, all, empty := filepath.Join(r.Out, file.name), format.NewCollection(r.Format), true

	for _, t := range tasks {
		if err := ctx.Err(); err != nil {
			return err
		}
		if t.Status == Failed {
			continue
		}
		mask, err := format.Load(t.Output, format.ReadOptions{Boxes: true, MinScore: new(math.Inf(-1))})
		if err == nil {
			mask.PicturePath = t.picture
			err = all.Add(mask)
		}
		if err != nil {
			t.Status, t.Output, t.Err = Failed, "", fmt.Errorf("%w; delete that file and run the batch again", err)
			continue
		}
		t.Output, empty = path, false
	}
	if empty {
		return nil // an earlier run's file is worth more than one with nothing in it
	}
	_, err := r.folder.Put(path, all.Encode(r.classes), run.Record{Set: run.BatchSet, Owner: file.owner})
	return err
}
