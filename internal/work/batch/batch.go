// Package batch runs the jobs of a CSV file on all cores, and takes up an interrupted run again.
package batch

import (
	"context"
	"errors"
	"image/color"

	"golang.org/x/sync/semaphore"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/run"
)

// Options says where and how a batch is run.
type Options struct {
	Source     string // the jobs file, which owns the file of a format that gathers
	Out        string // the folder for the outputs; it is made if need be
	Format     format.Format
	Crop       bool
	Background *color.NRGBA // of cut-outs; nil means transparent
	Force      bool         // do finished jobs again, and replace outputs that somebody has changed

	Workers run.Workers
	Memory  int64 // bytes for the running jobs together; a larger job runs alone
	Shard   run.Shard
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
	folder  *run.Folder
	classes annotation.Classes
	memory  *semaphore.Weighted
}

// Run runs the rows and returns the result of each, in their order, and the files that
// it spared. A row that fails is no error; an interruption or a full disk is, and stops the batch.
func Run(ctx context.Context, rows []Row, o Options) (results []Result, spared []string, err error) {
	r := &runner{Options: o, memory: semaphore.NewWeighted(o.Memory)}
	inputs := []string{o.Source}
	for _, row := range rows {
		inputs = append(inputs, row.Job.Files()...)
	}
	if r.folder, err = run.Open(o.Out, run.Options{Force: o.Force, Shared: o.Shard.IsPart(), Inputs: inputs}); err != nil {
		return nil, nil, err
	}
	defer func() { err = r.folder.Close(err) }()
	if r.classes, err = r.classTable(ctx, rows); err != nil {
		return nil, nil, err
	}
	tasks, collection, err := r.plan(rows)
	if err != nil {
		return nil, nil, err
	}
	err = r.Workers.Each(ctx, len(tasks), func(ctx context.Context, i int) error {
		t := tasks[i]
		fatal, err := run.Try(t.Input(), func() error { return r.run(ctx, t) })
		if err != nil && !errors.Is(err, context.Canceled) {
			t.Status, t.Err = Failed, err
		}
		if fatal {
			return err
		}
		return nil
	})
	if err == nil && collection != nil && !r.Shard.IsPart() {
		err = r.collect(ctx, tasks, collection)
	}
	for _, t := range tasks {
		results = append(results, t.Result)
	}
	return append([]Result{}, results...), r.folder.Spared(), err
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
	var all []*task
	for _, row := range rows {
		t := &task{Result: Result{Row: row, Status: Pending}, output: output{source: row.Input(), stem: row.stem(ext), ext: ext}}
		if t.source != "" {
			outputs = append(outputs, &t.output)
		}
		all = append(all, t)
	}
	for _, i := range r.Shard.Of(len(all)) {
		tasks = append(tasks, all[i])
	}
	if r.Format.Has(format.Gathers) {
		collection = &output{source: r.Source, stem: "annotations", ext: r.Format.Ext()}
		outputs = append(outputs, collection)
	}
	return tasks, collection, assignNames(outputs, r.folder)
}
