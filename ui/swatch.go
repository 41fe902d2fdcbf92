package ui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"
)

// A swatch is a patch of colour.
type swatch struct {
	widget.BaseWidget
	color    color.NRGBA
	OnTapped func(color.NRGBA) // may be nil
}

var _ fyne.Tappable = (*swatch)(nil)

func newSwatch(c color.NRGBA, onTapped func(color.NRGBA)) *swatch {
	s := &swatch{color: c, OnTapped: onTapped}
	s.ExtendBaseWidget(s)
	return s
}

func (s *swatch) setColor(c color.NRGBA) {
	if c != s.color {
		s.color = c
		s.Refresh()
	}
}

func (s *swatch) Tapped(*fyne.PointEvent) {
	if s.OnTapped != nil {
		s.OnTapped(s.color)
	}
}

func (s *swatch) CreateRenderer() fyne.WidgetRenderer {
	patch := &canvas.Rectangle{CornerRadius: 4, StrokeWidth: 1, StrokeColor: color.NRGBA{128, 128, 128, 110}}
	return newRenderer(s, []fyne.CanvasObject{patch}, func() fyne.Size { return fyne.NewSquareSize(24) }, func(size fyne.Size) {
		patch.FillColor = s.color
		patch.Resize(size)
	})
}
