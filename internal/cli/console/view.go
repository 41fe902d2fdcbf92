package console

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// PlaceFlags choose among the pages of a microscope's TIFF.
type PlaceFlags struct {
	Series *int `placeholder:"N" help:"The series of a TIFF, such as one well, from 1."`
	Time   *int `placeholder:"N" help:"Its time point, from 1."`
	Depth  *int `placeholder:"N" help:"Its depth, from 1."`
}

// Place checks the flags.
func (f *PlaceFlags) Place() (_ imagefile.Place, err error) {
	number := func(flag *int) int {
		if flag == nil {
			return 0
		} else if *flag < 1 {
			err = Usagef("--series, --time and --depth count from 1")
		}
		return *flag
	}
	at := imagefile.Place{Series: number(f.Series), Time: number(f.Time), Depth: number(f.Depth)}
	return at, err
}

// ViewFlags choose what is shown of a picture that holds more than a screen can show.
type ViewFlags struct {
	Channels []int    `placeholder:"N" help:"The channels to use, from 1: one as grey, or two or three as red, green and blue."`
	Range    []string `placeholder:"BLACK:WHITE" help:"The samples that become black and white, for all channels or for each (default: from the picture)."`
}

// View checks the flags.
func (f *ViewFlags) View() (imagefile.View, error) {
	v := imagefile.View{Channels: f.Channels}
	if len(f.Channels) > 3 || len(f.Channels) > 0 && slices.Min(f.Channels) < 1 {
		return v, Usagef("--channels takes up to three numbers, from 1")
	}
	for _, text := range f.Range {
		low, high, _ := strings.Cut(text, ":")
		black, errBlack := strconv.ParseFloat(strings.TrimSpace(low), 64)
		white, errWhite := strconv.ParseFloat(strings.TrimSpace(high), 64)
		if span := math.Abs(white - black); errBlack != nil || errWhite != nil || !(span > 0 && span <= math.MaxFloat64) {
			return v, Usagef("--range takes two different numbers, such as 100:4000, not %q", text)
		}
		v.Ranges = append(v.Ranges, imagefile.Range{Black: black, White: white})
	}
	return v, nil
}
