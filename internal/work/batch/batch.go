// Package batch runs the jobs of a CSV file on all cores, and keeps a ledger
// beside the outputs so that an interrupted run can be taken up again.
package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image/color"
	"os"
	"path/filepath"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
)

// Options says where and how a batch is run.
type Options struct {
	Source     string // the jobs file, which owns the file of a format that gathers
	Out        string // the folder for the outputs; it is made if need be
	Format     format.Format
	Crop       bool
	Background *color.NRGBA // of cut-outs; nil means transparent
	Force      bool         // do finished jobs again

	Workers int   // jobs at once; 0 means one for each core
	Memory  int64 // bytes for the running jobs together; a larger job runs alone
	// With Shards above 1, only every Shards-th row is run, from row Shard,
	// which counts from 0.
	Shard, Shards int

	Progress func(done, total int) // may be nil; never called twice at once
}

// Status is what became of a row. Its values are part of the JSON output.
type Status string

// The statuses.
const (
	Done    Status = "done"
	Skipped Status = "skipped" // finished by an earlier run
	Failed  Status = "failed"
	Pending Status = "pending" // the batch stopped first
)

// A Result is the outcome of one row.
type Result struct {
	Row
	Status   Status
	Output   string // the file that holds its mask, once there is one
	Warnings []string
}

// A task is a row on its way to a Result.
type task struct {
	Result
	output
	picture string // for a project, known once it has been inspected
}

type runner struct {
	Options
	ledger  ledger
	classes annotation.Classes
	memory  *semaphore.Weighted
}

// Run runs the rows and returns the result of each, in their order. A row that
// fails is no error; an interruption or a full disk is, and stops the batch.
func Run(ctx context.Context, rows []Row, o Options) ([]Result, error) {
	r := &runner{Options: o, ledger: ledger(filepath.Join(o.Out, ledgerFolder)), memory: semaphore.NewWeighted(o.Memory)}
	if err := os.MkdirAll(string(r.ledger), 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the folder %s: %w", o.Out, errors.Unwrap(err))
	}
	var err error
	if r.classes, err = r.classTable(ctx, rows); err != nil {
		return nil, err
	}
	tasks, collection, err := r.plan(rows)
	if err != nil {
		return nil, err
	}
	var leftovers files.Leftovers
	if r.Shards <= 1 { // a shard's siblings are writing beside it
		leftovers = files.FindLeftovers(r.Out, string(r.ledger))
	}
	err = r.runAll(ctx, tasks)
	if err == nil && collection != nil && r.Shards <= 1 {
		err = r.collect(ctx, tasks, collection)
	}
	leftovers.Remove()

	results := make([]Result, len(tasks))
	for i, t := range tasks {
		results[i] = t.Result
	}
	return results, err
}

// plan returns this shard's tasks, and the file that gathers them, if the format
// has one. Every row takes part in the naming, so that shards agree on the names
// without talking to each other.
func (r *runner) plan(rows []Row) (tasks []*task, collection *output, err error) {
	ext := r.Format.Ext()
	if r.Format.Has(format.Gathers) {
		ext = partExt
	}
	var outputs []*output
	for i, row := range rows {
		t := &task{Result: Result{Row: row, Status: Pending}, output: output{source: row.Input(), stem: row.stem(ext), ext: ext}}
		if t.source != "" {
			outputs = append(outputs, &t.output)
		}
		if r.Shards <= 1 || i%r.Shards == r.Shard {
			tasks = append(tasks, t)
		}
	}
	if r.Format.Has(format.Gathers) {
		collection = &output{source: r.Source, stem: "annotations", ext: r.Format.Ext()}
		outputs = append(outputs, collection)
	}
	return tasks, collection, assignNames(outputs, r.Out, r.ledger)
}

func (r *runner) runAll(parent context.Context, tasks []*task) error {
	group, ctx := errgroup.WithContext(parent)
	group.SetLimit(cmp.Or(r.Workers, runtime.GOMAXPROCS(0)))
	var mu sync.Mutex
	done := 0
	for _, t := range tasks {
		if ctx.Err() != nil {
			break
		}
		group.Go(func() error {
			err := r.run(ctx, t)
			if errors.Is(err, context.Canceled) {
				return nil
			}
			if err != nil {
				t.Status, t.Err = Failed, err
			}
			if files.DiskFull(err) {
				return errors.New("the disk is full: make room, and run the same command to go on")
			}
			mu.Lock()
			defer mu.Unlock()
			if done++; r.Progress != nil {
				r.Progress(done, len(tasks))
			}
			return nil
		})
	}
	return cmp.Or(group.Wait(), parent.Err())
}
