package graph

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/draw/plots"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/graphfile"
	"github.com/kerf-cut/kerf/solver"
)

// maxStageCells limits nodes times terminals for --stages, which keeps each p.
const maxStageCells = 200_000

type cutCommand struct {
	Graph string `arg:"" help:"An edge list or a METIS, DIMACS or Matrix Market file, gzipped or not; - is standard input."`

	Terminals []string      `short:"t" placeholder:"NODE" help:"Two or more nodes, one for each part (default: a DIMACS file's source and sink)."`
	Method    solver.Method `enum:"default,anneal,paper,isolating" default:"default" placeholder:"METHOD" help:"The default, or for comparison anneal, paper or isolating."`
	Effort    float64       `default:"1" placeholder:"FACTOR" help:"Multiplies the work spent on closing the gap to the lower bound (default: ${default})."`

	Format     graphfile.Format `group:"Reading" enum:"auto,edgelist,metis,dimacs,mtx" default:"auto" placeholder:"FORMAT" help:"One of auto (the default), edgelist, metis, dimacs, mtx."`
	Directed   bool             `group:"Reading" xor:"direction" help:"Read arcs, each of which counts half its weight."`
	Undirected bool             `group:"Reading" xor:"direction" help:"Read edges, each of which counts in full."`
	Header     graphfile.Choice `group:"Reading" enum:"auto,yes,no" default:"auto" placeholder:"WHETHER" help:"Whether an edge list starts with a header: auto (the default), yes or no."`
	Abs        bool             `group:"Reading" help:"Take absolute values of the weights."`

	JSON   bool   `group:"Output" name:"json" help:"Print the result as JSON."`
	Stages bool   `group:"Output" help:"Print p(j|i) at each β, and the phase transitions."`
	Plot   string `group:"Output" placeholder:"FILE" help:"Plot the mass of each part against β (.svg or .png)."`
	Draw   string `group:"Output" placeholder:"FILE" help:"Draw the partitioned graph (.svg or .png)."`
	DOT    string `group:"Output" name:"dot" placeholder:"FILE" help:"Write the partitioned graph for Graphviz."`
}

func (*cutCommand) Help() string {
	return `Finds the lightest set of edges that parts each terminal from all the others, and a lower bound that says how far from the best it can be.

Examples:

  kerf-cli cut roads.csv --terminals Bonn,Kiel,Ulm --draw roads.svg
  kerf-cli cut mesh.graph.gz --terminals 1,500,900 --json
  kerf-cli cut small.txt --terminals a,b --method anneal --stages`
}

// cutJob is a graph, its terminals and what was found.
type cutJob struct {
	*graphfile.File
	terminals []int
	result    *solver.Result
	stages    []solver.Stage
}

func (c *cutCommand) Run(e *console.Env) error {
	if !(c.Effort > 0 && c.Effort <= solver.MaxEffort) {
		return console.Usagef("--effort must be above 0 and at most %d", solver.MaxEffort)
	}
	if err := checkOutputs(c.Graph, []string{c.Plot, c.Draw}, c.DOT); err != nil {
		return err
	}
	file, err := c.read(e)
	if err != nil {
		return err
	}
	job := &cutJob{File: file}
	if job.terminals, err = c.findTerminals(file); err != nil {
		return err
	}
	if err := plots.CheckSize(&file.Graph); c.Draw != "" && err != nil {
		return fmt.Errorf("%s: %w; --dot has no limit", c.Graph, err)
	}
	if c.Stages && file.Nodes*len(job.terminals) > maxStageCells {
		return fmt.Errorf("%s: --stages is limited to %d nodes times terminals; --plot has no limit", c.Graph, maxStageCells)
	}
	if err := c.solve(e, job); err != nil {
		return fmt.Errorf("%s: %w", c.Graph, err)
	}

	// The result comes first, so that a failed write does not lose it.
	if report := c.report(job); c.JSON {
		err = console.PrintJSON(e, report)
	} else {
		err = report.print(e.Stdout)
	}
	if err != nil {
		return err
	}
	return c.writeFiles(e, job)
}

func (c *cutCommand) read(e *console.Env) (*graphfile.File, error) {
	bar := e.Progress("megabytes read")
	defer bar.Finish()
	o := graphfile.Options{Format: c.Format, Header: c.Header, Abs: c.Abs, Progress: func(done, total int) error {
		bar.Set(done/1e6, total/1e6)
		return e.Ctx.Err()
	}}
	if c.Directed {
		o.Directed = graphfile.Yes
	} else if c.Undirected {
		o.Directed = graphfile.No
	}
	return readInput(e, c.Graph, func(r io.Reader, name string) (*graphfile.File, error) { return graphfile.Read(r, name, o) })
}

func (c *cutCommand) findTerminals(file *graphfile.File) (terminals []int, err error) {
	if len(c.Terminals) == 0 && file.Terminals != nil {
		return file.Terminals, nil
	}
	if len(c.Terminals) < 2 {
		return nil, console.Usagef("--terminals needs two or more nodes, as in --terminals A,B,C")
	}
	for _, name := range c.Terminals {
		node, ok := file.Find(strings.TrimSpace(name))
		if !ok {
			return nil, fmt.Errorf("%s: terminal %q is not a node; read as %s, it has %d nodes%s",
				c.Graph, name, file.Format.Title(), file.Nodes, someNames(file))
		}
		if slices.Contains(terminals, node) {
			return nil, fmt.Errorf("terminal %q is given twice", name)
		}
		terminals = append(terminals, node)
	}
	return terminals, nil
}

func someNames(file *graphfile.File) string {
	if file.Nodes < 2 {
		return ""
	}
	return fmt.Sprintf(", such as %.40q and %.40q", file.Name(0), file.Name(file.Nodes-1))
}

func (c *cutCommand) solve(e *console.Env, job *cutJob) (err error) {
	bar := e.Progress("cutting")
	defer bar.Finish()
	o := solver.Options{Method: c.Method, Effort: c.Effort, Progress: func(done float64) { bar.Set(int(100*done), 100) }}
	if c.Stages || c.Plot != "" {
		o.Observe = func(s solver.Stage) {
			if !c.Stages {
				s.P = nil
			}
			s.P = slices.Clone(s.P)
			job.stages = append(job.stages, s)
		}
	}
	job.result, err = solver.Cut(e.Ctx, &job.Graph, job.terminals, o)
	return err
}

func (c *cutCommand) writeFiles(e *console.Env, job *cutJob) error {
	if c.Plot != "" {
		if err := plots.Mass(job.stages, job.result.Transitions, job.terminalNames()).Save(c.Plot); err != nil {
			return err
		}
	}
	if c.Draw != "" {
		figure, err := plots.Partition(e.Ctx, &job.Graph, job.terminals, job.result, job.Name)
		if err == nil {
			err = figure.Save(c.Draw)
		}
		if err != nil {
			return err
		}
	}
	if c.DOT == "" {
		return nil
	}
	var colors []string
	for j := range job.terminals {
		colors = append(colors, label.Hex(plots.Color(j)))
	}
	return files.Write(c.DOT, func(w io.Writer) error { return job.WriteDOT(w, job.terminals, job.result.Part, colors) })
}

func (j *cutJob) terminalNames() (names []string) {
	for _, t := range j.terminals {
		names = append(names, j.Name(t))
	}
	return names
}
