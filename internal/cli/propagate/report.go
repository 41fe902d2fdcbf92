package propagate

import (
	"cmp"
	"fmt"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/work/sequence"
)

// summary is the output of --json.
type summary struct {
	Done    int              `json:"done"`
	Skipped int              `json:"skipped"`
	Pending int              `json:"pending"`
	Next    *sequence.Frame  `json:"next"`
	Objects []object         `json:"objects"`
	Frames  []sequence.Frame `json:"frames"`
	Losses  []string         `json:"losses"`
	Spared  []string         `json:"spared"`
}

type object struct {
	ID    int    `json:"id"`
	Class string `json:"class"`
	Color string `json:"color"`
}

// report prints what was done, even by a run that ended in a failure, and returns that.
func (c *Propagate) report(e *console.Env, r *sequence.Report, failure error) error {
	e.Warn(r.Losses...)
	e.WarnOfSpared(r.Spared)
	if c.JSON {
		s := summary{r.Done, r.Skipped, r.Pending, r.Next, nil, append([]sequence.Frame{}, r.Frames...), append([]string{}, r.Losses...), append([]string{}, r.Spared...)}
		for _, o := range r.Objects {
			s.Objects = append(s.Objects, object{o.ID, r.Classes.Get(o.Class).Name, label.Hex(o.Label.Color)})
		}
		return cmp.Or(failure, console.PrintJSON(e, s))
	}
	text := fmt.Sprintf("%d done, %d skipped, %d pending\n", r.Done, r.Skipped, r.Pending)
	if failure == nil && r.Next != nil {
		text += fmt.Sprintf("most worth marking next: frame %s, with a doubt of %.2f\n", r.Next.Name, r.Next.Doubt)
	}
	_, err := fmt.Fprint(e.Stdout, text)
	return cmp.Or(failure, err)
}
