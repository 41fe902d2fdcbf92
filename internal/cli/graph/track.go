package graph

import (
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
	s, err := readInput(e, c.Scenario, scenario.Read)
	if err != nil {
		return err
	}
	e.Warn(s.Warnings...)
	s.Plain = s.Plain || c.Plain
	if c.Uncontrolled {
		s.Control = make([]float64, len(s.Graph.Edges))
	}

	var trace plots.Trace
	if trace.Result, err = c.record(e, s, trace.Observe); err != nil {
		return err
	}
	if report := newTrackReport(s, trace.Result); c.JSON {
		err = console.PrintJSON(e, report)
	} else {
		err = report.print(e.Stdout)
	}
	if err != nil || c.Plot == "" {
		return err
	}

	free := plots.Trace{Edges: trace.Edges}
	s.Control = make([]float64, len(s.Graph.Edges))
	if free.Result, err = c.track(e, s, free.Observe); err != nil {
		return fmt.Errorf("no plot, since the uncontrolled run failed: %w", err)
	}
	return plots.Tracking(&trace, &free, s.EdgeName).Save(c.Plot)
}

// record is track, which also fills the CSV file as it goes if one is asked for.
func (c *trackCommand) record(e *console.Env, s *scenario.Scenario, observe observer) (result *dynamic.Result, err error) {
	if c.CSV == "" {
		return c.track(e, s, observe)
	}
	written := files.Write(c.CSV, func(out io.Writer) error {
		table := scenario.NewTable(out, s)
		result, err = c.track(e, s, func(sample dynamic.Sample, w, u []float64) {
			observe(sample, w, u)
			table.Add(sample, w, u)
		})
		return errors.Join(err, table.Flush())
	})
	if err != nil {
		return nil, err
	}
	return result, written
}

func (c *trackCommand) track(e *console.Env, s *scenario.Scenario, observe observer) (*dynamic.Result, error) {
	bar, done := e.Progress("instants"), 0
	defer bar.Finish()
	result, err := dynamic.Track(e.Ctx, s.Problem, dynamic.Options{
		Instants: c.Instants, FrameByFrame: c.FrameByFrame,
		Observe: func(sample dynamic.Sample, w, u []float64) {
			observe(sample, w, u)
			bar.Set(done, c.Instants)
			done++
		},
	})
	if bad, ok := errors.AsType[*dynamic.NegativeWeightError](err); ok {
		err = fmt.Errorf("edge %s is negative at t = %.6g, which only squared weights allow", s.EdgeName(bad.Edge), bad.T)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.Scenario, err)
	}
	return result, nil
}
