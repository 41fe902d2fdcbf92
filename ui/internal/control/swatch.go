package control

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"
)

// A Swatch is a patch of colour.
type Swatch struct {
	widget.BaseWidget
	color    color.NRGBA
	OnTapped func(color.NRGBA) // may be nil
}

var _ fyne.Tappable = (*Swatch)(nil)

func NewSwatch(c color.NRGBA, onTapped func(color.NRGBA)) *Swatch {
	s := &Swatch{color: c, OnTapped: onTapped}
	s.ExtendBaseWidget(s)
	return s
}

func (s *Swatch) SetColor(c color.NRGBA) {
	if c != s.color {
		s.color = c
		s.Refresh()
	}
}

func (s *Swatch) Tapped(*fyne.PointEvent) {
	if s.OnTapped != nil {
		s.OnTapped(s.color)
	}
}

func (s *Swatch) CreateRenderer() fyne.WidgetRenderer {
	patch := &canvas.Rectangle{CornerRadius: 4, StrokeWidth: 1, StrokeColor: color.NRGBA{128, 128, 128, 110}}
	none := &canvas.Line{StrokeWidth: 1.5, StrokeColor: color.NRGBA{128, 128, 128, 255}}
	return NewRenderer(s, []fyne.CanvasObject{patch, none}, func() fyne.Size { return fyne.NewSquareSize(24) }, func(size fyne.Size) {
		patch.FillColor, none.Hidden = s.color, s.color.A != 0
		none.Position1, none.Position2 = fyne.NewPos(3, size.Height-3), fyne.NewPos(size.Width-3, 3)
		patch.Resize(size)
	})
}
