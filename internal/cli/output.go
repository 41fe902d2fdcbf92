package cli

import (
	"cmp"

	"github.com/alecthomas/kong"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format"
)

// outputFlags are the flags of the commands that write one segmentation.
type outputFlags struct {
	Out     string        `short:"o" required:"" placeholder:"FILE" help:"Where to write."`
	Format  format.Format `placeholder:"FORMAT" help:"One of ${formats}. The default follows the ending of --out, and for .png is ${default_format}."`
	Crop    bool          `help:"Crop a cutout to the object."`
	Outline bool          `help:"Draw only the outlines in an overlay."`
	Opacity *float64      `placeholder:"A" help:"Opacity of an overlay's colours, 0 to 1."`
}

// FormatVars returns what the help says of formats, from their table.
func FormatVars() kong.Vars {
	return kong.Vars{
		"formats":          format.All().Names(""),
		"default_format":   string(format.Default),
		"annotation_files": format.AnnotationFiles().Join(format.Format.Kind, "or"),
		"gathering":        format.Having(format.Gathers).Names("or"),
		"gathering_titles": format.Having(format.Gathers).Titles("or"),
		"naming_picture":   format.Having(format.NamesPicture | format.EmbedsPicture).Names("and"),
		"needing_picture":  format.Having(format.NeedsPicture).Names("and"),
		"staged":           format.Having(format.Staged).Names("or"),
	}
}

// options settles the format, and checks the other flags against it.
func (f *outputFlags) options() (format.Options, error) {
	f.Format = cmp.Or(f.Format, format.ForPath(f.Out))
	o := format.Options{Crop: f.Crop, Style: overlay.DefaultStyle()}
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
	case f.Crop && !f.Format.Has(format.Crops):
		return o, usagef("--crop needs --format %s", format.Having(format.Crops).Names("or"))
	case (f.Outline || f.Opacity != nil) && !f.Format.Has(format.Styled):
		return o, usagef("--outline and --opacity need --format %s", format.Having(format.Styled).Names("or"))
	case !(o.Style.Opacity >= 0 && o.Style.Opacity <= 1):
		return o, usagef("--opacity must be from 0 to 1")
	}
	return o, nil
}

func (f *outputFlags) write(e *env, item annotation.Item, o format.Options) error {
	warnings, err := format.Write(e.ctx, f.Out, f.Format, item, o)
	if err == nil {
		e.warn(warnings...)
	}
	return err
}
