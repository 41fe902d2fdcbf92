package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// slider is a widget.Slider that leaves the keyboard with the picture when it
// is clicked, and that can be set without reporting a change.
type slider struct {
	widget.Slider
}

func newSlider(low, high, step float64) *slider {
	s := &slider{widget.Slider{Min: low, Max: high, Step: step, Value: low}}
	s.ExtendBaseWidget(s)
	return s
}

func (s *slider) Tapped(e *fyne.PointEvent) {
	s.Slider.Tapped(e)
	unfocus(s)
}

func (s *slider) show(value float64) {
	if value = min(max(value, s.Min), s.Max); value != s.Value {
		s.Value = value
		s.Refresh()
	}
}

// unfocus hands the keyboard back, since bare keys reach the window only while
// no widget has the focus.
func unfocus(o fyne.CanvasObject) {
	if c := fyne.CurrentApp().Driver().CanvasForObject(o); c != nil {
		c.Unfocus()
	}
}

// A dial is a slider under its name and its value in words.
type dial struct {
	*slider
	reading *text
	content fyne.CanvasObject
}

func newDial(name string, low, high, step float64) *dial {
	d := &dial{slider: newSlider(low, high, step), reading: newCaption("").shrinking().aligned(fyne.TextAlignTrailing)}
	d.content = column(-6, inset(0, sideMargin, between(newText(name), d.reading, nil)), d.slider)
	return d
}

func (d *dial) show(value float64, reading string) {
	d.slider.show(value)
	d.reading.set(reading)
}
