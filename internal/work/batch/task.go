package batch

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/format"
)

// partExt ends the file that a job leaves in the ledger's folder when the
// format gathers. The one file is made from these, so finished jobs can be skipped.
const partExt = ".part"

// destination returns the file that a task writes.
func (r *runner) destination(t *task) string {
	if r.Format.Has(format.Gathers) {
		return filepath.Join(string(r.ledger), t.name)
	}
	return filepath.Join(r.Out, t.name)
}

// run does one job, unless it is finished already.
func (r *runner) run(ctx context.Context, t *task) (err error) {
	defer func() {
		if fault := recover(); fault != nil { // one picture must not cost the others
			err = fmt.Errorf("%s: internal error, please report it: %v", t.Input(), fault)
		}
	}()
	if err := cmp.Or(ctx.Err(), t.Err); err != nil {
		return err
	}
	in, err := r.inspect(t.Job)
	if err != nil {
		return err
	}
	t.picture = in.picture
	path := r.destination(t)
	if err := t.Job.Spare(path); err != nil {
		return err
	}

	finished := record{Owner: t.owner, Inputs: in.fingerprint}
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && !r.Force && r.ledger.read(t.name) == finished {
		t.Status, t.Output = Skipped, path
		return nil
	}

	need := min(in.memory(), r.Memory)
	if err := r.memory.Acquire(ctx, need); err != nil {
		return err
	}
	defer r.memory.Release(need)
	outcome, err := t.Job.Run(ctx, nil)
	if err != nil {
		return err
	}
	err = r.ledger.produce(t.name, finished, func() (err error) {
		t.Warnings, err = format.Write(ctx, path, r.Format, *outcome, format.Options{Crop: r.Crop, Background: r.Background})
		return err
	})
	if err != nil {
		return err
	}
	t.Status, t.Output, t.Warnings = Done, path, append(outcome.Warnings, t.Warnings...)
	if wanted := t.stem + t.ext; t.name != wanted && !r.Format.Has(format.Gathers) {
		t.Warnings = append(t.Warnings, fmt.Sprintf("the name %s is taken, so %s is written as %s", wanted, t.Input(), t.name))
	}
	return nil
}

// collect gathers the finished jobs into one file.
func (r *runner) collect(ctx context.Context, tasks []*task, file *output) error {
	path, all, empty := filepath.Join(r.Out, file.name), format.NewCollection(r.Format), true
	all.Classes = r.classes
	for _, t := range tasks {
		if err := ctx.Err(); err != nil {
			return err
		}
		if t.Status == Failed {
			continue
		}
		mask, err := format.Load(t.Output, format.ReadOptions{Deep: true, MinScore: new(math.Inf(-1))})
		if err == nil {
			mask.PicturePath = t.picture
			err = all.Add(*mask)
		}
		if err != nil {
			t.Status, t.Output, t.Err = Failed, "", fmt.Errorf("%w; delete that file and run the batch again", err)
			continue
		}
		if err := t.Job.Spare(path); err != nil {
			return err
		}
		t.Output, empty = path, false
	}
	if empty {
		return nil // an earlier run's file is worth more than one with nothing in it
	}
	return r.ledger.produce(file.name, record{Owner: file.owner}, func() error { return all.Write(path) })
}
