package dialog

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// AskView lets the user choose a picture's channels, display range and place in a layout, which may be nil, and withPage its page.
// used are the ranges that it is shown with now.
func (s *Stack) AskView(view imagefile.View, used []imagefile.Range, layout imagefile.Layout, withPage bool, apply func(imagefile.View)) {
	ranges := func(list []imagefile.Range) (text string) {
		for _, r := range list {
			text += fmt.Sprintf("%g:%g ", r.Black, r.White)
		}
		return strings.TrimSpace(text)
	}
	channels, span, page := s.newEntry(strings.Trim(fmt.Sprint(view.Channels), "[]")), s.newEntry(ranges(view.Ranges)), s.newEntry("")
	channels.PlaceHolder, span.PlaceHolder, page.PlaceHolder = "One as grey, or red, green and blue, as in 4 3 2", "Black:white, as in 100:4000", "1"
	if used != nil {
		span.PlaceHolder = "Black:white; now " + ranges(used)
	}
	if view.Page > 0 {
		page.Text = strconv.Itoa(view.Page)
	}
	form := control.Column(8, field("Channels", channels), field("Range", span))
	axes := map[*int]*Entry{}
	if layout != nil && !layout.IsLine() {
		counts := []int{len(layout), 1, 1}
		for _, series := range layout {
			counts[1], counts[2] = max(counts[1], series.Times), max(counts[2], series.Depths)
		}
		for i, axis := range []*int{&view.Series, &view.Time, &view.Depth} {
			if counts[i] > 1 {
				axes[axis] = s.newEntry(strings.TrimPrefix(strconv.Itoa(*axis), "0"))
				axes[axis].PlaceHolder = fmt.Sprint("1 to ", counts[i])
				form.Add(field([]string{"Series", "Time", "Depth"}[i], axes[axis]))
			}
		}
	} else if withPage {
		form.Add(field("Page", page))
	}
	advice := "An empty line leaves the choice to Kerf. Objects are cut from what is shown."
	if len(axes) > 0 && !withPage {
		advice += " The frames run through the depths of one time point, or through the time points of one depth."
	}
	form.Add(control.NewParagraph(advice))
	s.showPrompt("Channels, range and slices", form, promptWidth, words.CancelChoice, words.Choice{Name: "Show", Role: words.RoleConfirm,
		Check: func() (err error) {
			chosen, err := parseView(channels.Text, span.Text, page.Text)
			view.Channels, view.Ranges, view.Page = chosen.Channels, chosen.Ranges, chosen.Page
			for axis, entry := range axes {
				text := strings.TrimSpace(entry.Text)
				if *axis, _ = strconv.Atoi(text); *axis > 0 {
					view.Page = 0
				} else if text != "" {
					return errors.New("series, time points and depths count from 1")
				}
			}
			if len(axes) > 0 && err == nil {
				_, _, err = layout.Choose(view.Place)
			}
			return err
		},
		Run: func() { apply(view) },
	})
	channels.focus()
}

func parseView(channels, ranges, page string) (v imagefile.View, err error) {
	list := func(text string) []string { return strings.Fields(strings.ReplaceAll(text, ",", " ")) }
	for _, word := range list(channels) {
		n, err := strconv.Atoi(word)
		if v.Channels = append(v.Channels, n); err != nil || n < 1 || len(v.Channels) > 3 {
			return v, errors.New("the channels are up to three numbers, from 1")
		}
	}
	for _, word := range list(ranges) {
		low, high, _ := strings.Cut(word, ":")
		black, errBlack := strconv.ParseFloat(low, 64)
		white, errWhite := strconv.ParseFloat(high, 64)
		if span := math.Abs(white - black); errBlack != nil || errWhite != nil || !(span > 0) || math.IsInf(span, 0) {
			return v, fmt.Errorf("a range is two different numbers, as in 100:4000, and not “%s”", word)
		}
		v.Ranges = append(v.Ranges, imagefile.Range{Black: black, White: white})
	}
	if page = strings.TrimSpace(page); page != "" {
		if v.Page, err = strconv.Atoi(page); err != nil || v.Page < 1 {
			return v, errors.New("pages count from 1")
		}
	}
	return v, nil
}
