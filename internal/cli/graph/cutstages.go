package graph

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/kerf-cut/kerf/solver"
)

// tableWidth is the number of columns that a table of stages tries to keep to.
const tableWidth = 96

// betaRange is the value of --beta.
type betaRange struct{ first, last float64 }

func (b *betaRange) UnmarshalText(text []byte) error {
	first, last, _ := strings.Cut(string(text), ":")
	b.first, _ = strconv.ParseFloat(first, 64)
	b.last, _ = strconv.ParseFloat(last, 64)
	if !(0 < b.first && b.first < b.last && b.last/b.first < math.Inf(1)) {
		return fmt.Errorf("%q is not two rising numbers above 0, such as 0.01:40", text)
	}
	return nil
}

// graphStage is one of the stages that cut --stages --json prints.
type graphStage struct {
	Beta        float64              `json:"beta"`
	FreeEnergy  float64              `json:"free_energy"`
	ExpectedCut float64              `json:"expected_cut"`
	Entropy     float64              `json:"entropy"`
	Mass        []float64            `json:"mass"`
	P           map[string][]float32 `json:"p"`
}

func (j *cutJob) namedStages() (stages []graphStage) {
	k := len(j.seeds.Sets)
	for _, s := range j.stages {
		p := make(map[string][]float32, j.Nodes)
		for node := range j.Nodes {
			p[j.Name(node)] = s.P[node*k:][:k]
		}
		stages = append(stages, graphStage{s.Beta, s.FreeEnergy, s.ExpectedCut, s.Entropy, s.Mass, p})
	}
	return stages
}

// printStages writes p(j|i) with a row for each node, several β side by side.
func (j *cutJob) printStages(out io.Writer) {
	k := len(j.seeds.Sets)
	fmt.Fprintf(out, "\np(j|i) for the terminals j = %s:\n", nameList(j.seeds.Names))
	for stages := range slices.Chunk(j.stages, max(1, (tableWidth-16)/max(5*k+2, 13))) {
		w := tabwriter.NewWriter(out, 0, 0, 3, ' ', 0)
		row := func(title string, cell func(solver.Stage) string) {
			fmt.Fprint(w, "\n", title)
			for _, s := range stages {
				fmt.Fprint(w, "\t", cell(s))
			}
		}
		row("β", func(s solver.Stage) string { return fmt.Sprintf("%.4g", s.Beta) })
		for node := range j.Nodes {
			row(j.Name(node), func(s solver.Stage) string { return shares(s.P[node*k:][:k]) })
		}
		row("mass", func(s solver.Stage) string { return shares(s.Mass) })
		row("expected cut", func(s solver.Stage) string { return fmt.Sprintf("%.5g", s.ExpectedCut) })
		fmt.Fprintln(w)
		_ = w.Flush() // the caller's writer keeps the error
	}
}

func shares[T float32 | float64](p []T) string { return strings.Trim(fmt.Sprintf("%.2f", p), "[]") }
