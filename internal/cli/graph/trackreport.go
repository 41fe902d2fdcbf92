package graph

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/scenario"
	"github.com/kerf-cut/kerf/solver/dynamic"
)

// trackReport is what track --json prints.
type trackReport struct {
	Switches    []trackSwitch `json:"switches"`
	ExhaustedAt *float64      `json:"control_exhausted_at"`
	Samples     []trackSample `json:"samples"`
	Stopped     string        `json:"stopped,omitzero"`

	scenario *scenario.Scenario
	result   *dynamic.Result
}

type trackSwitch struct {
	T     float64    `json:"t"`
	Parts [][]string `json:"parts"`
}

type trackSample struct {
	T      float64 `json:"t"`
	Cut    float64 `json:"cut"`
	Energy float64 `json:"energy"`
}

func newTrackReport(s *scenario.Scenario, result *dynamic.Result, stopped string) *trackReport {
	r := &trackReport{Stopped: stopped, scenario: s, result: result}
	for _, change := range result.Switches {
		parts := namedParts(change.Part, len(s.Terminals), func(node int) string { return s.Names[node] })
		r.Switches = append(r.Switches, trackSwitch{change.T, parts})
	}
	if result.Exhausted {
		r.ExhaustedAt = &result.ExhaustedAt
	}
	for _, sample := range result.Samples {
		r.Samples = append(r.Samples, trackSample(sample))
	}
	return r
}

// print writes the report in words.
func (r *trackReport) print(stdout io.Writer) error {
	w := bufio.NewWriter(stdout)
	for i, change := range r.Switches {
		fmt.Fprintf(w, "t = %-11.5g %s\n", change.T, r.describe(i))
	}
	first, last := r.Samples[0], r.Samples[len(r.Samples)-1]
	switch {
	case r.ExhaustedAt == nil && r.Stopped != "":
		fmt.Fprintln(w, "\nThe control has lasted so far.")
	case r.ExhaustedAt == nil:
		fmt.Fprintln(w, "\nThe control lasts to the end.")
	case *r.ExhaustedAt == 0:
		fmt.Fprintln(w, "\nThere is no control, so nothing holds F down.")
	default:
		fmt.Fprintf(w, "\nThe control is exhausted at t = %.5g; from then on nothing holds F down.\n", *r.ExhaustedAt)
	}
	weights := "squared"
	if r.scenario.Plain {
		weights = "plain"
	}
	fmt.Fprintf(w, "The cut of the %s weights goes from %.6g to %.6g, and F from %.6g to %.6g.\n",
		weights, first.Cut, last.Cut, first.Energy, last.Energy)
	if r.Stopped != "" {
		fmt.Fprintf(w, "The run was stopped at t = %.5g of %.5g.\n", last.T, r.scenario.Duration)
	}
	return w.Flush()
}

// describe gives a switch's parts, or on a large graph the nodes that it moves.
func (r *trackReport) describe(i int) string {
	s, texts := r.scenario, []string{}
	if i == 0 || len(s.Names) <= maxListed {
		for _, part := range r.Switches[i].Parts {
			texts = append(texts, "{"+nameList(part)+"}")
		}
		return strings.Join(texts, " | ")
	}
	for node, j := range r.result.Switches[i].Part {
		if j != r.result.Switches[i-1].Part[node] {
			texts = append(texts, s.Names[node]+" joins "+s.Names[s.Terminals[j]])
		}
	}
	return nameList(texts)
}
