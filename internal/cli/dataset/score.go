package dataset

import (
	"fmt"
	"text/tabwriter"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/work/dataset"
	"github.com/kerf-cut/kerf/internal/work/run"
)

type scoreCommand struct {
	Source string `arg:"" help:"The data set to judge, in the format ${dataset_titles}."`
	Truth  string `arg:"" help:"The true one, in any of those."`

	inputFlags `embed:""`

	Worst uint `group:"Output" default:"10" placeholder:"N" help:"How many of the worst cases to list (default: ${default})."`
	JSON  bool `group:"Output" name:"json" help:"Print the scores as JSON, with every case."`
}

func (*scoreCommand) Help() string {
	return `Pictures and classes are matched by name. Prints the mean IoU of the true objects, and the missed
and extra ones, for all and by class, and then the worst cases.

Examples:

  kerf-cli dataset score masks/annotations.json truth.json
  kerf-cli dataset score predictions truth/data.yaml --images photos --json`
}

func (c *scoreCommand) Run(e *console.Env) error {
	source, err := c.open(e, c.Source, "")
	if err != nil {
		return err
	}
	whole := c.inputFlags
	whole.MinScore = nil
	truth, err := whole.open(e, c.Truth, "")
	if err != nil {
		return err
	}
	bar := e.Progress("pictures")
	s, err := dataset.Compare(e.Ctx, source, truth, c.MinScore, run.Workers{Progress: bar.Set})
	if bar.Finish(); err != nil {
		return err
	}
	if e.Warn(s.Warnings...); c.JSON {
		return console.PrintJSON(e, s)
	}
	table := tabwriter.NewWriter(e.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "class\tIoU\tobjects\tmissed\textra")
	for _, class := range append([]dataset.ClassScore{{Name: "all", Tally: s.Tally}}, s.Classes...) {
		fmt.Fprintf(table, "%s\t%.4f\t%d\t%d\t%d\n", console.Cell(class.Name), class.IoU, class.Objects, class.Missed, class.Extra)
	}
	for i, worst := range s.Cases[:min(uint(len(s.Cases)), c.Worst)] {
		if i == 0 {
			fmt.Fprintln(table, "\nworst\tIoU\tclass\tbox\t")
		}
		b := worst.Box
		fmt.Fprintf(table, "%s\t%.4f\t%s\t%d,%d,%d,%d\t%s\n", console.Cell(worst.Picture), worst.IoU, console.Cell(worst.Class), b[0], b[1], b[2], b[3], worst.Verdict())
	}
	return table.Flush()
}
