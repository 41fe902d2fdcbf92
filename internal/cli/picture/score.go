package picture

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"text/tabwriter"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/annotation/score"
	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

type scoreCommand struct {
	Mask  string `arg:"" help:"The mask to judge, in any format that convert reads, or a stack of them."`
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
	ID   int    `json:"id"`
	Name string `json:"name"`
	score.Scores
}

func (c *scoreCommand) Run(e *console.Env) error {
	if c.Tolerance != nil && (!(*c.Tolerance >= 0) || math.IsInf(*c.Tolerance, 1)) {
		return console.Usagef("--tolerance must be a number, 0 or more")
	}
	mask, names, err := c.load(e, c.Mask, format.ReadOptions{GrabCut: c.GrabCut, MinScore: c.MinScore})
	if err != nil {
		return err
	}
	truth, trueNames, err := c.load(e, c.Truth, format.ReadOptions{})
	if err != nil {
		return err
	}
	size := truth.Pages[0].Size
	if have := mask.Pages[0].Size; have != size {
		return fmt.Errorf("%s has a size of %d×%d, but %s has %d×%d", c.Mask, have.X, have.Y, c.Truth, size.X, size.Y)
	} else if len(mask.Pages) != len(truth.Pages) {
		return fmt.Errorf("%s has %d pages, but %s has %d", c.Mask, len(mask.Pages), c.Truth, len(truth.Pages))
	} else if err := mask.Align(truth.Layout); err != nil {
		return fmt.Errorf("%s: %w", c.Mask, err)
	}
	report, tally := scoreReport{Tolerance: *cmp.Or(c.Tolerance, new(score.DefaultTolerance(size)))}, score.Tally{}
	for page := range truth.Pages {
		if err := e.Ctx.Err(); err != nil {
			return err
		}
		tally.Add(mask.Pages[page].Plane(score.Ignore), truth.Pages[page].Plane(score.Ignore), size.X, report.Tolerance)
	}
	scores := tally.Labels()
	if len(scores) == 0 {
		return fmt.Errorf(`%s: every pixel is "ignore", so there is nothing to score`, c.Truth)
	}
	e.Warn(renumbered(names, trueNames)...)
	for _, s := range scores {
		report.Labels = append(report.Labels, labelScore{s.ID, cmp.Or(trueNames[s.ID], names[s.ID], label.DefaultName(s.ID)), s.Scores})
	}
	if report.Mean = score.Mean(scores); c.JSON {
		return console.PrintJSON(e, report)
	}
	return report.print(e)
}

// load returns a mask's pages, and the names that it has for its values.
func (c *scoreCommand) load(e *console.Env, path string, o format.ReadOptions) (*format.Stack, map[int]string, error) {
	if o.Encoding, o.Picture = c.Text.Encoding, c.Image; format.IsStack(path) {
		s, err := loadStack(e, path, o)
		return s, nil, err
	}
	item, err := loadMask(e, path, o)
	if err != nil {
		return nil, nil, err
	}
	p, _ := item.Annotations()
	names, numbers := map[int]string{0: item.Labels.Get(0).Name}, p.Numbers()
	for i, value := range p.Values() {
		if numbers[i] < annotation.Ignore {
			names[value] = item.Labels.Get(uint8(numbers[i])).Name
		}
	}
	return &format.Stack{Pages: []*annotation.Picture{p}, Layout: imagefile.Line(1)}, names, nil
}

// renumbered returns a warning if a name has different numbers in two masks.
func renumbered(mask, truth map[int]string) []string {
	trueValues := slices.Sorted(maps.Keys(truth))
	for _, m := range slices.Sorted(maps.Keys(mask)) {
		for _, t := range trueValues {
			if mask[m] == truth[t] && cmp.Or(truth[m], label.DefaultName(m)) != mask[m] {
				return []string{fmt.Sprintf("labels are matched by number, but %q is %d in the mask and %d in the truth", mask[m], m, t)}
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
		row(strconv.Itoa(l.ID), l.Name, l.Scores)
	}
	row("mean", "", r.Mean)
	return table.Flush()
}
