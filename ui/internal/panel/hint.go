package panel

import (
	"fmt"
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"github.com/kerf-cut/kerf/ui/internal/control"
)

// mostTolerance is the farthest that simplifying moves an outline, in pixels.
const mostTolerance = 12

var iconAdjust = control.PathIcon("adjust", "M12 3C17 3 21 7 21 12C21 17 17 21 12 21C7 21 3 17 3 12C3 7 7 3 12 3z M12 4.8V19.2C16 19.2 19.2 16 19.2 12C19.2 8 16 4.8 12 4.8z")

// The HintBar names the selected object, says what to do next, and holds what the tool in hand needs.
type HintBar struct {
	OnDiameter func(float64)
	// OnSimplify reports a tolerance while it is dragged, and again when it is let go.
	OnSimplify func(tolerance float64, final bool)

	Text           *control.Text
	Class          *control.Chip
	Size, Simplify *control.Slider
	Content        *fyne.Container

	swatch                         *canvas.Rectangle
	reading, points                *control.Text
	selected, size, simplify, snap fyne.CanvasObject
}

// HintCommands have a button in the bar.
type HintCommands struct{ Class, Snap, Adjust *control.Command }

// A HintState is what the bar shows besides its text. What is zero is hidden.
type HintState struct {
	Selected string
	Color    color.NRGBA
	Diameter float64
	Vertices int
	CanSnap  bool
}

// NewHintBar offers brushes from the thinnest diameter to the thickest.
func NewHintBar(buttons *control.Dispatcher, c HintCommands, thinnest, thickest float64) *HintBar {
	h := &HintBar{Text: control.NewText("").Shrinking(), reading: control.NewCaption("").Shrinking(), points: control.NewCaption("").Shrinking(), swatch: &canvas.Rectangle{CornerRadius: 3}}
	h.swatch.SetMinSize(fyne.NewSquareSize(12))
	h.Class = buttons.Chip(c.Class, " ", theme.MenuDropDownIcon())
	h.selected = control.Row(0, control.AtLeast(10, &canvas.Rectangle{}), container.NewCenter(h.swatch), control.Inset(-1, 0, h.Class))
	h.Size, h.Simplify = control.NewSlider(math.Log2(thinnest), math.Log2(thickest), 0.05), control.NewSlider(0, mostTolerance, 0.25)
	h.Size.OnChanged = func(v float64) { h.OnDiameter(math.Exp2(v)) }
	h.Simplify.OnChanged = func(v float64) { h.OnSimplify(v, false) }
	h.Simplify.OnChangeEnded = func(v float64) {
		h.OnSimplify(v, true)
		h.Simplify.Display(0)
	}
	h.size = control.Row(0, control.NewCaption("Size"), control.AtLeast(120, control.Inset(-4, 0, h.Size)), control.AtLeast(42, h.reading))
	h.simplify = control.Row(0, control.NewCaption("Simplify"), control.AtLeast(120, control.Inset(-4, 0, h.Simplify)), control.AtLeast(66, h.points))
	h.snap = control.Inset(-1, 0, buttons.Chip(c.Snap, "Snap edges", nil))
	right := control.Row(6, h.snap, h.size, h.simplify, control.Inset(-1, 2, buttons.Chip(c.Adjust, "", iconAdjust)))
	h.Content = control.AtLeastSize(fyne.NewSize(0, control.ChipHeight), control.Between(control.Row(0, h.selected), control.Inset(0, 10, h.Text), right))
	return h
}

func (h *HintBar) Display(s HintState) {
	if s.Diameter > 0 && math.Round(math.Exp2(h.Size.Value)) != s.Diameter {
		h.Size.Display(math.Log2(s.Diameter))
	}
	h.reading.Set(fmt.Sprintf("%.0f px", s.Diameter))
	h.points.Set(fmt.Sprint(s.Vertices, " points"))
	changed := s.Selected != "" && (s.Selected != h.Class.Name() || h.swatch.FillColor != s.Color)
	if changed {
		h.swatch.FillColor = s.Color
		h.Class.SetName(s.Selected)
	}
	for part, shown := range map[fyne.CanvasObject]bool{h.selected: s.Selected != "", h.size: s.Diameter > 0, h.simplify: s.Vertices > 0, h.snap: s.CanSnap} {
		changed = control.SetVisible(part, shown) || changed
	}
	if changed {
		h.Content.Refresh()
	}
}
