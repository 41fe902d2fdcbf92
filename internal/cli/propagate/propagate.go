// Package propagate holds the command on videos and stacks.
package propagate

import (
	"fmt"
	"slices"

	"github.com/alecthomas/kong"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/dataset"
	"github.com/kerf-cut/kerf/internal/work/sequence"
	"github.com/kerf-cut/kerf/internal/work/sequence/frames"
	"github.com/kerf-cut/kerf/segment"
)

// FormatVars returns what the help of Propagate says of formats, from their table.
func FormatVars() kong.Vars {
	return kong.Vars{"sequence_formats": sequence.Formats().Names(""), "sequence_default": string(format.Default)}
}

// Propagate is the command.
type Propagate struct {
	Frames string `arg:"" help:"A folder of pictures, a TIFF of several pages, or a video."`

	Masks string             `group:"Input" required:"" placeholder:"DIR" help:"The folder with a mask for each key frame, under that frame's name, or a TIFF stack in which some pages have labels."`
	From  string             `group:"Input" placeholder:"FRAME" help:"The name of the first frame to write (default: the first)."`
	To    string             `group:"Input" placeholder:"FRAME" help:"The name of the last frame to write (default: the last)."`
	Place console.PlaceFlags `group:"Input" embed:""`
	View  console.ViewFlags  `group:"Input" embed:""`

	Text console.EncodingFlag `group:"Input" embed:""`

	Smoothness console.SmoothnessFlag `embed:""`
	Model      console.ModelFlags     `embed:""`

	Out    string         `group:"Output" short:"o" required:"" placeholder:"DIR" help:"The folder for every frame's mask."`
	Format string         `group:"Output" default:"${sequence_default}" enum:"${sequence_formats}" placeholder:"FORMAT" help:"One of ${sequence_formats} (default: ${default})."`
	Split  dataset.Shares `group:"Output" placeholder:"TRAIN/VAL/TEST" help:"Divide a data set's frames in blocks, such as 80/10/10 (default: 80/20 for yolo)."`
	JSON   bool           `group:"Output" name:"json" help:"Print the totals, the objects and each frame's doubt as JSON."`
	Force  bool           `group:"Output" help:"Solve finished frames again, and replace files that others wrote or changed."`
}

// Help is shown above the flags.
func (*Propagate) Help() string {
	return `A frame in a folder has its file's name. The frames of a video or a stack are numbered from 0,
so 12.png or 00012.png is the mask of the thirteenth. ` + sequence.DoubtFile + ` gives each frame's doubt.
Run again, the command does only what is missing, or depends on a mask that has changed.

Examples:

  kerf-cli propagate frames --masks keys --out masks
  kerf-cli propagate clip.mp4 --masks keys --out set --format coco --model
  kerf-cli propagate scan.tif --masks keys --out masks --from 20 --to 60
  kerf-cli propagate plate.ome.tif --series 2 --masks some-slices.tif --out well --format tiff`
}

// Run runs the command.
func (c *Propagate) Run(e *console.Env) (err error) {
	if c.Out == "" || c.Masks == "" {
		return console.Usagef("--masks and --out each need a folder's name")
	}
	j := sequence.Job{Masks: c.Masks, Out: c.Out, Format: format.Format(c.Format), Force: c.Force, Split: c.Split, Encoding: c.Text.Encoding}
	if c.Split != (dataset.Shares{}) && !slices.Contains(format.DataSets(), j.Format) {
		return console.Usagef("--split needs --format %s", format.DataSets().Names("or"))
	}
	if j.Solve.Smoothness, err = c.Smoothness.Factor(); err != nil {
		return err
	}
	view, err := c.View.View()
	if err != nil {
		return err
	}
	if view.Place, err = c.Place.Place(); err != nil {
		return err
	}
	s, err := frames.OpenView(e.Ctx, c.Frames, view)
	if err != nil {
		return err
	}
	defer s.Close()
	if j.First, j.Last, err = c.bounds(s); err != nil {
		return err
	}
	if j.Solve.Model, err = c.Model.OpenAs(e, segment.SequenceModel); err != nil {
		return err
	}
	bars := [...]*console.Progress{sequence.Solving: e.Progress("frames"), sequence.Exporting: e.Progress("frames exported")}
	clearBars := func() {
		for _, bar := range bars {
			bar.Finish()
		}
	}
	j.Progress = func(phase sequence.Phase, done, total int) { bars[phase].Set(done, total) }
	j.Warn = func(messages ...string) {
		if len(messages) > 0 {
			clearBars()
			e.Warn(messages...)
		}
	}
	report, err := j.Run(e.Ctx, s)
	if clearBars(); report == nil {
		return err
	}
	return c.report(e, report, err)
}

func (c *Propagate) bounds(s *frames.Sequence) (first, last int, err error) {
	find := func(flag, name string, otherwise int) int {
		i, ok := s.Find(name)
		if name == "" {
			return otherwise
		} else if !ok {
			err = fmt.Errorf("%s: there is no frame %q for %s; the frames are named %s to %s", s.Path, name, flag, s.Name(0), s.Name(s.Len()-1))
		}
		return i
	}
	if first, last = find("--from", c.From, 0), find("--to", c.To, s.Len()-1); err == nil && first > last {
		err = console.Usagef("--from %s comes after --to %s; masks go both ways whatever the range", c.From, c.To)
	}
	return first, last, err
}
