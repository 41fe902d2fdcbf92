package panel

import (
	"fmt"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"github.com/kerf-cut/kerf/internal/draw/matte"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

const adjustWidth = 200

// The Adjustments float over a corner of the picture: how it is shown or, for a cut-out, how its edge is finished.
type Adjustments struct {
	// OnChanged follows any change of the style or the edge.
	OnChanged func()

	Brightness, Contrast, Opacity, Feather, Shift *control.Dial
	Content                                       *fyne.Container

	style        *overlay.Style
	edge         *matte.Edge
	look, cutout fyne.CanvasObject
}

// NewAdjustments changes a style and an edge in place. Other asks for any colour behind the cut-out.
func NewAdjustments(style *overlay.Style, edge *matte.Edge, other fyne.CanvasObject) *Adjustments {
	a := &Adjustments{style: style, edge: edge}
	dial := func(name string, low, high, step float64, set func(float64)) *control.Dial {
		d := control.NewDial(name, low, high, step)
		d.OnChanged = func(v float64) { set(v); a.OnChanged() }
		return d
	}
	a.Brightness = dial("Brightness", -100, 100, 5, func(v float64) { style.Brightness = v / 100 })
	a.Contrast = dial("Contrast", -100, 100, 5, func(v float64) { style.Contrast = v / 100 })
	a.Opacity = dial("Opacity", 0, 100, 5, func(v float64) { style.Opacity = v / 100 })
	a.Feather = dial("Feather", 0, matte.MostEdge/2, 1, func(v float64) { edge.Feather = int(v) })
	a.Shift = dial("Shift edge", -matte.MostEdge/2, matte.MostEdge/2, 1, func(v float64) { edge.Shift = int(v) })
	swatches := container.NewGridWithColumns(6)
	for _, rgba := range []uint32{0, 0xffffffff, 0x808080ff, 0x000000ff, 0x00b140ff, 0x2f6fdeff} {
		swatches.Add(control.NewSwatch(control.RGBA(rgba), func(c color.NRGBA) { style.Backing = c; a.OnChanged() }))
	}
	a.look = control.Column(0, a.Brightness.Content, a.Contrast.Content, a.Opacity.Content)
	a.cutout = control.Column(0, a.Feather.Content, a.Shift.Content, control.Inset(0, control.Margin, control.Column(2, control.Between(control.NewText("Behind"), nil, other), swatches)))
	card := control.NewCard(control.AtLeast(adjustWidth, control.Inset(6, 0, control.Column(0, a.look, a.cutout))))
	a.Content = control.Column(0, control.Inset(6, 6, control.Row(0, layout.NewSpacer(), card)))
	a.Content.Hide()
	return a
}

func (a *Adjustments) Display(shown bool) {
	for dial, share := range map[*control.Dial]float64{a.Brightness: a.style.Brightness, a.Contrast: a.style.Contrast, a.Opacity: a.style.Opacity} {
		dial.Display(100*share, fmt.Sprintf("%.0f%%", 100*share))
	}
	a.Feather.Display(float64(a.edge.Feather), fmt.Sprint(a.edge.Feather, " px"))
	a.Shift.Display(float64(a.edge.Shift), fmt.Sprint(a.edge.Shift, " px"))
	isCutout := a.style.View == overlay.Cutout
	if look, cutout, all := control.SetVisible(a.look, !isCutout), control.SetVisible(a.cutout, isCutout), control.SetVisible(a.Content, shown); look || cutout || all {
		a.Content.Refresh()
	}
}
