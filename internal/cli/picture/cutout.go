package picture

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"image/color"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/draw/matte"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// background is the value of --background.
type background color.NRGBA

// UnmarshalText reads white, black or six hex digits. The # may be left out, since
// a shell takes it for a comment.
func (b *background) UnmarshalText(text []byte) error {
	name := strings.ToLower(string(text))
	hex := cmp.Or(map[string]string{"white": "ffffff", "black": "000000"}[name], strings.TrimPrefix(name, "#"))
	c, err := label.ParseHex("#" + hex)
	if err != nil {
		return fmt.Errorf("%q is not white, black or a colour such as f0e8d0", text)
	}
	*b = background(c)
	return nil
}

// checkCutout checks the options that only a cut-out has.
func checkCutout(f format.Format, path string, o format.Options) error {
	if f != format.Cutout && o.Background != nil {
		return console.Usagef("--background needs --format %s", format.Cutout)
	} else if f != format.Cutout && o.Edge != (matte.Edge{}) {
		return console.Usagef("--feather and --shift-edge need --format %s", format.Cutout)
	} else if e := o.Edge; e.Feather < 0 || max(e.Feather, e.Shift) > matte.MostEdge || e.Shift < -matte.MostEdge {
		return console.Usagef("--feather is from 0 to %d, and --shift-edge within ±%[1]d", matte.MostEdge)
	} else if err := format.CheckCutoutPath(path, o); f == format.Cutout && err != nil {
		return console.Usagef("cannot write %s: %w (--background)", path, err)
	}
	return nil
}

// runTrimap is convert with --trimap.
func (c *convertCommand) runTrimap(e *console.Env) error {
	c.Output.Format = cmp.Or(c.Output.Format, format.Cutout)
	switch {
	case c.Output.Format != format.Cutout:
		return console.Usagef("--trimap needs --format %s", format.Cutout)
	case c.GrabCut:
		return console.Usagef("--trimap and --grabcut do not go together")
	case c.Image == "":
		return console.Usagef("--trimap needs its photo: give the path with --image")
	}
	options, err := c.Output.options()
	if err = cmp.Or(err, files.Spare(c.Mask, c.Output.Out)); err != nil {
		return err
	}
	f, err := imagefile.Read(c.Mask)
	if err != nil {
		return err
	}
	item := annotation.Item{PicturePath: c.Image}
	if err = c.View.showPicture(e, &item); err != nil {
		return err
	}
	if options.Trimap, err = readTrimap(f); err == nil {
		err = annotation.CheckSize("trimap", options.Trimap.Rect.Size(), item.Picture.Rect.Size())
	}
	if err != nil {
		return fmt.Errorf("%s: %w", c.Mask, err)
	}
	item.Mask = options.Trimap
	return c.Output.write(e, item, options)
}

func readTrimap(f *imagefile.File) (*image.Gray, error) {
	img := f.Picture()
	greys := image.NewGray(img.Rect)
	for i := range greys.Pix {
		p := img.Pix[4*i:][:3]
		least, most := min(p[0], p[1], p[2]), max(p[0], p[1], p[2])
		if most-least > matte.TrimapMargin {
			return nil, errors.New("a trimap is black, grey and white, but this has colours")
		}
		// The channel nearest to the middle, so that all three must be black or white.
		greys.Pix[i] = min(max(matte.Unknown, least), most)
	}
	return matte.Trimap(greys)
}
