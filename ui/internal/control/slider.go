package control

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Margin is the space beside the text of a panel.
const Margin = 10

// Slider is a widget.Slider that leaves the keyboard with the picture when it
// is clicked, and that can be set without reporting a change.
type Slider struct {
	widget.Slider
}

func NewSlider(low, high, step float64) *Slider {
	s := &Slider{widget.Slider{Min: low, Max: high, Step: step, Value: low}}
	s.ExtendBaseWidget(s)
	return s
}

func (s *Slider) Tapped(e *fyne.PointEvent) {
	s.Slider.Tapped(e)
	Unfocus(s)
}

func (s *Slider) Display(value float64) {
	if value = min(max(value, s.Min), s.Max); value != s.Value {
		s.Value = value
		s.Refresh()
	}
}

// Unfocus hands the keyboard back, since bare keys reach the window only while
// no widget has the focus.
func Unfocus(o fyne.CanvasObject) {
	if c := fyne.CurrentApp().Driver().CanvasForObject(o); c != nil {
		c.Unfocus()
	}
}

// A Dial is a slider under its name and its value in words.
type Dial struct {
	*Slider
	Reading *Text
	Content fyne.CanvasObject
}

func NewDial(name string, low, high, step float64) *Dial {
	d := &Dial{Slider: NewSlider(low, high, step), Reading: NewCaption("").Shrinking().Aligned(fyne.TextAlignTrailing)}
	d.Content = Column(-6, Inset(0, Margin, Between(NewText(name), d.Reading, nil)), d.Slider)
	return d
}

func (d *Dial) Display(value float64, reading string) {
	d.Slider.Display(value)
	d.Reading.Set(reading)
}
