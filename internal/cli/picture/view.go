package picture

import (
	"image"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// viewFlags choose what is shown of one picture, which may be a page of a stack.
type viewFlags struct {
	Page  *int              `placeholder:"N" help:"The page of a TIFF stack, from 1."`
	Shown console.ViewFlags `embed:""`
}

func (f *viewFlags) view() (imagefile.View, error) {
	v, err := f.Shown.View()
	if f.Page != nil {
		if v.Page = *f.Page; v.Page < 1 {
			return v, console.Usagef("--page counts from 1")
		}
	}
	return v, err
}

// showPicture reads a picture as the flags say, and prints its warnings.
func (f *viewFlags) showPicture(e *console.Env, path string) (*image.NRGBA, error) {
	v, err := f.view()
	if err != nil {
		return nil, err
	}
	shown, err := imagefile.Show(path, v)
	if err != nil {
		return nil, err
	}
	e.Warn(shown.Warnings...)
	return shown.Pixels, nil
}
