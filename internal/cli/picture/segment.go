package picture

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/alecthomas/kong"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/draw/animation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/job"
	"github.com/kerf-cut/kerf/segment"
)

type segmentCommand struct {
	Input string `arg:"" name:"image" help:"A picture, or a .kerf project."`

	Box       boxFlags `group:"Marks" placeholder:"X0,Y0,X1,Y1" help:"A box around an object, 0-based and half-open. Repeat it for more: the nth cuts out label n."`
	Click     boxFlags `group:"Marks" placeholder:"X,Y" help:"A click on an object. It goes to the box that it is in; with no box, the nth cuts out label n."`
	Choice    int      `group:"Marks" placeholder:"N" help:"Which of the things under a lone click, such as the person, the shirt or the sleeve: 1 to 3 (default: 1)."`
	Similar   bool     `group:"Marks" help:"Also find all that is like the marked objects. Those get the labels after theirs."`
	Scribbles string   `group:"Marks" placeholder:"FILE" help:"A picture of marks: 0 is unmarked and v marks label v-1, or a colour for each label."`
	Mask      string   `group:"Marks" placeholder:"FILE" help:"A mask to correct near the scribbles: a picture, ${annotation_files}."`
	GrabCut   bool     `group:"Marks" name:"grabcut" help:"Read --mask as OpenCV's four GrabCut values."`
	MinScore  *float64 `group:"Marks" placeholder:"S" help:"Leave out objects of --mask that score less (default: ${min_score} for a model's results)."`
	Snap      bool     `group:"Marks" help:"Move the mask's edges to those of the picture."`
	Image     string   `group:"Marks" placeholder:"FILE" help:"A project's picture, if it has moved or changed."`

	Text console.EncodingFlag `group:"Marks" embed:""`

	View viewFlags `group:"Picture" embed:""`

	Smoothness *float64 `group:"Solver" placeholder:"FACTOR" help:"Below 1 keeps more detail, above 1 gives smoother outlines (default: 1)."`
	Stages     *int     `group:"Solver" placeholder:"N" help:"Number of annealing stages, 2 to 100 (default: 12)."`
	Flat       bool     `group:"Solver" help:"Anneal every pixel at every stage, with no coarser levels. Slow."`

	console.PhotoFlags `embed:""`

	Output outputFlags `group:"Output" embed:""`
	Stage  *int        `group:"Output" placeholder:"N" help:"The stage for ${staged}, from 1 (default: one that is still soft)."`
	GIF    string      `group:"Output" name:"gif" placeholder:"FILE" help:"Also write the stages as an animation."`
	CSV    string      `group:"Output" name:"csv" placeholder:"FILE" help:"Also write each stage's energy, cut, entropy and masses."`
	JSON   bool        `group:"Output" name:"json" help:"Print a summary as JSON."`
}

// boxFlags collects each --box or --click. Kong's own slices refuse a value that begins with a minus.
type boxFlags []string

func (b *boxFlags) Decode(ctx *kong.DecodeContext) error {
	var text string
	err := ctx.Scan.PopValueInto("box", &text)
	*b = append(*b, text)
	return err
}

func (*segmentCommand) Help() string {
	return `Examples:

  kerf-cli segment cat.jpg --box 40,30,420,380 -o mask.png
  kerf-cli segment pets.jpg --box 40,30,420,380 --box 350,90,610,400 -o pets.json
  kerf-cli segment cells.png --click 52,40 --click 130,88 --similar -o all.png
  kerf-cli segment cat.jpg --scribbles marks.png --format cutout --crop -o cat.png
  kerf-cli segment cat.jpg --mask model.png --snap -o mended.png
  kerf-cli segment cat.kerf -o mask.png --gif stages.gif --csv stages.csv`
}

func (c *segmentCommand) Run(e *console.Env) error {
	j, err := c.job()
	if err != nil {
		return err
	}
	options, err := c.options(j)
	if err != nil {
		return err
	}
	if j.Model, err = c.Open(e); err != nil {
		return err
	}
	j.Stages = c.JSON || c.GIF != "" || c.CSV != "" || c.Output.Format.Has(format.Staged)
	var stages atomic.Int64
	start, bar := time.Now(), e.Progress("annealing stages")
	out, err := j.Run(e.Ctx, func(*segment.Stage) { bar.Set(int(stages.Add(1)), 0) })
	bar.Finish()
	if err != nil {
		return withHint(err)
	}
	elapsed := time.Since(start)
	e.Warn(out.Warnings...)
	// A project's picture was not known before.
	if err := cmp.Or(files.Spare(out.PicturePath, c.GIF), files.Spare(out.PicturePath, c.CSV)); err != nil {
		return err
	}
	if err := c.Output.write(e, *out, options); err != nil {
		return err
	}
	if c.GIF != "" {
		err = animation.WriteGIF(e.Ctx, c.GIF, out.Picture, out.Stages, out.Labels)
	}
	if c.CSV != "" && err == nil {
		err = animation.WriteCSV(c.CSV, out.Stages, out.Labels)
	}
	if c.JSON && err == nil {
		err = console.PrintJSON(e, summarise(*out, c.Output, elapsed))
	}
	return err
}

