package ui

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
)

const (
	probeWidth     = 170
	probeGap       = 8
	probeRows      = 8 // at most; the likeliest labels are shown
	probeRowHeight = 26
)

// The probe floats over the picture. It has the legend of a colour scale, and
// p(j|i) of the pixel under the pointer.
type probe struct {
	legend, readout       fyne.CanvasObject
	scaleTitle, low, high *text
	pixelTitle            *text
	rows                  [probeRows]probeRow
	content               *fyne.Container
}

type probeRow struct {
	name, value *text
	bar         *canvas.Rectangle
	content     fyne.CanvasObject
}

func newProbe() *probe {
	p := &probe{scaleTitle: newText("").shrinking(), pixelTitle: newCaption("").shrinking()}
	p.low, p.high = newCaption("").shrinking(), newCaption("").shrinking().aligned(fyne.TextAlignTrailing)
	ramp := canvas.NewRasterWithPixels(func(x, _, width, _ int) color.Color {
		return overlay.Ramp(float32(x) / float32(max(width-1, 1)))
	})
	ramp.SetMinSize(fyne.NewSize(probeWidth, 10))
	p.legend = newCard(inset(6, 10, column(3, p.scaleTitle, ramp, container.NewStack(p.low, p.high))))

	rows := column(3, p.pixelTitle)
	for i := range p.rows {
		r := probeRow{name: newText("").shrinking(), value: newText("0.000"), bar: &canvas.Rectangle{CornerRadius: 2}}
		r.content = column(0, between(nil, r.name, r.value), atLeastSize(fyne.NewSize(probeWidth, 4), container.NewWithoutLayout(r.bar)))
		rows.Add(r.content)
		p.rows[i] = r
	}
	p.readout = newCard(inset(8, 10, rows))
	p.content = container.NewWithoutLayout(p.readout, p.legend)
	return p
}

// show puts the legend in the easel's bottom left corner, and the readout in
// the bottom right one unless the pointer is there.
func (p *probe) show(e *easel) {
	room := e.Size().SubtractWidthHeight(probeGap, probeGap)
	setVisible(p.legend, p.describeScale(e.scene))
	size := p.legend.MinSize()
	place(p.legend, probeGap, room.Height-size.Height, size.Width, size.Height)

	pixel, pointing := e.pointedPixel()
	setVisible(p.readout, pointing && isStageView(e.scene.Style.View) && e.scene.Stage != nil)
	if !p.readout.Visible() {
		return
	}
	p.read(e.scene, pixel, min(probeRows, int(room.Height/probeRowHeight)-2))
	size = p.readout.MinSize()
	x, y := room.Width-size.Width, room.Height-size.Height
	if e.pointer.X > x-2*probeGap && e.pointer.Y > y-2*probeGap {
		x, y = probeGap, probeGap
	}
	place(p.readout, x, y, size.Width, size.Height)
}

// describeScale reports whether the scene has a colour scale.
func (p *probe) describeScale(scene overlay.Scene) bool {
	var title, low, high string
	switch scene.Style.View {
	case overlay.Heat:
		title, low, high = "p("+scene.Labels.Get(scene.Style.HeatLabel).Name+")", "0", "1"
	case overlay.Entropy:
		title, low, high = "Entropy", "0: decided", "log k: tied"
	case overlay.Unsure:
		title, low, high = "Hardened", "early", "last"
	}
	p.scaleTitle.set(title)
	p.low.set(low)
	p.high.set(high)
	return title != "" && scene.Stage != nil
}

func (p *probe) read(scene overlay.Scene, pixel image.Point, rows int) {
	shares := scene.Stage.At(pixel.X, pixel.Y)
	columns := make([]int, len(shares))
	for i := range columns {
		columns[i] = i
	}
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(shares[b], shares[a]) })
	columns = columns[:min(len(columns), max(rows, 1))]
	slices.Sort(columns) // so that rows don't trade places as the pointer moves

	p.pixelTitle.set(fmt.Sprintf("p(j|i) at %d, %d", pixel.X, pixel.Y))
	for i, r := range p.rows {
		setVisible(r.content, i < len(columns))
		if i < len(columns) {
			l, share := scene.Labels.Get(scene.Stage.Labels[columns[i]]), shares[columns[i]]
			r.name.set(l.Name)
			r.value.set(fmt.Sprintf("%.3f", share))
			r.bar.FillColor = l.Color
			r.bar.Resize(fyne.NewSize(max(share*probeWidth, 2), 4))
			r.bar.Refresh()
		}
	}
}
