package timeline

import (
	"math"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

// The strip's parts, in Fyne units: a ruler with the range, over a track with the frames.
const (
	margin      = 12
	rulerHeight = 16
	trackHeight = 26
	stripHeight = rulerHeight + trackHeight + lanesHeight + 5
	// grasp is how near the pointer must be to a key frame or an end of the range to take it.
	grasp = 4
	// numberGap is the least distance between the ruler's numbers.
	numberGap, mostNumbers = 56, 48
)

// A StripState is all that a strip shows.
type StripState struct {
	Overview *live.Overview
	Range    live.Range
	At       int
	Lanes    [mostLanes]Lane
}

// A Strip has every frame of a sequence side by side.
type Strip struct {
	widget.BaseWidget
	OnSeek  func(frame int)
	OnStep  func(by int)
	OnRange func(a, b int)  // in either order
	OnPoint func(frame int) // -1 once the pointer has left

	state StripState
	drag  *drag
}

type drag struct {
	button  desktop.MouseButton
	start   float32
	anchor  int // the end of the range that stays, or -1 if the drag seeks
	dragged bool
}

var (
	_ desktop.Mouseable = (*Strip)(nil)
	_ desktop.Hoverable = (*Strip)(nil)
	_ fyne.Draggable    = (*Strip)(nil)
	_ fyne.Scrollable   = (*Strip)(nil)
)

func newStrip() *Strip {
	s := &Strip{}
	s.ExtendBaseWidget(s)
	return s
}

func (s *Strip) Display(state StripState) {
	if state != s.state {
		s.state = state
		s.Refresh()
	}
}

func (s *Strip) len() int { return len(s.state.Overview.States) }

// pitch returns the width of a frame, which may be far less than a pixel.
func (s *Strip) pitch() float64 { return float64(max(s.Size().Width-2*margin, 1)) / float64(s.len()) }

// edge returns where a frame begins.
func (s *Strip) edge(frame int) float32 { return margin + float32(float64(frame)*s.pitch()) }

// Middle returns where a frame is drawn.
func (s *Strip) Middle(frame int) float32 { return (s.edge(frame) + s.edge(frame+1)) / 2 }

func (s *Strip) frameAt(x float32) int {
	return min(max(int(math.Floor(float64(x-margin)/s.pitch())), 0), s.len()-1)
}

// aim is like frameAt, but prefers a marked frame nearby, which among thousands could not be hit.
func (s *Strip) aim(x float32) int {
	frame, nearest, v := s.frameAt(x), float32(grasp), s.state.Overview
	consider := func(marked int) {
		if d := abs(s.Middle(marked) - x); marked >= 0 && d < nearest && s.pitch() < grasp {
			frame, nearest = marked, d
		}
	}
	for _, k := range v.Of.Keys {
		consider(k.Frame)
	}
	consider(v.Worth)
	return frame
}

func abs(v float32) float32 { return max(v, -v) }

func (s *Strip) MouseDown(e *desktop.MouseEvent) {
	x, r := e.Position.X, s.state.Range
	s.drag = &drag{button: e.Button, start: x, anchor: s.aim(x)}
	switch onRuler := e.Position.Y < rulerHeight; {
	case onRuler && abs(x-s.edge(r.First)) <= grasp:
		s.drag.anchor = r.Last
	case onRuler && abs(x-s.edge(r.Last+1)) <= grasp:
		s.drag.anchor = r.First
	case !onRuler && e.Button != desktop.MouseButtonSecondary && e.Modifier&fyne.KeyModifierShift == 0:
		s.drag.anchor = -1
		s.OnSeek(s.aim(x))
	}
}

func (s *Strip) moveTo(x float32) {
	if s.state.Overview == nil {
		return
	}
	if d := s.drag; d != nil {
		if d.dragged = d.dragged || abs(x-d.start) > grasp/2; d.dragged && d.anchor < 0 {
			s.OnSeek(s.aim(x))
		} else if d.dragged {
			s.OnRange(d.anchor, s.aim(x))
		}
	}
	s.OnPoint(s.aim(x))
}

// release takes a click on the ruler for one on the track, and a right click for all frames.
func (s *Strip) release() {
	d := s.drag
	if s.drag = nil; d == nil || d.dragged || d.anchor < 0 || s.state.Overview == nil {
		return
	}
	if d.button == desktop.MouseButtonSecondary {
		s.OnRange(0, s.len()-1)
	} else {
		s.OnSeek(s.aim(d.start))
	}
}

func (s *Strip) Dragged(e *fyne.DragEvent)     { s.moveTo(e.Position.X) }
func (s *Strip) DragEnd()                      { s.release() }
func (s *Strip) MouseUp(*desktop.MouseEvent)   { s.release() }
func (s *Strip) MouseIn(e *desktop.MouseEvent) { s.MouseMoved(e) }
func (s *Strip) MouseOut()                     { s.OnPoint(-1) }

// MouseMoved also gets a right drag, whose release is lost if it comes elsewhere.
func (s *Strip) MouseMoved(e *desktop.MouseEvent) {
	if s.drag != nil && e.Button&s.drag.button == 0 {
		s.drag = nil
	}
	s.moveTo(e.Position.X)
}

func (s *Strip) Scrolled(e *fyne.ScrollEvent) {
	if turn := e.Scrolled.DY + e.Scrolled.DX; turn < 0 {
		s.OnStep(1)
	} else if turn > 0 {
		s.OnStep(-1)
	}
}

// numberStep returns the round number of frames between the ruler's numbers.
func (s *Strip) numberStep() int {
	for power := 1; ; power *= 10 {
		for _, step := range []int{power, 2 * power, 5 * power} {
			if float64(step)*s.pitch() >= numberGap && s.len() <= step*mostNumbers {
				return step
			}
		}
	}
}

func (s *Strip) CreateRenderer() fyne.WidgetRenderer {
	raster, head := canvas.NewRaster(s.draw), &canvas.Rectangle{StrokeWidth: 1.5, CornerRadius: 2}
	raster.ScaleMode = canvas.ImageScalePixels
	objects, numbers := []fyne.CanvasObject{raster}, make([]*canvas.Text, mostNumbers)
	for i := range numbers {
		numbers[i] = &canvas.Text{TextSize: 10}
		objects = append(objects, numbers[i])
	}
	minSize := func() fyne.Size { return fyne.NewSize(200, stripHeight) }
	return control.NewRenderer(s, append(objects, head), minSize, func(size fyne.Size) {
		if raster.Resize(size); s.state.Overview == nil {
			return
		}
		step := s.numberStep()
		for i, n := range numbers {
			n.Text, n.Color = strconv.Itoa(i*step), theme.Color(theme.ColorNamePlaceHolder)
			x := s.edge(i*step) + 4
			n.Hidden = i*step >= s.len() || x+n.MinSize().Width > size.Width
			control.Place(n, x, 0, numberGap, rulerHeight-1)
		}
		width := max(float32(s.pitch()), 3) + 2
		head.StrokeColor = theme.Color(theme.ColorNameForeground)
		control.Place(head, s.Middle(s.state.At)-width/2, rulerHeight-2, width, trackHeight+4)
	})
}
