// Package dataset holds the commands on whole data sets.
package dataset

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/dataset"
	"github.com/kerf-cut/kerf/internal/work/run"
	"github.com/kerf-cut/kerf/segment"
)

// Commands is this package's part of the grammar. Its help needs FormatVars.
type Commands struct {
	Convert convertCommand `cmd:"" help:"Write a data set in another format."`
	Segment segmentCommand `cmd:"" help:"Turn every box of a data set into a mask."`
	Score   scoreCommand   `cmd:"" help:"Compare a data set with the truth, object by object."`
}

// FormatVars returns what the help says of formats, from their table.
func FormatVars() kong.Vars {
	return kong.Vars{"dataset_formats": format.DataSets().Names(""), "dataset_titles": format.DataSets().Titles("or")}
}

// inputFlags say how a data set is read.
type inputFlags struct {
	Images    string               `group:"Input" placeholder:"DIR" help:"The folder of the pictures, if they are not where the format has them."`
	MinScore  *float64             `group:"Input" placeholder:"S" help:"Leave out objects that score less (default: ${min_score})."`
	Instances bool                 `group:"Input" help:"The values of PNG masks number objects, and not classes."`
	Text      console.EncodingFlag `group:"Input" embed:""`
}

func (f *inputFlags) open(e *console.Env, path, except string) (*annotation.DataSet, error) {
	if err := console.CheckMinScore(f.MinScore); err != nil {
		return nil, err
	}
	d, err := dataset.Open(e.Ctx, path, dataset.OpenOptions{Images: f.Images, MinScore: f.MinScore, Except: except, Encoding: f.Text.Encoding, Instances: f.Instances})
	if err == nil {
		e.Warn(d.Warnings...)
	}
	return d, err
}

// flags are those of the commands that write a data set.
type flags struct {
	Source     string `arg:"" help:"A COCO file, a YOLO data.yaml, or a folder in the format ${dataset_titles}."`
	inputFlags `embed:""`
	Output     outputFlags `embed:""`

	Rename []string `group:"Classes" sep:"none" placeholder:"OLD=NEW" help:"Rename a class. To another's name, it merges the two. May be repeated."`
	Drop   []string `group:"Classes" sep:"none" placeholder:"NAME" help:"Leave out a class and its objects. May be repeated."`
	Order  []string `group:"Classes" placeholder:"NAME" help:"Number these classes first, by their new names. The others follow."`
}

// outputFlags say how it is written.
type outputFlags struct {
	Format     string         `group:"Output" required:"" enum:"${dataset_formats}" placeholder:"FORMAT" help:"One of ${dataset_formats}."`
	Out        string         `group:"Output" short:"o" required:"" placeholder:"DIR" help:"The folder for the new data set."`
	Split      dataset.Shares `group:"Output" placeholder:"TRAIN/VAL/TEST" help:"Divide the pictures, balanced over classes, such as 80/10/10 (default: as they are, or 80/20 for yolo)."`
	Polygons   bool           `group:"Output" help:"Write COCO's masks as polygons."`
	CopyImages bool           `group:"Output" help:"Write COCO with its pictures."`
	JSON       bool           `group:"Output" name:"json" help:"Print the totals, failures and losses as JSON."`

	Force   bool   `group:"Running" help:"Do finished pictures again, and replace files that others wrote or changed."`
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
  kerf-cli dataset convert set/data.yaml --format labelme --out to-mend
  kerf-cli dataset convert masks --images photos --format coco --polygons --split 80/10/10 --out set
  kerf-cli dataset convert data.yaml --rename van=car --drop bus --order car,bike --format yolo --out set`
}

func (c *convertCommand) Run(e *console.Env) error {
	options, err := c.Flags.Output.options()
	if err != nil {
		return err
	}
	return c.Flags.run(e, options)
}

type segmentCommand struct {
	Flags flags `embed:""`

	Merge []string `group:"Running" placeholder:"DIR" sep:"none" help:"Take the cuts of a shard that had another --out. May be repeated."`

	Smoothness console.SmoothnessFlag `embed:""`
	Model      console.PhotoFlags     `embed:""`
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
	options, err := c.Flags.Output.options()
	if err != nil {
		return err
	}
	if o.Model, err = c.Model.Open(e); err != nil {
		return err
	}
	options.Cut, options.Merge = &o, c.Merge
	return c.Flags.run(e, options)
}

func (f *outputFlags) options() (o dataset.Options, err error) {
	if f.Out == "" {
		return o, console.Usagef("--out needs a folder's name")
	}
	o = dataset.Options{
		Out: f.Out, Format: format.Format(f.Format), Split: f.Split, Polygons: f.Polygons, CopyPictures: f.CopyImages,
		Force: f.Force, Workers: run.Workers{Count: int(f.Workers)},
	}
	o.Shard, err = console.ParseShard(f.Shard)
	return o, err
}

// classEdits cuts each --rename at the = that follows a class's name.
func (f *flags) classEdits(classes annotation.Classes) (dataset.ClassEdits, error) {
	edits := dataset.ClassEdits{Rename: map[string]string{}, Drop: f.Drop, Order: f.Order}
	for _, text := range f.Rename {
		from, to, _ := strings.Cut(text, "=")
		for _, c := range classes {
			if rest, ok := strings.CutPrefix(text, c.Name+"="); ok {
				from, to = c.Name, rest
			}
		}
		if edits.Rename[from] = strings.TrimSpace(to); edits.Rename[from] == "" {
			return edits, console.Usagef("--rename takes OLD=NEW, not %q", text)
		}
	}
	return edits, nil
}

func (f *flags) run(e *console.Env, o dataset.Options) error {
	d, err := f.open(e, f.Source, o.Out)
	if err != nil {
		return err
	}
	edits, err := f.classEdits(d.Classes)
	if err != nil {
		return err
	}
	if d, err = edits.Apply(d); err != nil {
		return fmt.Errorf("%s: %w", f.Source, err)
	}
	o.MinScore = f.MinScore
	return f.Output.write(e, d, o, f.Images)
}

// write takes the folder that --images named, for its advice.
func (f *outputFlags) write(e *console.Env, d *annotation.DataSet, o dataset.Options, images string) error {
	bar := e.Progress("pictures")
	o.Workers.Progress = bar.Set
	report, err := dataset.Export(e.Ctx, d, o)
	if bar.Finish(); report == nil {
		return err
	}
	if o.Shard.IsPart() && err == nil {
		e.Warn("the data set is whole only after a last run with no --shard")
	}
	return cmp.Or(err, f.report(e, report, images))
}
