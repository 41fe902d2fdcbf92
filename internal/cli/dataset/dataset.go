// Package dataset holds the commands on whole data sets.
package dataset

import (
	"cmp"

	"github.com/alecthomas/kong"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/dataset"
	"github.com/kerf-cut/kerf/segment"
)

// Commands is this package's part of the grammar. Its help needs FormatVars.
type Commands struct {
	Convert convertCommand `cmd:"" help:"Write a data set in another format."`
	Segment segmentCommand `cmd:"" help:"Turn every box of a data set into a mask."`
}

// FormatVars returns what the help says of formats, from their table.
func FormatVars() kong.Vars {
	return kong.Vars{"dataset_formats": format.DataSets().Names(""), "dataset_titles": format.DataSets().Titles("or")}
}

// flags are those of both commands.
type flags struct {
	Source string `arg:"" help:"A COCO file, a YOLO data.yaml, or a folder in the format ${dataset_titles}."`

	Images   string   `group:"Input" placeholder:"DIR" help:"The folder of the pictures, if they are not where the format has them."`
	MinScore *float64 `group:"Input" placeholder:"S" help:"Leave out objects that score less (default: ${min_score} for a model's COCO results)."`

	Format string `group:"Output" required:"" enum:"${dataset_formats}" placeholder:"FORMAT" help:"One of ${dataset_formats}."`
	Out    string `group:"Output" short:"o" required:"" placeholder:"DIR" help:"The folder for the new data set."`
	JSON   bool   `group:"Output" name:"json" help:"Print the totals, failures and losses as JSON."`

	Workers uint16 `group:"Running" placeholder:"N" help:"Pictures at once (default: one for each core)."`
	Shard   string `group:"Running" placeholder:"I/N" help:"Do only pictures I, I+N, I+2N and so on. A last run with no --shard merges the shards."`
}

type convertCommand struct {
	Flags flags `embed:""`
}

func (*convertCommand) Help() string {
	return `A bad picture does not stop the others. Run again, the command skips what is done.

Examples:

  kerf-cli dataset convert instances.json --images photos --format yolo --out set
  kerf-cli dataset convert set/data.yaml --format labelme --out to-mend`
}

func (c *convertCommand) Run(e *console.Env) error {
	options, err := c.Flags.options()
	if err != nil {
		return err
	}
	return c.Flags.run(e, options)
}

type segmentCommand struct {
	Flags flags `embed:""`

	Merge []string `group:"Running" placeholder:"DIR" sep:"none" help:"Take the cuts of a shard that had another --out. May be repeated."`
	Force bool     `group:"Running" help:"Cut finished pictures again."`

	Smoothness console.SmoothnessFlag `embed:""`
	Model      console.ModelFlags     `embed:""`
}

func (*segmentCommand) Help() string {
	return `Objects that have a mask stay as they are. ` + dataset.ObjectsFile + ` and ` + dataset.PicturesFile + ` list
the cuts, the most doubtful first. A bad picture does not stop the others. Run again, the
command skips what is done.

Examples:

  kerf-cli dataset segment boxes.json --images photos --format coco --out masks
  kerf-cli dataset segment data.yaml --format yolo --out masks --shard 2/8`
}

func (c *segmentCommand) Run(e *console.Env) error {
	smoothness, err := c.Smoothness.Factor()
	if err != nil {
		return err
	}
	o := segment.Options{Smoothness: smoothness}
	options, err := c.Flags.options()
	if err != nil {
		return err
	}
	if o.Model, err = c.Model.Open(e); err != nil {
		return err
	}
	options.Cut, options.Merge, options.Force = &o, c.Merge, c.Force
	return c.Flags.run(e, options)
}

func (f *flags) options() (o dataset.Options, err error) {
	if f.Out == "" {
		return o, console.Usagef("--out needs a folder's name")
	}
	o.Out, o.Format, o.Workers = f.Out, format.Format(f.Format), int(f.Workers)
	o.Shard, o.Shards, err = console.ParseShard(f.Shard)
	return o, cmp.Or(err, console.CheckMinScore(f.MinScore))
}

func (f *flags) run(e *console.Env, o dataset.Options) error {
	d, err := dataset.Open(e.Ctx, f.Source, dataset.OpenOptions{Images: f.Images, MinScore: f.MinScore, Except: f.Out})
	if err != nil {
		return err
	}
	e.Warn(d.Warnings...)
	bar := e.Progress("pictures")
	o.Progress = bar.Set
	report, err := dataset.Export(e.Ctx, d, o)
	if bar.Finish(); report == nil {
		return err
	}
	if o.Shards > 1 && err == nil {
		e.Warn("the data set is whole only after a last run with no --shard")
	}
	return cmp.Or(err, f.report(e, report))
}
