package panel

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/ui/internal/control"
)

// A Search is a line of text that hands the keyboard back to the picture at Enter, and empties itself too at Escape.
type Search struct{ widget.Entry }

func newSearch(placeholder string) *Search {
	s := new(Search)
	s.PlaceHolder, s.Scroll, s.Wrapping = placeholder, container.ScrollHorizontalOnly, fyne.TextWrap(fyne.TextTruncateClip)
	s.ExtendBaseWidget(s)
	return s
}

func (s *Search) TypedKey(e *fyne.KeyEvent) {
	switch e.Name {
	case fyne.KeyEscape:
		s.SetText("")
		fallthrough
	case fyne.KeyReturn, fyne.KeyEnter:
		control.Unfocus(s)
	default:
		s.Entry.TypedKey(e)
	}
}
