package cli

import (
	"cmp"
	"strings"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/export"
)

// outputFlags are the flags of the commands that write one segmentation.
type outputFlags struct {
	Out     string        `short:"o" required:"" placeholder:"FILE" help:"Where to write."`
	Format  export.Format `placeholder:"FORMAT" help:"One of ${formats}. The default follows the ending of --out, and for .png is indexed."`
	Crop    bool          `help:"Crop a cutout to the object."`
	Outline bool          `help:"Draw only the outlines in an overlay."`
	Opacity *float64      `placeholder:"A" help:"Opacity of an overlay's colours, 0 to 1."`
}

func formatNames() string {
	names := make([]string, len(export.Formats))
	for i, f := range export.Formats {
		names[i] = string(f)
	}
	return strings.Join(names, ", ")
}

// options settles the format, and checks the other flags against it.
func (f *outputFlags) options() (export.Options, error) {
	f.Format = cmp.Or(f.Format, export.ForPath(f.Out))
	o := export.Options{Crop: f.Crop, Style: overlay.DefaultStyle()}
	if f.Outline {
		o.Style.View = overlay.Outline
	}
	if f.Opacity != nil {
		o.Style.Opacity = *f.Opacity
	}
	switch err := f.Format.CheckPath(f.Out); {
	case err != nil:
		return o, usageError{err}
	case f.Out == "":
		return o, usagef("--out needs a file name")
	case f.Crop && f.Format != export.Cutout:
		return o, usagef("--crop needs --format cutout")
	case (f.Outline || f.Opacity != nil) && f.Format != export.Overlay:
		return o, usagef("--outline and --opacity need --format overlay")
	case !(o.Style.Opacity >= 0 && o.Style.Opacity <= 1):
		return o, usagef("--opacity must be from 0 to 1")
	}
	return o, nil
}

func (f *outputFlags) write(e *env, item export.Item, o export.Options) error {
	warnings, err := export.Write(e.ctx, f.Out, f.Format, item, o)
	if err == nil {
		e.warn(warnings...)
	}
	return err
}
