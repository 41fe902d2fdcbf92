package panel

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

// A Line is what one row of a list shows.
type Line struct {
	ID           int
	Key          string
	Color        color.NRGBA // of a swatch; zero for none
	Name, Detail string
	Thumbnail    *image.NRGBA
	Doubt        float64 // 0 for none
	Fixed        bool    // it has no pencil and no eye
	Ticked       bool
	Chosen       bool
	Hidden       bool
}

// A Row shows a Line. A click picks it, and a right click opens its menu.
type Row struct {
	widget.BaseWidget
	Edit, Eye *control.Chip // nil if its list has none

	list    *List
	line    Line
	extends bool
	lifted  float32 // how far it has been dragged down
}

var (
	_ fyne.Tappable          = (*Row)(nil)
	_ fyne.SecondaryTappable = (*Row)(nil)
	_ desktop.Mouseable      = (*Row)(nil)
)

func newRow(l *List) *Row {
	r := &Row{list: l}
	if l.OnEdit != nil {
		r.Edit = l.buttons.UnsyncedChip(control.NewCommand(l.editTip, func() { l.OnEdit(r.line.ID) }), "", theme.DocumentCreateIcon())
		r.Eye = l.buttons.UnsyncedChip(control.NewCommand("Hide or show", func() { l.OnToggleHidden(r.line.ID) }), "", theme.VisibilityIcon())
		r.Edit.Quiet, r.Eye.Quiet = true, true
	}
	r.ExtendBaseWidget(r)
	return r
}

func (r *Row) MouseUp(*desktop.MouseEvent) {}

func (r *Row) MouseDown(e *desktop.MouseEvent) {
	r.extends = e.Modifier&(fyne.KeyModifierShift|fyne.KeyModifierShortcutDefault) != 0
}

func (r *Row) Tapped(*fyne.PointEvent) {
	r.list.buttons.Run(func() { r.list.OnPick(r.line.ID, r.extends) })
}

func (r *Row) TappedSecondary(e *fyne.PointEvent) {
	if r.list.OnMenu != nil && !r.line.Fixed {
		r.list.buttons.Run(func() { r.list.OnMenu(r.line.ID, e.AbsolutePosition) })
	}
}

func (r *Row) Dragged(e *fyne.DragEvent) {
	if r.list.OnMove != nil && !r.line.Fixed {
		r.lifted += e.Dragged.DY
		r.Refresh()
	}
}

// DragEnd takes a drag that has gone nowhere for a click.
func (r *Row) DragEnd() {
	by := int(math.Round(float64(r.lifted / r.list.rowHeight)))
	r.lifted = 0
	if r.Refresh(); by == 0 {
		r.Tapped(nil)
	} else {
		r.list.buttons.Run(func() { r.list.OnMove(r.line.ID, by) })
	}
}

func (r *Row) show(line Line) {
	if line == r.line {
		return
	}
	if r.line = line; r.Eye != nil && line.Hidden {
		r.Eye.SetIcon(theme.VisibilityOffIcon())
	} else if r.Eye != nil {
		r.Eye.SetIcon(theme.VisibilityIcon())
	}
	r.Refresh()
}

func (r *Row) CreateRenderer() fyne.WidgetRenderer {
	surface, swatch := &canvas.Rectangle{CornerRadius: 6}, &canvas.Rectangle{CornerRadius: 3}
	key, name := control.NewCaption("").Aligned(fyne.TextAlignCenter), control.NewText("").Shrinking()
	detail := control.NewCaption("").Aligned(fyne.TextAlignTrailing)
	tick := widget.NewIcon(theme.NewSuccessThemedResource(theme.ConfirmIcon()))
	thumbnail, target := &canvas.Image{FillMode: canvas.ImageFillContain}, new(canvas.Rectangle)
	objects := []fyne.CanvasObject{surface, swatch, thumbnail, key, name, detail, tick, target}
	if r.Edit != nil {
		objects = append(objects, r.Edit, r.Eye)
	}
	return control.NewRenderer(r, objects, func() fyne.Size { return fyne.NewSize(0, rowHeight) }, func(size fyne.Size) {
		const side = 14 // of the swatch
		l, left, right := r.line, float32(22), size.Width-6
		if surface.FillColor = color.Transparent; l.Chosen {
			surface.FillColor = theme.Color(theme.ColorNameSelection)
		}
		surface.Resize(size)
		key.Value = l.Key
		control.Place(key, 2, 0, 18, size.Height)
		control.SetVisible(tick, l.Ticked)
		control.Place(tick, 3, (size.Height-16)/2, 16, 16)
		control.Place(swatch, left, (size.Height-side)/2, side, side)
		if swatch.FillColor = l.Color; l.Color.A != 0 {
			left += side + 6
		}
		if r.list.rowHeight == pictureRowHeight {
			control.Place(thumbnail, left, 2, 44, size.Height-4)
			if left += 50; control.SetVisible(thumbnail, l.Thumbnail != nil) || l.Thumbnail != nil {
				thumbnail.Image = cmp.Or(l.Thumbnail, new(image.NRGBA))
			}
		}
		// A line shows where a drag would put it.
		by := float32(math.Round(float64(r.lifted / size.Height)))
		target.FillColor, target.Hidden = theme.Color(theme.ColorNamePrimary), by == 0
		control.Place(target, 0, (by+max(min(by, 1), 0))*size.Height-1, size.Width, 2)
		if r.Edit != nil {
			for i, chip := range []*control.Chip{r.Edit, r.Eye} {
				control.SetVisible(chip, !l.Fixed)
				control.Place(chip, size.Width-float32(2-i)*(rowHeight-2), 1, rowHeight-2, rowHeight-2)
			}
			right -= 2*rowHeight - 6
		}
		if detail.Value, detail.ColorName = l.Detail, theme.ColorNamePlaceHolder; l.Doubt > 0 {
			if detail.Value = fmt.Sprintf("%.0f%% doubt", 100*l.Doubt); l.Doubt > folder.HighDoubt {
				detail.ColorName = theme.ColorNameError
			}
		}
		width := detail.MinSize().Width
		control.Place(detail, right-width, 0, width, size.Height)
		if name.Value, name.ColorName = l.Name, theme.ColorNameForeground; l.Hidden {
			name.ColorName = theme.ColorNameDisabled
		}
		control.Place(name, left, 0, right-width-left-4, size.Height)
	})
}
