package graph

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/draw/plots"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/scenario"
	"github.com/kerf-cut/kerf/solver/dynamic"
)

type trackCommand struct {
	Scenario string `arg:"" help:"A JSON file of edges and their dynamics; - is standard input."`

	Instants     int  `default:"100" placeholder:"N" help:"How many evenly spaced samples follow the one at time 0 (default: ${default})."`
	Plain        bool `help:"Cut the weights themselves, not their squares."`
	Uncontrolled bool `help:"Run with U = 0."`
	FrameByFrame bool `help:"Solve afresh at each instant, as a baseline."`

	Text      console.EncodingFlag `embed:""`
	TimeLimit seconds              `placeholder:"TIME" help:"Stop after this long, such as 10s or 2m, with the instants so far. So does Ctrl+C."`

	JSON bool   `group:"Output" name:"json" help:"Print the result as JSON."`
	CSV  string `group:"Output" name:"csv" placeholder:"FILE" help:"Write the cut, F, the weights and the controls at each instant."`
	Plot string `group:"Output" placeholder:"FILE" help:"Plot them beside the uncontrolled run (.svg or .png)."`
}

func (*trackCommand) Help() string {
	return `Steers the weights so that the energy F = cut + μ‖U‖² falls, and reports each switch of the partition and when the control is exhausted. Each edge moves by ẇ = drift·w + gain·u. A scenario looks like this:

  {"terminals": ["a", "c"], "duration": 1, "edges": [
    {"from": "a", "to": "b", "weight": 1, "drift": 1, "gain": 1},
    {"from": "b", "to": "c", "weight": 2}]}

Examples:

  kerf-cli track scenario.json --plot run.svg --csv run.csv
  kerf-cli track scenario.json --frame-by-frame --uncontrolled --json`
}

// observer takes each sample, with the weights and the control.
type observer = func(s dynamic.Sample, w, u []float64)

func (c *trackCommand) Run(e *console.Env) error {
	if c.Instants < 1 || c.Instants > dynamic.MaxInstants {
		return console.Usagef("--instants must be from 1 to %d", dynamic.MaxInstants)
	}
	if c.Uncontrolled && c.Plot != "" {
		return console.Usagef("--plot shows the uncontrolled run already; leave out --uncontrolled")
	}
	if err := checkOutputs(c.Scenario, []string{c.Plot}, c.CSV); err != nil {
		return err
	}
	s, err := readInput(e, c.Scenario, func(r io.Reader, name string) (*scenario.Scenario, error) {
		return scenario.Read(r, name, c.Text.Encoding)
	})
	if err != nil {
		return err
	}
	e.Warn(s.Warnings...)
	s.Plain = s.Plain || c.Plain
	if c.Uncontrolled {
		s.Control = make([]float64, len(s.Graph.Edges))
	}

	ctx, cancel := timeLimit(e.Ctx, c.TimeLimit)
	defer cancel()
	var trace plots.Trace
	stopped, written := c.record(ctx, e, s, &trace)
	if trace.Result == nil {
		return written
	}
	// The result comes first, so that a failed write does not lose it.
	if report := newTrackReport(s, trace.Result, stopped); c.JSON {
		err = console.PrintJSON(e, report)
	} else {
		err = report.print(e.Stdout)
	}
	if stopped != "" {
		e.Warn(fmt.Sprintf("the run was stopped after %d of %d instants", len(trace.Result.Samples)-1, c.Instants))
	}
	if err = errors.Join(err, written); c.Plot != "" {
		err = errors.Join(err, c.plot(ctx, e, s, &trace))
	}
	if err == nil {
		return e.Ctx.Err()
	}
	return err
}

// record makes the run, and fills the CSV file as it goes if one is asked for.
// A failed run leaves trace.Result nil, and the old file in place.
func (c *trackCommand) record(ctx context.Context, e *console.Env, s *scenario.Scenario, trace *plots.Trace) (stopped string, err error) {
	if c.CSV == "" {
		trace.Result, stopped, err = c.track(ctx, e, s, trace.Observe)
		return stopped, err
	}
	written := files.Write(c.CSV, func(out io.Writer) error {
		table := scenario.NewTable(out, s)
		trace.Result, stopped, err = c.track(ctx, e, s, func(sample dynamic.Sample, w, u []float64) {
			trace.Observe(sample, w, u)
			table.Add(sample, w, u)
		})
		return errors.Join(err, table.Flush())
	})
	return stopped, cmp.Or(err, written)
}

// plot draws the run beside the uncontrolled one, or alone if ctx ends before
// that is whole.
func (c *trackCommand) plot(ctx context.Context, e *console.Env, s *scenario.Scenario, trace *plots.Trace) error {
	free := &plots.Trace{Edges: trace.Edges}
	s.Control = make([]float64, len(s.Graph.Edges))
	result, stopped, err := c.track(ctx, e, s, free.Observe)
	switch free.Result = result; {
	case stopped != "":
		e.Warn(c.Plot + " lacks the uncontrolled run, which was not finished")
		free = nil
	case err != nil:
		return fmt.Errorf("no plot, since the uncontrolled run failed: %w", err)
	}
	return saveFigure(e, plots.Tracking(trace, free, s.EdgeName), c.Plot)
}

// track returns a run and what stopped it early, if anything did. A run that is
// stopped before its first sample is an error.
func (c *trackCommand) track(ctx context.Context, e *console.Env, s *scenario.Scenario, observe observer) (_ *dynamic.Result, stopped string, _ error) {
	bar, done := e.Progress("instants"), 0
	defer bar.Finish()
	result, err := dynamic.Track(ctx, s.Problem, dynamic.Options{
		Instants: c.Instants, FrameByFrame: c.FrameByFrame,
		Observe: func(sample dynamic.Sample, w, u []float64) {
			observe(sample, w, u)
			bar.Set(done, c.Instants)
			done++
		},
	})
	if stopped = stopReason(err); result != nil {
		return result, stopped, nil
	}
	if bad, ok := errors.AsType[*dynamic.NegativeWeightError](err); ok {
		err = fmt.Errorf("edge %s is negative at t = %.6g, which only squared weights allow", s.EdgeName(bad.Edge), bad.T)
	} else if stopped == byTimeLimit {
		err = errors.New("the time ran out before the first cut was found")
	}
	return nil, stopped, fmt.Errorf("%s: %w", c.Scenario, err)
}
