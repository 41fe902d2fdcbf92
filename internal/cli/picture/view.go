package picture

import (
	"cmp"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// viewFlags choose what is shown of one picture, which may be a page of a stack.
type viewFlags struct {
	Pages pageFlags         `embed:""`
	Shown console.ViewFlags `embed:""`
}

type pageFlags struct {
	Page  *int               `placeholder:"N" help:"The page of a TIFF stack, from 1."`
	Place console.PlaceFlags `embed:""`
}

func (f *pageFlags) view() (v imagefile.View, err error) {
	if v.Place, err = f.Place.Place(); f.Page != nil {
		if v.Page = *f.Page; v.Page < 1 {
			return v, console.Usagef("--page counts from 1")
		} else if v.Place != (imagefile.Place{}) {
			return v, console.Usagef("--page does not go with --series, --time or --depth")
		}
	}
	return v, err
}

func (f *viewFlags) view() (imagefile.View, error) {
	v, errPages := f.Pages.view()
	shown, err := f.Shown.View()
	v.Channels, v.Ranges = shown.Channels, shown.Ranges
	return v, cmp.Or(errPages, err)
}

// showPicture gives an item its picture as the flags say, and prints the warnings.
func (f *viewFlags) showPicture(e *console.Env, item *annotation.Item) error {
	v, err := f.view()
	if err != nil {
		return err
	}
	shown, err := imagefile.Show(item.PicturePath, v)
	if err != nil {
		return err
	}
	e.Warn(shown.Warnings...)
	item.Picture, item.Scale = shown.Pixels, shown.Scale.Or(item.Scale)
	return nil
}
