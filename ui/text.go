package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// text is one line in a theme colour, without the padding of a widget.Label.
type text struct {
	widget.BaseWidget
	value   string
	color   fyne.ThemeColorName
	size    fyne.ThemeSizeName
	style   fyne.TextStyle
	align   fyne.TextAlign
	elastic bool // asks for no width, and ends in an ellipsis where it has too little
}

func newText(value string) *text {
	t := &text{value: value, color: theme.ColorNameForeground, size: theme.SizeNameText}
	t.ExtendBaseWidget(t)
	return t
}

func newCaption(value string) *text {
	t := newText(value)
	t.color, t.size = theme.ColorNamePlaceHolder, theme.SizeNameCaptionText
	return t
}

func newHeading(value string) *text {
	t := newText(value)
	t.style.Bold = true
	return t
}

func (t *text) shrinking() *text {
	t.elastic = true
	return t
}

func (t *text) aligned(align fyne.TextAlign) *text {
	t.align = align
	return t
}

func (t *text) set(value string) { t.setColored(value, t.color) }

func (t *text) setColored(value string, color fyne.ThemeColorName) {
	if value != t.value || color != t.color {
		t.value, t.color = value, color
		t.Refresh()
	}
}

func (t *text) measure(s string) fyne.Size { return fyne.MeasureText(s, theme.Size(t.size), t.style) }

// fitted returns as much of the value as the width holds.
func (t *text) fitted(width float32) string {
	if !t.elastic || t.measure(t.value).Width <= width {
		return t.value
	}
	runes := []rune(t.value)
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

func (t *text) CreateRenderer() fyne.WidgetRenderer {
	line := canvas.NewText("", nil)
	return newRenderer(t, []fyne.CanvasObject{line}, func() fyne.Size {
		if t.elastic {
			return fyne.NewSize(0, t.measure("M").Height)
		}
		return t.measure(t.value)
	}, func(size fyne.Size) {
		line.Text, line.Color, line.TextSize = t.fitted(size.Width), theme.Color(t.color), theme.Size(t.size)
		line.TextStyle, line.Alignment = t.style, t.align
		line.Resize(size)
	})
}

// newParagraph returns text that wraps.
func newParagraph(value string) *widget.Label {
	l := widget.NewLabel(value)
	l.Wrapping = fyne.TextWrapWord
	return l
}
