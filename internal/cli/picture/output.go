package picture

import (
	"cmp"
	"image/color"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/draw/matte"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format"
)

// outputFlags are the flags of the commands that write one segmentation.
type outputFlags struct {
	Out        string        `short:"o" required:"" placeholder:"FILE" help:"Where to write, or - for standard output."`
	Format     format.Format `predictor:"format" placeholder:"FORMAT" help:"One of ${formats}. The default follows the ending of --out, and for .png is ${default_format}."`
	Crop       bool          `help:"Crop a cutout to the object."`
	Background *background   `placeholder:"COLOUR" help:"Put a cutout on white, black or a colour such as f0e8d0. It can then be a JPEG."`
	Feather    int           `placeholder:"PIXELS" help:"Blur a cutout's edge by this radius, up to 50."`
	ShiftEdge  int           `placeholder:"PIXELS" help:"Move a cutout's edge outwards, or inwards if negative, by up to 50."`
	Outline    bool          `help:"Draw only the outlines in an overlay."`
	Opacity    *float64      `placeholder:"A" help:"Opacity of an overlay's colours, 0 to 1."`
}

// options decides the format, and checks the other flags against it.
func (f *outputFlags) options() (format.Options, error) {
	usual, err := format.ForPath(f.Out)
	if f.Format = cmp.Or(f.Format, usual); f.Format == "" {
		return format.Options{}, console.Usagef("%w; or say which it is with --format", err)
	}
	o := format.Options{Crop: f.Crop, Background: (*color.NRGBA)(f.Background), Style: overlay.DefaultStyle()}
	if o.Edge = (matte.Edge{Shift: f.ShiftEdge, Feather: f.Feather}); f.Outline {
		o.Style.View = overlay.Outline
	}
	if f.Opacity != nil {
		o.Style.Opacity = *f.Opacity
	}
	switch err := f.Format.CheckPath(f.Out); {
	case err != nil:
		return o, console.UsageError{Err: err}
	case f.Out == "":
		return o, console.Usagef("--out needs a file name")
	case f.Crop && !f.Format.Has(format.Crops):
		return o, console.Usagef("--crop needs --format %s", format.Having(format.Crops).Names("or"))
	case (f.Outline || f.Opacity != nil) && !f.Format.Has(format.Styled):
		return o, console.Usagef("--outline and --opacity need --format %s", format.Having(format.Styled).Names("or"))
	case !(o.Style.Opacity >= 0 && o.Style.Opacity <= 1):
		return o, console.Usagef("--opacity must be from 0 to 1")
	}
	return o, checkCutout(f.Format, f.Out, o)
}

func (f *outputFlags) write(e *console.Env, item annotation.Item, o format.Options) error {
	warnings, err := format.Write(e.Ctx, f.Out, f.Format, item, o)
	if err == nil {
		e.Warn(warnings...)
	}
	return err
}
