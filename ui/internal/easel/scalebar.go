package easel

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"github.com/kerf-cut/kerf/internal/annotation/scale"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

const longestBar, barMargin = 150, 16 // in Fyne units

// A ScaleBar shows a round length in the easel's corner, where the picture has a pixel size.
type ScaleBar struct {
	Scale scale.Scale
	Text  canvas.Text

	plate, Bar canvas.Rectangle
}

func (b *ScaleBar) objects() []fyne.CanvasObject {
	b.plate.FillColor, b.plate.CornerRadius, b.Bar.FillColor = inkHint, 4, color.White
	b.Text.Color, b.Text.TextSize, b.Text.Alignment = color.White, 12, fyne.TextAlignCenter
	return []fyne.CanvasObject{&b.plate, &b.Bar, &b.Text}
}

func (b *ScaleBar) place(v *Viewport) {
	across, _, unit := b.Scale.At(v.toPicture(v.center()))
	known := unit != "px" && v.Scale > 0
	for _, o := range []fyne.CanvasObject{&b.plate, &b.Bar, &b.Text} {
		control.SetVisible(o, known)
	}
	if !known {
		return
	}
	length, text := scale.Round(longestBar/v.Scale*across, unit)
	if text != b.Text.Text {
		b.Text.Text = text
		b.Text.Refresh()
	}
	width, bottom := float32(length/across*v.Scale), v.size.Height-barMargin
	control.Place(&b.plate, barMargin-6, bottom-26, width+12, 32)
	control.Place(&b.Bar, barMargin, bottom-4, width, 4)
	control.Place(&b.Text, barMargin, bottom-24, width, 18)
}
