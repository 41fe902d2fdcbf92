package panel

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
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

const (
	labelRowHeight = 38
	labelRowsShown = 7.5 // the half row shows that the list scrolls
)

// The LabelList has a row for each label.
type LabelList struct {
	OnPick, OnEdit, OnToggleHidden func(id uint8)

	buttons *control.Dispatcher
	Rows    *fyne.Container
	Scroll  *container.Scroll
	reveal  bool // scroll to the chosen label at the next refresh
	content fyne.CanvasObject
}

func newLabelList(buttons *control.Dispatcher, add *control.Command) *LabelList {
	l := &LabelList{buttons: buttons, Rows: control.Column(0)}
	l.Scroll = container.NewVScroll(control.Inset(0, 4, l.Rows))
	header := control.Between(control.Inset(0, control.Margin, control.NewHeading("Labels")), control.NewText(""), control.Inset(0, 4, buttons.Chip(add, "Add", theme.ContentAddIcon())))
	l.content = control.Column(0, control.Inset(2, 0, header), l.Scroll)
	return l
}

// RevealChosen makes the list scroll to the chosen label when it is next shown.
func (l *LabelList) RevealChosen() { l.reveal = true }

// show reports whether the number of rows has changed.
func (l *LabelList) show(state SidebarState) bool {
	labels, size := state.Project.Labels, state.Project.Size
	resized := len(labels) != len(l.Rows.Objects)
	if resized {
		l.Rows.Objects = l.Rows.Objects[:min(len(labels), len(l.Rows.Objects))]
		for i := len(l.Rows.Objects); i < len(labels); i++ {
			l.Rows.Objects = append(l.Rows.Objects, newLabelRow(l, i))
		}
		l.Scroll.SetMinSize(fyne.NewSize(0, labelRowHeight*min(float32(len(labels)), labelRowsShown)))
		l.Scroll.Refresh()
	}
	for i, o := range l.Rows.Objects {
		o.(*LabelRow).show(labels[i], labels[i].ID == state.Label, words.Coverage(state.Areas[labels[i].ID], size.X*size.Y))
	}
	if l.reveal {
		l.reveal = false
		top := float32(document.IndexOf(labels, state.Label)) * labelRowHeight
		y := min(max(l.Scroll.Offset.Y, top+labelRowHeight-l.Scroll.MinSize().Height), top)
		l.Scroll.ScrollToOffset(fyne.NewPos(0, y))
	}
	return resized
}

// A LabelRow shows a label's key, colour, name and area. A click picks it.
type LabelRow struct {
	widget.BaseWidget
	list       *LabelList
	Label      label.Label
	chosen     bool
	key        *control.Text
	swatch     *control.Swatch
	Name, Area *control.Text
	Edit, Eye  *control.Chip
}

var (
	_ fyne.Tappable          = (*LabelRow)(nil)
	_ fyne.SecondaryTappable = (*LabelRow)(nil)
)

func newLabelRow(l *LabelList, index int) *LabelRow {
	r := &LabelRow{list: l, key: control.NewCaption("").Aligned(fyne.TextAlignCenter), Name: control.NewText("").Shrinking(), Area: control.NewCaption("").Shrinking()}
	if index < 10 {
		r.key.Value = fmt.Sprint(index)
	}
	r.swatch = control.NewSwatch(color.NRGBA{}, func(color.NRGBA) { r.Tapped(nil) })
	r.Edit = l.buttons.UnsyncedChip(control.NewCommand("Rename, recolour or delete", func() { l.OnEdit(r.Label.ID) }), "", theme.DocumentCreateIcon())
	r.Eye = l.buttons.UnsyncedChip(control.NewCommand("Hide or show", func() { l.OnToggleHidden(r.Label.ID) }), "", theme.VisibilityIcon())
	r.ExtendBaseWidget(r)
	return r
}

func (r *LabelRow) Tapped(*fyne.PointEvent) {
	r.list.buttons.Run(func() { r.list.OnPick(r.Label.ID) })
}

func (r *LabelRow) TappedSecondary(*fyne.PointEvent) { r.Edit.OnTapped() }

func (r *LabelRow) show(l label.Label, chosen bool, area string) {
	r.Area.Set(area)
	if l == r.Label && chosen == r.chosen {
		return
	}
	r.Label, r.chosen = l, chosen
	r.swatch.SetColor(l.Color)
	if l.Hidden {
		r.Name.SetColored(l.Name, theme.ColorNameDisabled)
		r.Eye.SetIcon(theme.VisibilityOffIcon())
	} else {
		r.Name.SetColored(l.Name, theme.ColorNameForeground)
		r.Eye.SetIcon(theme.VisibilityIcon())
	}
	r.Refresh()
}

func (r *LabelRow) CreateRenderer() fyne.WidgetRenderer {
	surface := &canvas.Rectangle{CornerRadius: 6}
	objects := []fyne.CanvasObject{surface, r.key, r.swatch, r.Name, r.Area, r.Edit, r.Eye}
	return control.NewRenderer(r, objects, func() fyne.Size { return fyne.NewSize(0, labelRowHeight) }, func(size fyne.Size) {
		if surface.FillColor = color.Transparent; r.chosen {
			surface.FillColor = theme.Color(theme.ColorNameSelection)
		}
		const textX, swatchSize = 48, 20
		buttonsX, buttonsY := size.Width-2*control.ChipHeight-2, (size.Height-control.ChipHeight)/2
		surface.Resize(size)
		control.Place(r.key, 2, 0, 16, size.Height)
		control.Place(r.swatch, 20, (size.Height-swatchSize)/2, swatchSize, swatchSize)
		control.Place(r.Name, textX, 2, buttonsX-textX, 19)
		control.Place(r.Area, textX, 20, buttonsX-textX, 15)
		control.Place(r.Edit, buttonsX, buttonsY, control.ChipHeight, control.ChipHeight)
		control.Place(r.Eye, buttonsX+control.ChipHeight, buttonsY, control.ChipHeight, control.ChipHeight)
	})
}
