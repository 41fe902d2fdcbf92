package graph

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/graphfile"
	"github.com/kerf-cut/kerf/solver"
)

// cutReport is what cut --json prints.
type cutReport struct {
	Parts      [][]string           `json:"parts"`
	Cut        float64              `json:"cut"`
	LowerBound float64              `json:"lower_bound"`
	Gap        float64              `json:"gap"`
	Optimal    bool                 `json:"optimal"`
	Ties       map[string][]float64 `json:"ties"`
	CutEdges   []cutEdge            `json:"cut_edges"`
	Terminals  []string             `json:"terminals"`
	Method     solver.Method        `json:"method"`
	Input      graphSummary         `json:"input"`
	Stopped    string               `json:"stopped,omitzero"`

	Stages      []graphStage `json:"stages,omitzero"`
	Transitions []float64    `json:"transitions,omitzero"`

	job *cutJob
}

type cutEdge struct {
	From   string  `json:"from"`
	To     string  `json:"to"`
	Weight float64 `json:"weight"`
}

// graphSummary says how the file was read.
type graphSummary struct {
	Format   graphfile.Format `json:"format"`
	Directed bool             `json:"directed"`
	Nodes    int              `json:"nodes"`
	Edges    int              `json:"edges"`
	Notes    []string         `json:"notes"`
}

func (c *cutCommand) report(job *cutJob) *cutReport {
	result, k := job.result, len(job.seeds.Sets)
	r := &cutReport{
		Parts: namedParts(result.Part, k, job.Name),
		Cut:   result.Cut, LowerBound: result.LowerBound, Gap: result.Gap(), Optimal: result.Optimal,
		Ties: map[string][]float64{}, CutEdges: []cutEdge{},
		Terminals: job.seeds.Names, Method: c.Method, Stopped: job.stopped,
		Input: graphSummary{job.Format, job.Directed, job.Nodes, len(job.Edges), append([]string{}, job.Notes...)},
		job:   job,
	}
	if job.Directed {
		r.Input.Notes = append(r.Input.Notes, "Each arc counts half its weight, whichever way it crosses.")
	}
	if c.Abs {
		r.Input.Notes = append(r.Input.Notes, "The weights are absolute values.")
	}
	if c.JSON { // in words, they are on the screen already
		r.Input.Notes = append(r.Input.Notes, job.Warnings...)
	}
	for _, tie := range result.Ties {
		shares := make([]float64, k)
		for _, j := range tie.Parts {
			shares[j] = 1 / float64(len(tie.Parts))
		}
		r.Ties[job.Name(tie.Node)] = shares
	}
	for _, i := range result.CutEdges {
		e := job.Edges[i]
		r.CutEdges = append(r.CutEdges, cutEdge{job.Name(e.From), job.Name(e.To), e.Weight})
	}
	if job.stages != nil {
		r.Transitions = append([]float64{}, result.Transitions...)
	}
	if c.Stages {
		r.Stages = job.namedStages()
	}
	return r
}

// print writes the report in words.
func (r *cutReport) print(stdout io.Writer) error {
	w := bufio.NewWriter(stdout)
	kind, edge, link := "undirected", "edge", "--"
	if r.Input.Directed {
		kind, edge, link = "directed", "arc", "->"
	}
	fmt.Fprintf(w, "Read as %s, %s: %d nodes, %s.\n", graphfile.Title(r.Input.Format), kind, r.Input.Nodes, counted(r.Input.Edges, edge))
	for _, note := range r.Input.Notes {
		fmt.Fprintln(w, note)
	}
	verdict := fmt.Sprintf("gap %.3g%%", 100*r.Gap)
	if r.Optimal {
		verdict = "optimal"
	}
	fmt.Fprintf(w, "\nCut %s, lower bound %s: %s\n\n", decimal(r.Cut), decimal(r.LowerBound), verdict)
	for j, part := range r.Parts {
		fmt.Fprintf(w, "Part of %s: %s\n", r.Terminals[j], nameList(part))
	}
	if len(r.CutEdges) > 0 {
		fmt.Fprintf(w, "%s cut: %s\n", counted(len(r.CutEdges), edge), listOf(r.CutEdges, func(e cutEdge) string {
			return fmt.Sprintf("%s %s %s (%s)", e.From, link, e.To, decimal(e.Weight))
		}))
	}
	if len(r.Ties) > 0 {
		fmt.Fprintf(w, "Ties: %s\n", listOf(r.job.result.Ties, r.tieText))
	}
	if r.Stages != nil {
		r.job.printStages(w)
	}
	if len(r.Transitions) > 0 {
		annealed := "anneal"
		if r.Method == solver.MethodPaper {
			annealed = "paper"
		}
		fmt.Fprintf(w, "\nPhase transitions of --method %s at β = %s\n", annealed, listOf(r.Transitions, func(beta float64) string { return fmt.Sprintf("%.4g", beta) }))
	} else if r.Transitions != nil {
		fmt.Fprintln(w, "\nNo phase transition: the masses of the parts do not jump.")
	}
	return w.Flush()
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

func (r *cutReport) tieText(tie solver.Tie) string {
	var homes []string
	for _, j := range tie.Parts {
		homes = append(homes, r.Terminals[j])
	}
	return fmt.Sprintf("%s (%.3g each with %s)", r.job.Name(tie.Node), 1/float64(len(homes)), strings.Join(homes, " and "))
}
