package dataset

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/dataset"
	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/internal/work/teach"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/segment/learn"
)

// Learning is the part of the grammar that learns from examples.
type Learning struct {
	Train   trainCommand   `cmd:"" help:"Learn from a few labelled pictures."`
	Predict predictCommand `cmd:"" help:"Label pictures with what was learned."`
}

type trainCommand struct {
	Source     string `arg:"" help:"A data set, or a folder that was labelled in the window."`
	inputFlags `embed:""`
	Unfinished bool `group:"Input" help:"Only some objects of each picture are labelled, so the rest is not all background."`

	console.ModelFlags `embed:""`

	Out   string `group:"Output" short:"o" required:"" placeholder:"FILE" help:"The classifier to write."`
	Force bool   `group:"Output" help:"Replace a file there that is no classifier."`
}

func (*trainCommand) Help() string {
	return `Five pictures are often enough. Objects that have only a box are cut first.

Examples:

  kerf-cli train five.json --images photos --model -o nuts.classifier
  kerf-cli train photos -o cells.classifier`
}

func (c *trainCommand) Run(e *console.Env) error {
	if info, err := os.Stat(c.Out); err == nil && info.Mode().IsRegular() && info.Size() > 0 && !c.Force {
		if _, err := learn.Load(c.Out); err != nil {
			return fmt.Errorf("%w: choose another name, or add --force to replace it", err)
		}
	}
	if err := files.Check(c.Out); err != nil {
		return err
	}
	model, err := c.OpenAs(e, segment.PhotoModel)
	if err != nil {
		return err
	}
	course, err := c.course(e, model)
	if err != nil {
		return err
	}
	bar := e.Progress("per cent of the training")
	classifier, err := course.Train(e.Ctx, learn.Options{Model: model, Progress: func(done float64) { bar.Set(int(100*done), 100) }})
	if bar.Finish(); err != nil {
		return fmt.Errorf("%s: %w", c.Source, err)
	}
	return classifier.Save(c.Out)
}

func (c *trainCommand) course(e *console.Env, model *segment.Model) (course teach.Course, err error) {
	if _, err := os.Stat(filepath.Join(c.Source, dataset.WorkName)); err == nil && c.Images == "" {
		f, err := folder.Open(e.Ctx, c.Source)
		if err != nil {
			return course, err
		}
		course, err = f.Course(e.Ctx, -1)
		for i := range course.Examples {
			course.Examples[i].Finished = !c.Unfinished
		}
		return course, err
	}
	d, err := c.open(e, c.Source, "")
	if err != nil {
		return course, err
	}
	for _, input := range d.Files() {
		if err := files.Spare(input, c.Out); err != nil {
			return course, err
		}
	}
	return dataset.Course(e.Ctx, d, !c.Unfinished, cmp.Or(c.MinScore, new(format.DefaultMinScore)), segment.Options{Model: model})
}

type predictCommand struct {
	Pictures   string `arg:"" help:"A folder of pictures, one picture, or a data set, whose own objects are left out."`
	Classifier string `group:"Input" required:"" placeholder:"FILE" help:"What kerf-cli train wrote."`
	Images     string `group:"Input" placeholder:"DIR" help:"The folder of a data set's pictures, if they are not where the format has them."`
	ModelDir   string `group:"Input" placeholder:"DIR" help:"The folder that holds the model, if the classifier needs it (default: $KERF_MODEL_DIR, or else the user's cache)."`
	Model      bool   `hidden:"" help:"The classifier says whether it needs the model."`

	Flags outputFlags `embed:""`
	Merge []string    `group:"Running" placeholder:"DIR" sep:"none" help:"Take the finds of a shard that had another --out. May be repeated."`
}

func (*predictCommand) Help() string {
	return dataset.ObjectsFile + ` and ` + dataset.PicturesFile + ` list the finds, the most doubtful first. A bad picture
does not stop the others. Run again, the command skips what is done.

Examples:

  kerf-cli predict photos --classifier nuts.classifier --format coco --out found
  kerf-cli predict photos --classifier nuts.classifier --format yolo --out found --shard 2/8`
}

func (c *predictCommand) Run(e *console.Env) error {
	o, err := c.Flags.options()
	if err != nil {
		return err
	}
	if o.Classifier, err = learn.Load(c.Classifier); err != nil {
		return err
	}
	if o.Cut, o.Merge = new(segment.Options), c.Merge; o.Classifier.NeedsModel() {
		if o.Cut.Model, err = (console.ModelFlags{Model: true, ModelDir: c.ModelDir}).OpenAs(e, segment.PhotoModel); err != nil {
			return errors.Join(fmt.Errorf("%s: %w", c.Classifier, learn.ErrNeedsModel), err)
		}
	}
	d, err := dataset.OpenPictures(e.Ctx, c.Pictures, o.Classifier, dataset.OpenOptions{Images: c.Images, Except: o.Out})
	if err != nil {
		return err
	}
	d.Inputs = append(d.Inputs, c.Classifier)
	return c.Flags.write(e, d, o, c.Images)
}
