package picture

import (
	"fmt"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/work/batch"
)

// batchSummary is the output of batch --json.
type batchSummary struct {
	Done    int          `json:"done"`
	Skipped int          `json:"skipped"`
	Failed  int          `json:"failed"`
	Pending int          `json:"pending"`
	Jobs    []jobSummary `json:"jobs"`
	Spared  []string     `json:"spared"`
}

type jobSummary struct {
	Line   int          `json:"line"`
	Input  string       `json:"input"`
	Status batch.Status `json:"status"`
	Output string       `json:"output,omitzero"`
	Error  string       `json:"error,omitzero"`
}

// report prints the warnings, then the failures, where they are seen last, and
// the totals. It returns an error if any job failed.
func (c *batchCommand) report(e *console.Env, results []batch.Result, spared []string) error {
	e.WarnOfSpared(spared)
	for _, r := range results {
		for _, warning := range r.Warnings {
			e.Warn(fmt.Sprintf("%s: line %d: %s", c.Jobs, r.Line, warning))
		}
	}
	count, jobs := map[batch.Status]int{}, []jobSummary{}
	for _, r := range results {
		j := jobSummary{Line: r.Line, Input: r.Input(), Status: r.Status, Output: r.Output}
		if r.Status == batch.Failed {
			j.Error = r.Err.Error()
			fmt.Fprintf(e.Stderr, "%s: line %d: %s\n", c.Jobs, r.Line, j.Error)
		}
		count[r.Status]++
		jobs = append(jobs, j)
	}

	s := batchSummary{count[batch.Done], count[batch.Skipped], count[batch.Failed], count[batch.Pending], jobs, append([]string{}, spared...)}
	var err error
	if c.JSON {
		err = console.PrintJSON(e, s)
	} else {
		_, err = fmt.Fprintf(e.Stdout, "%d done, %d skipped, %d failed, %d pending\n", s.Done, s.Skipped, s.Failed, s.Pending)
	}
	if err == nil && s.Failed > 0 {
		err = fmt.Errorf("%d of %d jobs failed", s.Failed, len(results))
	}
	return err
}
