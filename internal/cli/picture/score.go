package picture

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"text/tabwriter"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/annotation/score"
	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/format"
)

type scoreCommand struct {
	Mask  string `arg:"" help:"The mask to judge, in any format that convert reads."`
	Truth string `arg:"" help:"The true mask. Its \"ignore\" pixels (255) are left out."`

	Tolerance *float64             `placeholder:"PIXELS" help:"How far apart two outlines may be and still match (default: 0.8% of the diagonal)."`
	Image     string               `placeholder:"NAME" help:"Which picture, where a ${gathering_titles} file has several."`
	GrabCut   bool                 `name:"grabcut" help:"Read the mask to judge as OpenCV's four GrabCut values."`
	MinScore  *float64             `placeholder:"S" help:"Leave out objects of the mask to judge that score less (default: ${min_score} for a model's results)."`
	Text      console.EncodingFlag `embed:""`
	JSON      bool                 `name:"json" help:"Print the scores as JSON."`
}

func (*scoreCommand) Help() string {
	return `Prints IoU, Dice and the boundary F-score of each label, and their means.

Examples:

  kerf-cli score mask.png truth.png
  kerf-cli score mask.png instances.json --image cat.jpg --tolerance 2 --json`
}

// scoreReport is what score --json prints.
type scoreReport struct {
	Labels    []labelScore `json:"labels"`
	Mean      score.Scores `json:"mean"`
	Tolerance float64      `json:"tolerance"`
}

type labelScore struct {
	ID   uint8  `json:"id"`
	Name string `json:"name"`
	score.Scores
}

func (c *scoreCommand) Run(e *console.Env) error {
	if c.Tolerance != nil && (!(*c.Tolerance >= 0) || math.IsInf(*c.Tolerance, 1)) {
		return console.Usagef("--tolerance must be a number, 0 or more")
	}
	mask, err := loadMask(e, c.Mask, format.ReadOptions{Encoding: c.Text.Encoding, Picture: c.Image, GrabCut: c.GrabCut, MinScore: c.MinScore})
	if err != nil {
		return err
	}
	truth, err := loadMask(e, c.Truth, format.ReadOptions{Encoding: c.Text.Encoding, Picture: c.Image})
	if err != nil {
		return err
	}
	size := truth.Mask.Rect.Size()
	if have := mask.Mask.Rect.Size(); have != size {
		return fmt.Errorf("%s has a size of %d×%d, but %s has %d×%d", c.Mask, have.X, have.Y, c.Truth, size.X, size.Y)
	}
	report := scoreReport{Tolerance: score.DefaultTolerance(size)}
	if c.Tolerance != nil {
		report.Tolerance = *c.Tolerance
	}
	scores := score.Compare(mask.Mask, truth.Mask, report.Tolerance)
	if len(scores) == 0 {
		return fmt.Errorf(`%s: every pixel is "ignore", so there is nothing to score`, c.Truth)
	}
	e.Warn(renumbered(mask.Labels, truth.Labels)...)
	names := slices.Concat(truth.Labels, mask.Labels)
	for _, s := range scores {
		report.Labels = append(report.Labels, labelScore{s.ID, names.Get(s.ID).Name, s.Scores})
	}
	if report.Mean = score.Mean(scores); c.JSON {
		return console.PrintJSON(e, report)
	}
	return report.print(e)
}

// renumbered returns a warning if a name has different numbers in two masks.
func renumbered(mask, truth label.Set) []string {
	for _, m := range mask {
		for _, t := range truth {
			if m.Name == t.Name && truth.Get(m.ID).Name != m.Name {
				return []string{fmt.Sprintf("labels are matched by number, but %q is %d in the mask and %d in the truth", m.Name, m.ID, t.ID)}
			}
		}
	}
	return nil
}

func (r scoreReport) print(e *console.Env) error {
	table := tabwriter.NewWriter(e.Stdout, 0, 0, 2, ' ', 0)
	row := func(id, name string, s score.Scores) {

		fmt.Fprintf(table, "%s\t%s\t%.4f\t%.4f\t%.4f\n", id, console.Cell(name), s.IoU, s.Dice, s.BoundaryF)
	}
	fmt.Fprintln(table, "label\tname\tIoU\tDice\tboundary F")
	for _, l := range r.Labels {
		row(strconv.Itoa(int(l.ID)), l.Name, l.Scores)
	}
	row("mean", "", r.Mean)
	return table.Flush()
}
