package easel

import (
	"image"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

const (
	mostNames  = 150 // more could not be read
	leastNamed = 14  // Fyne units across an object that gets its name
)

var inkAgainst, inkHint = color.NRGBA{R: 200, G: 40, B: 40, A: 255}, color.NRGBA{R: 30, G: 30, B: 34, A: 225}

// readableOn returns black or white, whichever reads better on a colour.
func readableOn(c color.NRGBA) color.Color {
	if c.A = 255; color.GrayModel.Convert(c).(color.Gray).Y > 130 {
		return color.Black
	}
	return color.White
}

// Tags are small plates over the picture: clicks, names, vertices and the hint at the pointer.
type Tags struct {
	layer fyne.Container
	pool  []fyne.CanvasObject // a plate and a text for each
	used  int
}

// add shows a tag, of which the given shares lie left of a position and above it.
func (t *Tags) add(at fyne.Position, left, above float32, text string, fill color.NRGBA) {
	if t.used == len(t.pool) {
		t.pool = append(t.pool, &canvas.Rectangle{StrokeWidth: 1, CornerRadius: 7}, &canvas.Text{TextSize: 11, Alignment: fyne.TextAlignCenter})
	}
	plate, label := t.pool[t.used].(*canvas.Rectangle), t.pool[t.used+1].(*canvas.Text)
	if t.used += 2; label.Text != text || plate.FillColor != fill {
		plate.FillColor, plate.StrokeColor, label.Text, label.Color = fill, readableOn(fill), text, readableOn(fill)
		plate.Refresh()
		label.Refresh()
	}
	size := fyne.NewSquareSize(8)
	if text != "" {
		size = fyne.NewSize(label.MinSize().Width+9, 16)
	}
	x := at.X - left*size.Width
	if left == 0 {
		x = min(x, t.layer.Size().Width-size.Width)
	}
	control.Place(plate, x, at.Y-above*size.Height, size.Width, size.Height)
	control.Place(label, x, at.Y-above*size.Height, size.Width, size.Height)
}

// middleOf returns a pixel of a mask that is in the middle of its widest part.
func middleOf(m rle.Mask) image.Point {
	r := slices.MaxFunc(m.Runs()[len(m.Runs())/4:len(m.Runs())*3/4+1], func(a, b rle.Run) int { return int(a.X1 - a.X0 - b.X1 + b.X0) })
	return image.Pt(int(r.X0+r.X1)/2, int(r.Y))
}

func (e *Easel) placeTags() {
	t, s, v := &e.Tags, e.subject, &e.View
	t.used = 0
	centre := func(p image.Point) fyne.Position { return v.Position(p).AddXY(float32(v.Scale/2), float32(v.Scale/2)) }
	for i := 0; e.Named && s.Project != nil && i < len(s.Project.Objects) && t.used < 2*mostNames; i++ {
		o := s.Project.Objects[i]
		if b := o.Mask.Bounds(); !o.Hidden && float64(max(b.Dx(), b.Dy()))*v.Scale >= leastNamed && e.Sees(b) {
			name, c := s.Project.Look(o)
			t.add(centre(middleOf(o.Mask)), 0.5, 1.6, name, c)
		}
	}
	for _, marks := range e.Scene.Marks {
		for i, stroke := range marks.Strokes {
			erased := func(later segment.Stroke) bool {
				return later.Erase && document.Covered(later, stroke.Bounds()).Contains(stroke.Points[0])
			}
			if len(stroke.Points) != 1 || stroke.Erase || slices.ContainsFunc(marks.Strokes[i:], erased) {
				continue
			} else if stroke.Label == 0 {
				t.add(centre(stroke.Points[0]), 0.5, 0.5, "−", inkAgainst)
			} else {
				t.add(centre(stroke.Points[0]), 0.5, 0.5, "+", marks.Color)
			}
		}
	}
	if e.options.Tool == Vertices && s.Selected != nil {
		for _, polygon := range s.Outline().Polygons {
			for _, p := range polygon {
				if at := v.vertexPosition(p, s.Outline().Rule); at.X > 0 && at.Y > 0 && at.X < v.size.Width && at.Y < v.size.Height && t.used < 2*mostVertices {
					t.add(at, 0.5, 0.5, "", control.RGBA(0xffffffff))
				}
			}
		}
	}
	if hint := e.Aim().Hint; hint != "" {
		t.add(e.Pointer.AddXY(14, 14), 0, 0, hint, inkHint)
	}
	if len(t.layer.Objects) != t.used {
		t.layer.Objects = t.pool[:t.used]
		canvas.Refresh(&t.layer)
	}
}
