package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"

	"github.com/kerf-cut/kerf/internal/export"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/maskfile"
)

type convertCommand struct {
	Mask string `arg:"" help:"A mask picture, labelme JSON or COCO JSON."`

	Output  outputFlags `embed:""`
	Image   string      `placeholder:"FILE" help:"The mask's picture. It picks the image in a COCO file, is named in coco and labelme, and is needed for cutout and overlay."`
	GrabCut bool        `name:"grabcut" help:"Read the mask as OpenCV's four GrabCut values."`
}

func (*convertCommand) Help() string {
	return `Examples:

  kerf-cli convert shapes.json -o mask.png
  kerf-cli convert instances.json --image cat.jpg -o mask.png
  kerf-cli convert mask.png --image cat.jpg --format labelme -o cat.json
  kerf-cli convert mask.png --image cat.jpg --format cutout --crop -o cat.png`
}

func (c *convertCommand) Run(e *env) error {
	options, err := c.Output.options()
	if err = cmp.Or(err, export.Spare(c.Mask, c.Output.Out)); err != nil {
		return err
	}
	m, err := loadMask(e, c.Mask, maskfile.Options{GrabCut: c.GrabCut, Picture: c.Image})
	if err != nil {
		return err
	}
	item := export.Item{Mask: m.Pixels, Labels: m.Labels}
	if err := c.addPicture(&item, m); err != nil {
		return err
	}
	if item.Picture != nil {
		if err := maskfile.CheckSize("mask", m.Pixels.Rect.Size(), item.Picture.Rect.Size()); err != nil {
			return fmt.Errorf("%s: %w", c.Mask, err)
		}
	}
	return c.Output.write(e, item, options)
}

// addPicture gives the item the picture of --image, or else the one that the mask
// file names or holds, as far as the format has a use for it.
func (c *convertCommand) addPicture(item *export.Item, m *maskfile.Mask) (err error) {
	format := c.Output.Format
	named := m.Picture
	if !imagefile.HasPictureName(named) {
		named = ""
	}
	switch {
	// Where an annotation file has a picture of its own, --image may be a mere name.
	case c.Image != "" && (exists(c.Image) || m.Picture == ""):
		item.PicturePath = c.Image
		item.Picture, err = imagefile.Load(c.Image)
	case exists(named):
		if item.PicturePath = named; format.NeedsPicture() {
			item.Picture, err = imagefile.Load(named)
		}
	case m.PictureData != nil && (format.NeedsPicture() || format == export.Labelme):
		f, err := imagefile.Parse(m.PictureData)
		if err != nil {
			return fmt.Errorf("%s: imageData: %w", c.Mask, err)
		}
		item.Picture = f.Picture()
	case format.NeedsPicture():
		return usagef("--format %s needs the mask's picture: give its path with --image", format)
	case format == export.COCO:
		item.PicturePath = cmp.Or(named, c.Image, c.Mask)
	}
	return err
}

func exists(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// loadMask reads a mask for a command that has --image, and prints its warnings.
func loadMask(e *env, path string, o maskfile.Options) (*maskfile.Mask, error) {
	m, err := maskfile.Load(path, o)
	if errors.Is(err, maskfile.ErrWhichPicture) {
		return nil, fmt.Errorf("%w; choose one with --image", err)
	} else if err != nil {
		return nil, err
	}
	e.warn(m.Warnings...)
	return m, nil
}
