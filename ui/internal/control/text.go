package control

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Text is one line in a theme colour, without the padding of a widget.Label.
type Text struct {
	widget.BaseWidget
	Value     string
	ColorName fyne.ThemeColorName
	SizeName  fyne.ThemeSizeName
	Style     fyne.TextStyle
	align     fyne.TextAlign
	elastic   bool // asks for no width, and ends in an ellipsis where it has too little
}

func NewText(value string) *Text {
	t := &Text{Value: value, ColorName: theme.ColorNameForeground, SizeName: theme.SizeNameText}
	t.ExtendBaseWidget(t)
	return t
}

func NewCaption(value string) *Text {
	t := NewText(value)
	t.ColorName, t.SizeName = theme.ColorNamePlaceHolder, theme.SizeNameCaptionText
	return t
}

func NewHeading(value string) *Text {
	t := NewText(value)
	t.Style.Bold = true
	return t
}

func (t *Text) Shrinking() *Text {
	t.elastic = true
	return t
}

func (t *Text) Aligned(align fyne.TextAlign) *Text {
	t.align = align
	return t
}

func (t *Text) Set(value string) { t.SetColored(value, t.ColorName) }

func (t *Text) SetColored(value string, color fyne.ThemeColorName) {
	if value != t.Value || color != t.ColorName {
		t.Value, t.ColorName = value, color
		t.Refresh()
	}
}

func (t *Text) measure(s string) fyne.Size {
	return fyne.MeasureText(s, theme.Size(t.SizeName), t.Style)
}

// fitted returns as much of the value as the width holds.
func (t *Text) fitted(width float32) string {
	if !t.elastic || t.measure(t.Value).Width <= width {
		return t.Value
	}
	runes := []rune(t.Value)
	low, high := 0, len(runes)
	for low < high {
		if mid := (low + high + 1) / 2; t.measure(string(runes[:mid])+"…").Width <= width {
			low = mid
		} else {
			high = mid - 1
		}
	}
	return string(runes[:low]) + "…"
}

func (t *Text) CreateRenderer() fyne.WidgetRenderer {
	line := canvas.NewText("", nil)
	return NewRenderer(t, []fyne.CanvasObject{line}, func() fyne.Size {
		if t.elastic {
			return fyne.NewSize(0, t.measure("M").Height)
		}
		return t.measure(t.Value)
	}, func(size fyne.Size) {
		line.Text, line.Color, line.TextSize = t.fitted(size.Width), theme.Color(t.ColorName), theme.Size(t.SizeName)
		line.TextStyle, line.Alignment = t.Style, t.align
		line.Resize(size)
	})
}

// NewParagraph returns text that wraps.
func NewParagraph(value string) *widget.Label {
	l := widget.NewLabel(value)
	l.Wrapping = fyne.TextWrapWord
	return l
}
