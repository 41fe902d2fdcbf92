package picture

import (
	"cmp"
	"fmt"
	"image/color"
	"os"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/batch"
	"github.com/kerf-cut/kerf/internal/work/run"
)

type batchCommand struct {
	Jobs string `arg:"" name:"jobs.csv" help:"A header and a row for each job; - is standard input."`

	Text console.EncodingFlag `embed:""`

	Out        string        `group:"Output" short:"o" required:"" placeholder:"DIR" help:"The folder for the results."`
	Format     format.Format `predictor:"format" group:"Output" placeholder:"FORMAT" help:"One of ${formats}. The default is ${default_format}; ${gathering} is one file for all."`
	Crop       bool          `group:"Output" help:"Crop cutouts to the object."`
	Background *background   `group:"Output" placeholder:"COLOUR" help:"Put cutouts on white, black or a colour such as f0e8d0."`
	JSON       bool          `group:"Output" name:"json" help:"Print each job's status and output as JSON."`

	Smoothness *float64 `group:"Solver" placeholder:"FACTOR" help:"For the rows that have none of their own (default: 1)."`
	Snap       bool     `group:"Solver" help:"Move the edges of each row's mask to those of its picture."`
	MinScore   *float64 `group:"Solver" placeholder:"S" help:"Leave out objects of a row's mask that score less (default: ${min_score} for a model's results)."`

	console.PhotoFlags `embed:""`

	Force   bool   `group:"Running" help:"Do finished jobs again, and replace outputs that were changed since."`
	Workers uint16 `group:"Running" placeholder:"N" help:"Jobs at once (default: one for each core)."`
	Memory  uint32 `group:"Running" placeholder:"MB" default:"4096" help:"Memory for the running jobs together (default: ${default}). A larger job runs alone."`
	Shard   string `group:"Running" placeholder:"I/N" help:"Run only rows I, I+N, I+2N and so on, as one of N machines."`
}

func (*batchCommand) Help() string {
	return `The columns are image, box, scribbles, project, mask, smoothness and name, in any order.
Paths start from the folder of the jobs file:

  image,box,scribbles,project
  cat.jpg,"40,30,420,380",,
  dog.jpg,,dog-marks.png,
  ,,,bird.kerf

A bad row does not stop the others. Run again, the batch skips what is done.

Examples:

  kerf-cli batch jobs.csv --out masks
  kerf-cli batch jobs.csv --out dataset --format coco
  kerf-cli batch jobs.csv --out masks --shard 2/8`
}

func (c *batchCommand) Run(e *console.Env) error {
	o, err := c.options()
	if err != nil {
		return err
	}
	rows, err := c.read(e)
	if err != nil {
		return err
	}
	model, err := c.Open(e)
	if err != nil {
		return err
	}
	for i := range rows {
		rows[i].Job.Model = model
	}
	bar := e.Progress("jobs")
	o.Workers.Progress = bar.Set
	results, spared, err := batch.Run(e.Ctx, rows, o)
	bar.Finish()
	if results == nil {
		return err
	}
	return cmp.Or(err, c.report(e, results, spared))
}

func (c *batchCommand) options() (batch.Options, error) {
	o := batch.Options{
		Source: c.Jobs, Out: c.Out, Format: cmp.Or(c.Format, format.Default), Crop: c.Crop, Background: (*color.NRGBA)(c.Background),
		Force: c.Force, Workers: run.Workers{Count: int(c.Workers)}, Memory: int64(c.Memory) << 20,
	}
	var err error
	o.Shard, err = console.ParseShard(c.Shard)
	if err = cmp.Or(err, console.CheckMinScore(c.MinScore)); err != nil {
		return o, err
	}
	switch {
	case c.Out == "":
		return o, console.Usagef("--out needs a folder's name")
	case c.Crop && !o.Format.Has(format.Crops):
		return o, console.Usagef("--crop needs --format %s", format.Having(format.Crops).Names("or"))
	case c.Background != nil && o.Format != format.Cutout:
		return o, console.Usagef("--background needs --format %s", format.Cutout)
	case c.Memory == 0:
		return o, console.Usagef("--memory must be at least 1")
	case c.Smoothness != nil && !(*c.Smoothness > 0):
		return o, console.Usagef("--smoothness must be above 0")
	}
	return o, nil
}

// read returns the rows, with the solver's flags applied to them.
func (c *batchCommand) read(e *console.Env) ([]batch.Row, error) {
	in, dir := e.Stdin, "."
	if c.Jobs != "-" {
		f, err := os.Open(c.Jobs)
		if err != nil {
			return nil, err
		}
		defer f.Close()
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() { // a pipe has no folder
			dir = filepath.Dir(c.Jobs)
		}
		in = f
	}
	rows, warnings, err := batch.Read(in, dir, c.Text.Encoding)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.Jobs, err)
	}
	e.Warn(warnings...)
	for i := range rows {
		j := &rows[i].Job
		j.Snap, j.MinScore = c.Snap, c.MinScore
		if c.Smoothness != nil {
			j.Settings.Smoothness = cmp.Or(j.Settings.Smoothness, *c.Smoothness)
		}
	}
	return rows, nil
}
