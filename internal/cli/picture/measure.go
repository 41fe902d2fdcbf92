package picture

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/scale"
	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
	"github.com/kerf-cut/kerf/internal/work/measure"
)

type measureCommand struct {
	Mask string `arg:"" help:"A mask in any format that convert reads, or a stack of them."`

	Out       string               `short:"o" default:"-" placeholder:"FILE" help:"The CSV table (default: standard output)."`
	Image     string               `placeholder:"FILE" help:"The mask's picture, for its intensities and its scale."`
	PixelSize *scale.Scale         `placeholder:"SIZE" help:"In place of the files' own, such as 0.65um, or 0.65,0.65,2um for a stack."`
	EachPage  bool                 `help:"Take the pages of a stack for time points, and not for the slices of a volume."`
	Pages     pageFlags            `embed:""`
	MinScore  *float64             `placeholder:"S" help:"Leave out objects that score less (default: ${min_score} for a model's results)."`
	Text      console.EncodingFlag `embed:""`
	JSON      bool                 `name:"json" help:"Print the unit and the counts by class as JSON."`
}

func (*measureCommand) Help() string {
	return `Gives each object's class, area or volume, perimeter, centroid and mean intensity, and counts them by class.

Examples:

  kerf-cli measure cells-labels.tif --image cells.tif -o cells.csv
  kerf-cli measure leaves.png --pixel-size 0.085mm -o leaves.csv`
}

func (c *measureCommand) Run(e *console.Env) error {
	v, err := c.Pages.view()
	if ext := strings.ToLower(filepath.Ext(c.Out)); ext != "" && ext != ".csv" && ext != ".txt" || c.Out == "" {
		return console.Usagef("cannot write %q: the table is CSV, and ends in .csv", c.Out)
	} else if c.JSON && files.IsStdout(c.Out) {
		return console.Usagef("--json needs a file for the table: give it with --out")
	} else if err = cmp.Or(err, files.Spare(c.Mask, c.Out), files.Spare(c.Image, c.Out)); err != nil {
		return err
	}
	masks, err := loadStack(e, c.Mask, format.ReadOptions{Picture: c.Image, MinScore: c.MinScore, Encoding: c.Text.Encoding})
	if err != nil {
		return err
	}
	var picture *imagefile.Stack
	if c.Image != "" {
		if picture, err = imagefile.OpenStack(c.Image); err != nil {
			return err
		}
		defer picture.Close()
	}
	j, err := c.job(e, masks, picture, v)
	if err != nil {
		return err
	}
	bar := e.Progress("pages")
	j.Progress = bar.Set
	table, err := j.Run(e.Ctx)
	if bar.Finish(); err != nil {
		return codec.Named(c.Mask, err)
	}
	for _, w := range table.Warnings {
		e.Warn(w + ": give it with --pixel-size")
	}
	if err := table.Write(c.Out); err != nil || files.IsStdout(c.Out) {
		return err
	} else if c.JSON {
		return console.PrintJSON(e, struct {
			Unit    string          `json:"unit"`
			Classes []measure.Count `json:"classes"`
		}{table.Unit, table.Counts()})
	}
	for _, count := range table.Counts() {
		_, err = fmt.Fprintf(e.Stdout, "%s: %d\n", console.Cell(count.Class), count.Objects)
	}
	return err
}

func (c *measureCommand) job(e *console.Env, masks *format.Stack, picture *imagefile.Stack, v imagefile.View) (j measure.Job, err error) {
	pages, err := pair(e, c.Mask, masks, c.Image, picture, v)
	if err != nil {
		return j, err
	} else if slices.ContainsFunc(masks.Pages, func(p *annotation.Picture) bool { return !p.Ignore.Empty() }) {
		e.Warn(`the pixels that are "ignore", as 255 is among lower labels, are not measured`)
	}
	j = measure.Job{Series: masks.Layout[0], Classes: masks.Classes, Scale: masks.Scale}
	j.Masks = func(page int) (*annotation.Picture, error) { return masks.Pages[page], nil }
	if picture != nil {
		j.Samples = func(page int) (*raster.Raster, error) { return picture.Samples(pages[page]) }
	}
	if j.Scale = *cmp.Or(c.PixelSize, &j.Scale); c.EachPage {
		j.Series = imagefile.Series{Times: len(masks.Pages), Depths: 1}
	}
	return j, nil
}
