package picture

import (
	"image"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// viewFlags choose what is shown of a picture that holds more than a screen can show.
type viewFlags struct {
	Page     *int     `placeholder:"N" help:"The page of a TIFF stack, from 1."`
	Channels []int    `placeholder:"N" help:"The channels to use, from 1: one as grey, or two or three as red, green and blue."`
	Range    []string `placeholder:"BLACK:WHITE" help:"The samples that become black and white, for all channels or for each (default: from the picture)."`
}

func (f *viewFlags) view() (imagefile.View, error) {
	v := imagefile.View{Channels: f.Channels}
	if f.Page != nil {
		if v.Page = *f.Page; v.Page < 1 {
			return v, console.Usagef("--page counts from 1")
		}
	}
	if len(f.Channels) > 3 || len(f.Channels) > 0 && slices.Min(f.Channels) < 1 {
		return v, console.Usagef("--channels takes up to three numbers, from 1")
	}
	for _, text := range f.Range {
		low, high, _ := strings.Cut(text, ":")
		black, errBlack := strconv.ParseFloat(strings.TrimSpace(low), 64)
		white, errWhite := strconv.ParseFloat(strings.TrimSpace(high), 64)
		if span := math.Abs(white - black); errBlack != nil || errWhite != nil || !(span > 0 && span <= math.MaxFloat64) {
			return v, console.Usagef("--range takes two different numbers, such as 100:4000, not %q", text)
		}
		v.Ranges = append(v.Ranges, imagefile.Range{Black: black, White: white})
	}
	return v, nil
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
