package panel

import (
	"fmt"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/ui/internal/control"
)

// A Line is what one row of a list shows.
type Line struct {
	ID           int
	Key          string
	Color        color.NRGBA // of a swatch; zero for none
	Name, Detail string
	Doubt        float64 // 0 for none
	Fixed        bool    // it has no pencil and no eye
	Ticked       bool
	Chosen       bool
	Hidden       bool
}

// A Row shows a Line. A click picks it, and a right click edits it.
type Row struct {
	widget.BaseWidget
	Edit, Eye *control.Chip // nil if its list has none

	list    *List
	line    Line
	extends bool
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

func (r *Row) TappedSecondary(*fyne.PointEvent) {
	if r.Edit != nil && !r.line.Fixed {
		r.Edit.OnTapped()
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
	objects := []fyne.CanvasObject{surface, swatch, key, name, detail, tick}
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
		if r.Edit != nil {
			for i, chip := range []*control.Chip{r.Edit, r.Eye} {
				control.SetVisible(chip, !l.Fixed)
				control.Place(chip, size.Width-float32(2-i)*(rowHeight-2), 1, rowHeight-2, rowHeight-2)
			}
			right -= 2*rowHeight - 6
		}
		if detail.Value, detail.ColorName = l.Detail, theme.ColorNamePlaceHolder; l.Doubt > 0 {
			if detail.Value = fmt.Sprintf("%.0f%% doubt", 100*l.Doubt); l.Doubt >= highDoubt {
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

// highDoubt is the doubt from which a row calls for a look.
const highDoubt = 0.5
