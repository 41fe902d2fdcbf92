package dataset

import (
	"errors"
	"fmt"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/dataset"
)

// summary is the output of --json. Its counts are of pictures, but for Objects.
type summary struct {
	Done     int       `json:"done"`
	Skipped  int       `json:"skipped"`
	Failed   int       `json:"failed"`
	Pending  int       `json:"pending"`
	Objects  int       `json:"objects"`
	Failures []failure `json:"failures"`
	Losses   []string  `json:"losses"`
	Spared   []string  `json:"spared"`
}

type failure struct {
	Picture string `json:"picture"`
	Error   string `json:"error"`
}

// report prints the losses, then the failures, where they are seen last, and the
// totals. It returns an error if any picture failed.
func (f *outputFlags) report(e *console.Env, r *dataset.Report, images string) (err error) {
	e.Warn(r.Losses...)
	e.WarnOfSpared(r.Spared)
	s := summary{r.Done, r.Skipped, len(r.Failures), r.Pending, r.Objects, []failure{}, append([]string{}, r.Losses...), append([]string{}, r.Spared...)}
	hint := ""
	for _, each := range r.Failures {
		fmt.Fprintln(e.Stderr, each.Err)
		s.Failures = append(s.Failures, failure{each.Picture, each.Err.Error()})
		if errors.Is(each.Err, format.ErrNoPicture) && images == "" {
			hint = "; if the missing ones are elsewhere, name their folder with --images"
		}
	}
	if f.JSON {
		err = console.PrintJSON(e, s)
	} else {
		_, err = fmt.Fprintf(e.Stdout, "%d done, %d skipped, %d failed, %d pending\n", s.Done, s.Skipped, s.Failed, s.Pending)
	}
	if err == nil && s.Failed > 0 {
		err = fmt.Errorf("%d of %d pictures failed%s", s.Failed, s.Done+s.Skipped+s.Failed+s.Pending, hint)
	}
	return err
}
