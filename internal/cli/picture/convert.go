package picture

import (
	"cmp"
	"fmt"
	"os"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

type convertCommand struct {
	Mask string `arg:"" help:"A mask picture, ${annotation_files}."`

	Output   outputFlags          `embed:""`
	Image    string               `placeholder:"FILE" help:"The mask's picture. It picks the image in a ${gathering_titles} file, is named in ${naming_picture}, and is needed for ${needing_picture}."`
	GrabCut  bool                 `name:"grabcut" help:"Read the mask as OpenCV's four GrabCut values."`
	Trimap   bool                 `help:"Read the mask as a trimap, and write a cutout: white is the object, black the background, and grey is left to the photo."`
	MinScore *float64             `placeholder:"S" help:"Leave out objects of the mask that score less (default: ${min_score} for a model's results)."`
	Text     console.EncodingFlag `embed:""`
	View     viewFlags            `group:"Picture" embed:""`
}

func (*convertCommand) Help() string {
	return `Examples:

  kerf-cli convert shapes.json -o mask.png
  kerf-cli convert instances.json --image cat.jpg -o mask.png
  kerf-cli convert mask.png --image cat.jpg --format labelme -o cat.json
  kerf-cli convert mask.png --image cat.jpg --format cutout --crop -o cat.png
  kerf-cli convert trimap.png --trimap --image cat.jpg --background white -o cat-white.jpg`
}

func (c *convertCommand) Run(e *console.Env) error {
	if c.Trimap {
		return c.runTrimap(e)
	}
	options, err := c.Output.options()
	v, errView := c.View.view()
	if err = cmp.Or(err, errView, files.Spare(c.Mask, c.Output.Out), files.Spare(c.Image, c.Output.Out)); err != nil {
		return err
	} else if c.Output.Format == format.Stacked && format.IsStack(c.Mask) {
		return c.runStack(e, v)
	}
	m, err := loadMask(e, c.Mask, format.ReadOptions{
		GrabCut: c.GrabCut, Picture: c.Image, MinScore: c.MinScore, Encoding: c.Text.Encoding, Boxes: true, Page: v.Page, Place: v.Place,
	})
	if err != nil {
		return err
	}
	item := annotation.Item{Mask: m.Mask, Labels: m.Labels, Instances: m.Instances, Classes: m.Classes, Source: m.Source, Scale: m.Scale}
	if err := c.addPicture(e, &item, m); err != nil {
		return err
	}
	if item.Picture != nil {
		if err := annotation.CheckSize("mask", m.Mask.Rect.Size(), item.Picture.Rect.Size()); err != nil {
			return fmt.Errorf("%s: %w", c.Mask, err)
		}
	}
	return c.Output.write(e, item, options)
}

// addPicture gives the item the picture of --image, or else the one that the mask
// file names or holds, as far as the format has a use for it.
func (c *convertCommand) addPicture(e *console.Env, item *annotation.Item, m *annotation.Item) (err error) {
	f := c.Output.Format
	named := m.PicturePath
	if !imagefile.HasPictureName(named) {
		named = ""
	}
	switch {
	// Where an annotation file has a picture of its own, --image may be a mere name.
	case c.Image != "" && (exists(c.Image) || m.PicturePath == ""):
		item.PicturePath = c.Image
		err = c.View.showPicture(e, item)
	case exists(named):
		if item.PicturePath = named; f.Has(format.NeedsPicture | format.KeepsScale) {
			err = c.View.showPicture(e, item)
		}
	case m.EmbeddedPicture != nil && f.Has(format.NeedsPicture|format.EmbedsPicture):
		if item.Picture, err = m.EmbeddedPicture(); err != nil {
			return fmt.Errorf("%s: %w", c.Mask, err)
		}
	case f.Has(format.NeedsPicture):
		return console.Usagef("--format %s needs the mask's picture: give its path with --image", f)
	case f.Has(format.NamesPicture):
		item.PicturePath = cmp.Or(named, c.Image, c.Mask)
	}
	return err
}

func exists(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// loadMask reads a mask for a command that has --image, and prints its warnings.
func loadMask(e *console.Env, path string, o format.ReadOptions) (*annotation.Item, error) {
	if err := console.CheckMinScore(o.MinScore); err != nil {
		return nil, err
	}
	m, err := format.Load(path, o)
	if err != nil {
		return nil, withHint(err)
	}
	e.Warn(m.Warnings...)
	return m, nil
}
