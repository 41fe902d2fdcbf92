package ui

import (
	"fmt"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/work/document"
)

const (
	labelRowHeight = 38
	labelRowsShown = 7.5 // the half row shows that the list scrolls
)

// The labelList has a row for each label.
type labelList struct {
	w       *window
	rows    *fyne.Container
	scroll  *container.Scroll
	reveal  bool // scroll to the chosen label at the next refresh
	content fyne.CanvasObject
}

func newLabelList(w *window) *labelList {
	l := &labelList{w: w, rows: column(0)}
	l.scroll = container.NewVScroll(inset(0, 4, l.rows))
	header := between(inset(0, sideMargin, newHeading("Labels")), newText(""), inset(0, 4, w.chip(w.commands.addLabel, "Add", theme.ContentAddIcon())))
	l.content = column(0, inset(2, 0, header), l.scroll)
	return l
}

// refresh reports whether the number of rows has changed.
func (l *labelList) refresh() bool {
	w := l.w
	labels := w.doc.Current().Labels
	resized := len(labels) != len(l.rows.Objects)
	if resized {
		l.rows.Objects = l.rows.Objects[:min(len(labels), len(l.rows.Objects))]
		for i := len(l.rows.Objects); i < len(labels); i++ {
			l.rows.Objects = append(l.rows.Objects, newLabelRow(w, i))
		}
		l.scroll.SetMinSize(fyne.NewSize(0, labelRowHeight*min(float32(len(labels)), labelRowsShown)))
		l.scroll.Refresh()
	}
	for i, o := range l.rows.Objects {
		o.(*labelRow).show(labels[i], labels[i].ID == w.brush.label, w.area(labels[i].ID))
	}
	if l.reveal {
		l.reveal = false
		top := float32(document.IndexOf(labels, w.brush.label)) * labelRowHeight
		y := min(max(l.scroll.Offset.Y, top+labelRowHeight-l.scroll.MinSize().Height), top)
		l.scroll.ScrollToOffset(fyne.NewPos(0, y))
	}
	return resized
}

// area describes how much of the picture a label has.
func (w *window) area(id uint8) string {
	if w.result() == nil || w.outcome.Areas[id] == 0 {
		return "no pixels"
	}
	pixels, size := w.outcome.Areas[id], w.doc.Current().Size
	return english.Sprintf("%d px · %.1f%%", pixels, 100*float64(pixels)/float64(size.X*size.Y))
}

// A labelRow shows a label's key, colour, name and area. A click picks it.
type labelRow struct {
	widget.BaseWidget
	w          *window
	label      label.Label
	chosen     bool
	key        *text
	swatch     *swatch
	name, area *text
	edit, eye  *chip
}

var (
	_ fyne.Tappable          = (*labelRow)(nil)
	_ fyne.SecondaryTappable = (*labelRow)(nil)
)

func newLabelRow(w *window, index int) *labelRow {
	r := &labelRow{w: w, key: newCaption("").aligned(fyne.TextAlignCenter), name: newText("").shrinking(), area: newCaption("").shrinking()}
	if index < 10 {
		r.key.value = fmt.Sprint(index)
	}
	r.swatch = newSwatch(color.NRGBA{}, func(color.NRGBA) { r.Tapped(nil) })
	r.edit = w.unsyncedChip(newCommand("Rename, recolour or delete", func() { w.askLabel(r.label.ID) }), "", theme.DocumentCreateIcon())
	r.eye = w.unsyncedChip(newCommand("Hide or show", func() { w.toggleHidden(r.label.ID) }), "", theme.VisibilityIcon())
	r.ExtendBaseWidget(r)
	return r
}

func (r *labelRow) Tapped(*fyne.PointEvent) {
	r.w.do(newCommand("", func() { r.w.pickLabel(r.label.ID) }))
}

func (r *labelRow) TappedSecondary(*fyne.PointEvent) { r.edit.OnTapped() }

func (r *labelRow) show(l label.Label, chosen bool, area string) {
	r.area.set(area)
	if l == r.label && chosen == r.chosen {
		return
	}
	r.label, r.chosen = l, chosen
	r.swatch.setColor(l.Color)
	if l.Hidden {
		r.name.setColored(l.Name, theme.ColorNameDisabled)
		r.eye.setIcon(theme.VisibilityOffIcon())
	} else {
		r.name.setColored(l.Name, theme.ColorNameForeground)
		r.eye.setIcon(theme.VisibilityIcon())
	}
	r.Refresh()
}

func (r *labelRow) CreateRenderer() fyne.WidgetRenderer {
	surface := &canvas.Rectangle{CornerRadius: 6}
	objects := []fyne.CanvasObject{surface, r.key, r.swatch, r.name, r.area, r.edit, r.eye}
	return newRenderer(r, objects, func() fyne.Size { return fyne.NewSize(0, labelRowHeight) }, func(size fyne.Size) {
		if surface.FillColor = color.Transparent; r.chosen {
			surface.FillColor = theme.Color(theme.ColorNameSelection)
		}
		const textX, swatchSize = 48, 20
		buttonsX, buttonsY := size.Width-2*chipHeight-2, (size.Height-chipHeight)/2
		surface.Resize(size)
		place(r.key, 2, 0, 16, size.Height)
		place(r.swatch, 20, (size.Height-swatchSize)/2, swatchSize, swatchSize)
		place(r.name, textX, 2, buttonsX-textX, 19)
		place(r.area, textX, 20, buttonsX-textX, 15)
		place(r.edit, buttonsX, buttonsY, chipHeight, chipHeight)
		place(r.eye, buttonsX+chipHeight, buttonsY, chipHeight, chipHeight)
	})
}