// job checks the flags that say what to solve.
func (c *segmentCommand) job() (job.Job, error) {
	j := job.Job{Picture: c.Input, Scribbles: c.Scribbles, Mask: c.Mask, GrabCut: c.GrabCut, MinScore: c.MinScore, Snap: c.Snap, Choice: c.Choice, Similar: c.Similar,
		Encoding: c.Text.Encoding, Settings: project.Settings{Flat: c.Flat}}
	if job.IsProject(c.Input) {
		j.Project, j.Picture = c.Input, c.Image
	}
	var err error
	if j.View, err = c.View.view(); err != nil {
		return j, err
	}
	if err := c.boxes(&j); err != nil {
		return j, err
	}
	for _, text := range c.Click {
		at, err := job.ParsePoint(text)
		if err != nil {
			return j, console.UsageError{Err: err}
		}
		j.Clicks = append(j.Clicks, at)
	}
	if c.Smoothness != nil {
		if j.Settings.Smoothness = *c.Smoothness; !(*c.Smoothness >= 0.01 && *c.Smoothness <= 100) {
			return j, console.Usagef("--smoothness must be from 0.01 to 100")
		}
	}
	if c.Stages != nil {
		if j.Settings.Stages = *c.Stages; *c.Stages < 2 || *c.Stages > 100 {
			return j, console.Usagef("--stages must be from 2 to 100")
		}
	}
	switch {
	case c.Choice != 0 && (c.Choice < 1 || c.Choice > 3 || j.Clicks == nil || j.Boxes != nil):
		return j, console.Usagef("--choice is 1, 2 or 3, and needs --click with no --box")
	case j.Boxes == nil && len(j.Clicks) > 1 && (c.Stage != nil || c.GIF != "" || c.CSV != ""):
		return j, console.Usagef("--stage, --gif and --csv take one object, since each has stages of its own")
	case c.Image != "" && j.Project == "":
		return j, console.Usagef("--image needs a .kerf project")
	case c.GrabCut && c.Mask == "":
		return j, console.Usagef("--grabcut needs --mask")
	case c.Snap && c.Mask == "" && j.Project == "":
		return j, console.Usagef("--snap needs --mask")
	}
	return j, console.CheckMinScore(c.MinScore)
}

// boxes gives the job its one box, or several.
func (c *segmentCommand) boxes(j *job.Job) error {
	if len(c.Box) == 0 || len(c.Box) == 1 && c.Box[0] == "" {
		return nil
	}
	for _, text := range c.Box {
		box, err := job.ParseBox(text)
		if err != nil {
			return console.UsageError{Err: err}
		}
		j.Boxes = append(j.Boxes, box)
	}
	switch {
	case len(j.Boxes) == 1:
	case c.Mask != "":
		return console.Usagef("--mask takes one --box at most")
	case c.Stage != nil || c.GIF != "" || c.CSV != "":
		return console.Usagef("--stage, --gif and --csv take one --box at most, since each box has stages of its own")
	}
	return nil
}

// options checks the flags that say what to write, before time is spent solving.
func (c *segmentCommand) options(j job.Job) (format.Options, error) {
	o, err := c.Output.options()
	if err != nil {
		return o, err
	}
	if c.Stage != nil {
		if o.Stage = *c.Stage; o.Stage < 1 || !c.Output.Format.Has(format.Staged) {
			return o, console.Usagef("--stage counts from 1, and needs --format %s", format.Having(format.Staged).Names("or"))
		}
	}
	taken := map[string]bool{}
	for _, path := range []string{c.Output.Out, c.GIF, c.CSV} {
		if path == "" {
			continue
		}
		if c.JSON && files.IsStdout(path) {
			return o, console.Usagef("--json and %s both write to standard output", path)
		}
		if taken[filepath.Clean(path)] {
			return o, console.Usagef("%s is named for two outputs", path)
		}
		taken[filepath.Clean(path)] = true
		if err := j.Spare(path); err != nil {
			return o, err
		}
	}
	return o, nil
}

// withHint adds the way out to an error that a flag can mend.
func withHint(err error) error {
	switch {
	case errors.Is(err, segment.ErrNoMarks):
		return fmt.Errorf("%w (--box, --click, --scribbles or --mask)", err)
	case errors.Is(err, format.ErrWhichPicture):
		return fmt.Errorf("%w; choose one with --image", err)
	case errors.Is(err, format.ErrWhichPage):
		return fmt.Errorf("%w; choose one with --page, or write them all as .tif", err)
	case errors.Is(err, segment.ErrEmptyBox):
		return fmt.Errorf("%w (--box takes two corners, X0,Y0,X1,Y1, not a width and a height)", err)
	case errors.Is(err, project.ErrPictureMissing), errors.Is(err, project.ErrPictureChanged):
		return fmt.Errorf("%w; name the picture to use with --image", err)
	}
	return err
}
