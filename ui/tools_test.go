package ui

import (
	"context"
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/easel"
	"github.com/kerf-cut/kerf/ui/internal/inspector"
)

func TestWithoutAPictureTheSampleOpens(t *testing.T) {
	u := launch(t, t.TempDir(), "")
	equal(t, "title", u.win.Title(), "sample.png - Kerf")
	equal(t, "tool", u.options.Tool, easel.Box)
	contains(t, u.hint.Text.Value, "Drag a box")
}

func TestBoxCutsOutTheObject(t *testing.T) {
	u := newUser(t)
	u.drag(redBox.Max, redBox.Min) // from any corner
	equal(t, "box", u.objects()[0].Box, redBox)
	u.wantClasses(1, 0)
	for _, figure := range []string{"240 × 160 px", "%", "nodes", "solved in"} {
		contains(t, u.status.Figures.Value, figure)
	}
}

func TestBoxMovesAndResizes(t *testing.T) {
	r, tag := redBox, redBox.Min.Add(image.Pt(4, -3))
	for name, c := range map[string]struct {
		from, to image.Point
		want     image.Rectangle
	}{
		"corner":         {r.Max, image.Pt(130, 140), image.Rect(r.Min.X, r.Min.Y, 130, 140)},
		"edge":           {image.Pt(r.Min.X, 76), image.Pt(5, 90), image.Rect(5, r.Min.Y, r.Max.X, r.Max.Y)},
		"past the other": {image.Pt(r.Min.X, 76), image.Pt(200, 70), image.Rect(r.Max.X, r.Min.Y, 200, r.Max.Y)},
		"off the edge":   {r.Max, image.Pt(300, 170), image.Rect(r.Min.X, r.Min.Y, 240, 160)},
		"whole":          {tag, tag.Add(image.Pt(112, 8)), r.Add(image.Pt(112, 8))},
		"whole, too far": {tag, tag.Sub(image.Pt(60, 0)), r.Sub(image.Pt(r.Min.X, 0))},
	} {
		t.Run(name, func(t *testing.T) {
			u := newUser(t)
			u.boxRed()
			u.drag(c.from, c.to)
			equal(t, "box", u.objects()[0].Box, c.want)
			u.press(ctrl(fyne.KeyZ))
			equal(t, "box after undo", u.objects()[0].Box, r)
		})
	}
}

func TestAClickAloneIsAMark(t *testing.T) {
	for _, tool := range []fyne.KeyName{fyne.KeyR, fyne.KeyB} {
		u := newUser(t)
		u.press(bare(tool))
		u.drag(inBlue)
		equal(t, "point", u.easel.Scene.Marks[0].Strokes[0].Points[0], inBlue)
		u.wantClasses(0, 1)
	}
}

func TestMarksBesideThePictureAreNoEdits(t *testing.T) {
	u := newUser(t)
	u.drag(image.Pt(-30, -30), image.Pt(-10, 50))
	u.press(bare(fyne.KeyB))
	u.drag(image.Pt(-30, -30))
	for _, tool := range []fyne.KeyName{fyne.KeyW, fyne.KeyE} {
		u.press(bare(tool))
		u.scribble(inRed)
	}
	equal(t, "dirty", u.work.Doc.Dirty(), false)
}

func TestStrokeUnmarkAndRightDrag(t *testing.T) {
	u := newUser(t)
	u.dragWith(desktop.MouseButtonSecondary, image.Pt(20, 140), image.Pt(220, 140))
	u.press(bare(fyne.KeyB))
	u.scribble(inRed)
	u.press(bare(fyne.Key2))
	u.scribble(inBlue)
	u.wantClasses(1, 2)
	equal(t, "strokes", len(u.easel.Scene.Marks), 3)

	u.press(bare(fyne.KeyW), bare(fyne.KeyRightBracket))
	u.scribble(inBlue)
	equal(t, "area of the erased label", u.objects()[1].Mask.Area(), 0)
}

func TestRingHasTheBrushsSize(t *testing.T) {
	u := newUser(t)
	u.move(0, inRed)
	ring := u.easel.Rings[1]
	equal(t, "ring with the box tool", ring.Visible(), false)
	u.press(bare(fyne.KeyB))
	u.hint.Size.SetValue(5)
	equal(t, "ring with the brush", ring.Visible(), true)
	equal(t, "diameter", math.Round(float64(ring.Size().Width-ring.StrokeWidth)/u.easel.View.Scale), 32)
	u.drag(inRed)
	equal(t, "radius", u.objects()[0].Strokes[0].Radius, 16)
}

func TestALostReleaseStillEndsTheStroke(t *testing.T) {
	u := newUser(t)
	u.down(desktop.MouseButtonSecondary, inGrey)
	u.move(0, inRed)
	equal(t, "drafting", u.work.Doc.Drafting(), false)
	equal(t, "points", len(u.project().Background.Strokes[0].Points), 1)
}

func TestResultFollowsTheStrokeAndTheNewestMarksWin(t *testing.T) {
	u := newUser(t)
	u.press(bare(fyne.KeyB))
	u.down(desktop.MouseButtonPrimary, inRed)
	u.settle()
	u.wantClasses(1, 0)
	for x := inRed.X; x <= inBlue.X; x += 4 {
		u.move(desktop.MouseButtonPrimary, image.Pt(x, inRed.Y))
	}
	u.up()
	want, err := segment.Segment(context.Background(), blocks(), segment.Marks{Strokes: u.objects()[0].Strokes}, segment.Options{})
	must(t, err)
	equal(t, "same mask as a fresh solve", slices.Equal(u.mask().Pix, want.Mask.Pix), true)
	u.press(ctrl(fyne.KeyZ))
	if u.work.HasWork() || u.easel.Scene.Sheet != nil {
		t.Error("one undo did not take back the whole stroke")
	}
	u.press(ctrlShift(fyne.KeyZ))
	equal(t, "same mask after redo", slices.Equal(u.mask().Pix, want.Mask.Pix), true)
}

