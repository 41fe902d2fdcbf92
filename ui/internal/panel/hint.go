package panel

import (
	"fmt"
	"math"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/ui/internal/control"
)

// The HintBar says what to do next, and holds what the tool in hand needs.
type HintBar struct {
	OnDiameter func(float64)

	Text    *control.Text
	Size    *control.Slider
	Content *fyne.Container

	reading    *control.Text
	size, snap fyne.CanvasObject
}

// NewHintBar offers brushes from the thinnest diameter to the thickest.
func NewHintBar(buttons *control.Dispatcher, snap *control.Command, thinnest, thickest float64) *HintBar {
	h := &HintBar{Text: control.NewText("").Shrinking(), reading: control.NewCaption("").Shrinking()}
	h.Size = control.NewSlider(math.Log2(thinnest), math.Log2(thickest), 0.05)
	h.Size.OnChanged = func(v float64) { h.OnDiameter(math.Exp2(v)) }
	h.size = control.Row(0, control.NewCaption("Size"), control.AtLeast(120, control.Inset(-4, 0, h.Size)), control.AtLeast(42, h.reading))
	h.snap = control.Inset(-1, 0, buttons.Chip(snap, "Snap edges", nil))
	h.Content = control.AtLeastSize(fyne.NewSize(0, control.ChipHeight), control.Between(nil, control.Inset(0, 10, h.Text), control.Row(6, h.snap, h.size)))
	return h
}

// Display shows the brush's diameter unless it is 0, and the button that snaps a loaded mask.
func (h *HintBar) Display(diameter float64, canSnap bool) {
	if diameter > 0 && math.Round(math.Exp2(h.Size.Value)) != diameter {
		h.Size.Display(math.Log2(diameter))
	}
	h.reading.Set(fmt.Sprintf("%.0f px", diameter))
	if sized, snaps := control.SetVisible(h.size, diameter > 0), control.SetVisible(h.snap, canSnap); sized || snaps {
		h.Content.Refresh()
	}
}
