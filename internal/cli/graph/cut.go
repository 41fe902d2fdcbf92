package graph

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/draw/plots"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/graphfile"
	"github.com/kerf-cut/kerf/internal/format/graphfile/memory"
	"github.com/kerf-cut/kerf/solver"
)

// maxStageCells limits nodes times terminals for --stages, which keeps each p.
const maxStageCells = 200_000

// About the least memory that a solve takes beside the graph itself.
const (
	bytesPerEdge = 32
	bytesPerNode = 64
)

type cutCommand struct {
	Graph string `arg:"" help:"An edge list or a file of any --format, gzipped or not; - is standard input."`

	Terminals []string `short:"t" sep:"none" xor:"seeds" placeholder:"A,B,C" help:"Two or more nodes, one for each part (default: a DIMACS file's source and sink)."`
	Set       []string `sep:"none" xor:"seeds" placeholder:"A,B" help:"Nodes that are fixed in one part. Repeat it for each part."`
	Seeds     string   `xor:"seeds" placeholder:"FILE" help:"Read the fixed nodes from CSV with the header node,part."`

	Method    solver.Method `group:"Solving" enum:"default,anneal,paper,isolating" default:"default" placeholder:"METHOD" help:"The default, or for comparison anneal, paper or isolating."`
	Effort    *float64      `group:"Solving" placeholder:"FACTOR" help:"Multiplies the work spent on closing the gap to the lower bound (default: 1, or all that --time-limit allows)."`
	Beta      betaRange     `group:"Solving" placeholder:"FROM:TO" help:"The first and last β of annealing the whole graph, such as 0.01:40 (default: from the weights)."`
	TimeLimit seconds       `group:"Solving" placeholder:"TIME" help:"Stop solving after this long, such as 10s or 2m, with the best cut so far. So does Ctrl+C."`

	Format     graphfile.Format     `group:"Reading" enum:"auto,edgelist,metis,dimacs,mtx,graphml,gexf,gml,pajek,json,dot" default:"auto" placeholder:"FORMAT" help:"One of auto (the default), edgelist, metis, dimacs, mtx, graphml, gexf, gml, pajek, json, dot."`
	Weight     string               `group:"Reading" placeholder:"NAME" help:"The attribute or column that holds the weights, a column's number, or none."`
	Directed   bool                 `group:"Reading" xor:"direction" help:"Read arcs, each of which counts half its weight."`
	Undirected bool                 `group:"Reading" xor:"direction" help:"Read edges, each of which counts in full."`
	Header     graphfile.Choice     `group:"Reading" enum:"auto,yes,no" default:"auto" placeholder:"WHETHER" help:"Whether an edge list starts with a header: auto (the default), yes or no."`
	Comments   graphfile.Choice     `group:"Reading" enum:"auto,yes,no" default:"auto" placeholder:"WHETHER" help:"Whether its rows that start with # or % are comments: auto (the default), yes or no."`
	Decimal    string               `group:"Reading" enum:"auto,point,comma" default:"auto" placeholder:"MARK" help:"The decimal mark of its weights: auto (the default), point or comma."`
	Text       console.EncodingFlag `group:"Reading" embed:""`
	Abs        bool                 `group:"Reading" help:"Take absolute values of the weights."`

	Out    string `group:"Output" short:"o" placeholder:"FILE" help:"Write each node and its part as CSV."`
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
  kerf-cli cut roads.csv --set Bonn,Hof --set Kiel --json
  kerf-cli cut mesh.graph.gz --seeds seeds.csv --time-limit 10s -o parts.csv
  kerf-cli cut small.txt --terminals a,b --method anneal --stages`
}

// cutJob is a graph, its seeds and what was found.
type cutJob struct {
	*graphfile.File
	seeds   *graphfile.Seeds
	result  *solver.Result
	stages  []solver.Stage
	stopped string // what ended the solve early, if anything did
}

func (c *cutCommand) Run(e *console.Env) error {
	if err := c.checkFlags(e); err != nil {
		return err
	}
	file, err := c.read(e)
	if err != nil {
		return err
	}
	job := &cutJob{File: file}
	job.seeds, err = c.findSeeds(e, file)
	if e.Ctx.Err() != nil {
		return e.Ctx.Err() // the seeds' reader may still be at work on the file
	}
	if warnAbout(e, c.Graph, file.Warnings); err != nil {
		return err
	}
	warnAbout(e, c.Seeds, job.seeds.Warnings)
	if err = c.checkSize(job); err == nil {
		err = c.solve(e, job)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", c.Graph, err)
	}

	// The result comes first, so that a failed write does not lose it.
	switch report := c.report(job); {
	case c.JSON:
		err = console.PrintJSON(e, report)
	case files.IsStdout(c.Out):
		err = report.print(e.Stderr)
	default:
		err = report.print(e.Stdout)
	}
	if advice := c.advice(job); advice != "" {
		e.Warn(advice)
	}
	if err = errors.Join(err, c.writeFiles(e, job)); err == nil && job.stopped == byInterrupt {
		return context.Canceled
	}
	return err
}

func warnAbout(e *console.Env, path string, warnings []string) {
	if path == "-" {
		path = "standard input"
	}
	for _, warning := range warnings {
		e.Warn(path + ": " + warning)
	}
}

func (c *cutCommand) checkFlags(e *console.Env) error {
	if effort := c.effort(); !(effort > 0 && effort <= solver.MaxEffort) {
		return console.Usagef("--effort must be above 0 and at most %d", solver.MaxEffort)
	}
	if c.JSON && files.IsStdout(c.Out) {
		return console.Usagef("--json and --out cannot both write to standard output")
	}
	if c.Beta != (betaRange{}) && !c.Stages && c.Plot == "" && c.Method != solver.MethodAnneal && c.Method != solver.MethodPaper {
		e.Warn("--beta changes nothing without --stages, --plot, --method anneal or --method paper")
	}
	if err := c.checkSeeds(e); err != nil {
		return err
	}
	if err := spare(c.Seeds, c.Plot, c.Draw, c.DOT, c.Out); err != nil {
		return err
	}
	return checkOutputs(c.Graph, []string{c.Plot, c.Draw}, c.DOT, c.Out)
}

func (c *cutCommand) checkSize(job *cutJob) error {
	if err := plots.CheckSize(&job.Graph); c.Draw != "" && err != nil {
		return fmt.Errorf("%w; --dot has no limit", err)
	}
	if c.Stages && job.Nodes*len(job.seeds.Sets) > maxStageCells {
		return fmt.Errorf("--stages is limited to %d nodes times terminals; --plot has no limit", maxStageCells)
	}
	if cells := int64(job.Nodes) * int64(len(job.seeds.Sets)); cells <= solver.MaxAssignments { // past that, the solver refuses
		return memory.Check(bytesPerEdge*int64(len(job.Edges))+bytesPerNode*int64(job.Nodes)+4*cells, "the cut")
	}
	return nil
}

func (c *cutCommand) read(e *console.Env) (*graphfile.File, error) {
	bar := e.Progress("megabytes read")
	defer bar.Finish()
	o := graphfile.Options{Format: c.Format, Weight: c.Weight, Abs: c.Abs, Header: c.Header, Comments: c.Comments}
	o.Encoding = c.Text.Encoding
	o.Comma = map[string]graphfile.Choice{"comma": graphfile.Yes, "point": graphfile.No}[c.Decimal]
	o.Progress = func(done, total int) error {
		if e.Ctx.Err() == nil {
			bar.Set(done/1e6, total/1e6)
		}
		return e.Ctx.Err()
	}
	if c.Directed {
		o.Directed = graphfile.Yes
	} else if c.Undirected {
		o.Directed = graphfile.No
	}
	return readInput(e, c.Graph, func(r io.Reader, name string) (*graphfile.File, error) { return graphfile.Read(r, name, o) })
}

// effort lets a time limit stand in for the budget, so that the time given is used.
func (c *cutCommand) effort() float64 {
	switch {
	case c.Effort != nil:
		return *c.Effort
	case c.TimeLimit > 0:
		return solver.MaxEffort
	}
	return 1
}

func (c *cutCommand) solve(e *console.Env, job *cutJob) (err error) {
	ctx, cancel := timeLimit(e.Ctx, c.TimeLimit)
	defer cancel()
	bar, start, last := e.Progress("cutting"), time.Now(), solver.Status{}
	defer bar.Finish()
	o := solver.Options{Method: c.Method, Effort: c.effort(), FirstBeta: c.Beta.first, LastBeta: c.Beta.last, Report: func(s solver.Status) {
		if s.Cut != last.Cut || s.LowerBound != last.LowerBound {
			last = s
			bar.Describe(fmt.Sprintf("cut %.7g, bound %.7g, gap %.3g%%", s.Cut, s.LowerBound, 100*s.Gap()))
		}
		if c.TimeLimit > 0 {
			s.Done = min(1, max(s.Done, float64(time.Since(start))/float64(c.TimeLimit)))
		}
		bar.Set(int(100*s.Done), 100)
	}}
	if c.Stages || c.Plot != "" {
		o.Observe = func(s solver.Stage) {
			if !c.Stages {
				s.P = nil
			}
			s.P = slices.Clone(s.P)
			job.stages = append(job.stages, s)
		}
	}
	if job.result, err = solver.CutSets(ctx, &job.Graph, job.seeds.Sets, o); job.result == nil {
		return err
	}
	job.stopped = stopReason(err)
	return nil
}

// advice says why a gap remains, and how to ask for more.
func (c *cutCommand) advice(job *cutJob) string {
	switch {
	case job.result.Optimal:
		return ""
	case job.stopped == byInterrupt:
		return "this is the best cut so far"
	case job.stopped == byTimeLimit:
		return "the time ran out, and this is the best cut so far; a longer --time-limit may narrow the gap"
	case job.result.Exhausted && c.effort() < solver.MaxEffort:
		return fmt.Sprintf("the work allowed ran out before a proof; --effort %s, or --time-limit in its place, may narrow the gap",
			decimal(min(10*c.effort(), solver.MaxEffort)))
	case c.Method != solver.MethodDefault:
		return "--method default may find a lighter cut"
	}
	return ""
}