func TestASlowSolveShowsItsStages(t *testing.T) {
	u := newUser(t)
	u.work.Solver.Patience = 0
	u.down(desktop.MouseButtonPrimary, inRed)
	u.easel.MouseUp(nil)
	u.until(func() bool { return u.easel.Scene.Stage != nil })
	contains(t, u.status.Figures.Value, "annealing")
	equal(t, "a view of a stage", inspector.IsStageView(u.easel.Scene.Style.View), true)
	u.settle()
	equal(t, "a view of a stage at the end", inspector.IsStageView(u.easel.Scene.Style.View), false)
}

func TestPanning(t *testing.T) {
	for name, button := range map[string]desktop.MouseButton{
		"tool": desktop.MouseButtonPrimary, "space": desktop.MouseButtonPrimary, "middle": desktop.MouseButtonTertiary,
	} {
		u := newUser(t)
		if name == "tool" {
			u.press(bare(fyne.KeyH))
		}
		u.hold(fyne.KeySpace, name == "space")
		target := u.at(inBlue).Position
		u.dragWith(button, inRed, inBlue)
		equal(t, name+": pixel under the pointer", u.easel.View.PixelAt(target), inRed)
		equal(t, name+": marked", u.work.HasWork(), false)
	}
}

func TestZooming(t *testing.T) {
	u := newUser(t)
	fitted, pointer := u.easel.View, u.at(inBlue)
	for range 30 {
		u.easel.Scrolled(&fyne.ScrollEvent{PointEvent: pointer, Scrolled: fyne.NewDelta(0, 500)})
		equal(t, "pixel under the pointer", u.easel.View.PixelAt(pointer.Position), inBlue)
	}
	equal(t, "zoom", u.easel.View.Zoom(), easel.MaxZoom)
	u.press(bare(fyne.KeyF))
	equal(t, "viewport", u.easel.View, fitted)

	u.easel.Draw(int(2*u.easel.Size().Width), int(2*u.easel.Size().Height)) // a dense screen
	u.press(ctrl(fyne.Key1))
	equal(t, "screen pixels per picture pixel", u.easel.View.ForCompose().Zoom, 1)
	contains(t, u.status.Figures.Value, "100%")
}

func TestViews(t *testing.T) {
	u := newUser(t)
	u.boxRed()
	red, blue := color.RGBA(blocks().NRGBAAt(inRed.X, inRed.Y)), color.RGBA(blocks().NRGBAAt(inBlue.X, inBlue.Y))
	untouched := func() [2]bool { return [2]bool{u.shown(inRed) == red, u.shown(inBlue) == blue} }
	equal(t, "overlay", untouched(), [2]bool{false, true})
	u.hold(keyHoldPhoto, true)
	equal(t, "bare photo", untouched(), [2]bool{true, true})
	u.hold(keyHoldPhoto, false)
	equal(t, "overlay again", untouched(), [2]bool{false, true})
	u.adjustments.Opacity.SetValue(100)
	equal(t, "opaque overlay", u.shown(inRed), color.RGBA(u.work.Doc.Current().Classes.Get(1).Color))
	for _, want := range [][2]bool{{true, true}, {true, false}, {false, false}} {
		u.press(bare(fyne.KeyV))
		equal(t, "outline, cut-out and mask", untouched(), want)
	}
}

func TestSettingsAreOneUndoStepEach(t *testing.T) {
	u := newUser(t)
	u.boxRed()
	s := u.sidebar.Settings.Smoothness
	for _, x := range []float32{150, 200, 1000} {
		s.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(x, 5)}})
	}
	s.DragEnd()
	u.sidebar.Settings.Stages.SetValue(5)
	test.Tap(u.sidebar.Settings.Flat)
	u.settle()
	equal(t, "settings of the solve", u.work.Answer().Problem.Settings, project.Settings{Smoothness: 4, Stages: 5, Flat: true})
	equal(t, "focus", u.win.Canvas().Focused(), nil)
	u.press(ctrl(fyne.KeyZ), ctrl(fyne.KeyZ), ctrl(fyne.KeyZ))
	equal(t, "settings after undo", u.work.Answer().Problem.Settings, project.Settings{})
	equal(t, "slider after undo", s.Value, 0)
}

// Only a sequence's commands share keys with others: those that step, play and stop.
func TestEachKeyHasOneCommand(t *testing.T) {
	taken := map[control.Key]string{bare(keyHoldPan): "pan", bare(keyHoldPhoto): "bare photo"}
	shared := []fyne.KeyName{fyne.KeyLeft, fyne.KeyRight, fyne.KeyA, fyne.KeyD, fyne.KeyPageUp, fyne.KeyPageDown, fyne.KeyK, fyne.KeyQ, fyne.KeyEscape, fyne.KeyReturn, fyne.KeyEnter}
	for _, m := range newUser(t).menus() {
		for _, c := range slices.DeleteFunc(m.Items, func(c *control.Command) bool { return c == nil }) {
			for _, k := range c.Keys {
				if m.Title == "Sequence" && k.Modifier == 0 && slices.Contains(shared, k.Name) {
					k.Name += " in a sequence"
				}
				equal(t, "other command on "+k.String(), taken[k], "")
				taken[k] = c.Name
			}
		}
	}
}
