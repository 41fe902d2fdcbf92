package ui

import (
	"fmt"
	"image/gif"
	"os"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/ui/internal/inspector"
)

func TestInspectorShowsTheStagesOfTheSolve(t *testing.T) {
	u := twoLabels(t)
	stages := u.work.Result().Stages
	u.press(bare(fyne.KeyI))
	equal(t, "view", u.easel.Scene.Style.View, overlay.Blend)
	for i, stage := range stages {
		u.inspector.Slider.SetValue(float64(i))
		equal(t, "stage by the slider", u.easel.Scene.Stage, stage)
	}
	for _, p := range []*inspector.Plot{u.inspector.Mass, u.inspector.Energy, u.inspector.Cut} {
		for _, stage := range stages {
			test.TapAt(p, fyne.NewPos(p.X(stage.Beta), 50))
			equal(t, "stage by a click on a plot", u.easel.Scene.Stage, stage)
		}
	}
	u.press(bare(fyne.KeyLeft))
	equal(t, "stage by the key", u.easel.Scene.Stage, stages[len(stages)-2])
	u.press(bare(fyne.KeyI))
	equal(t, "view after closing", u.easel.Scene.Style.View, overlay.Overlay)
}

func TestPlayRunsToTheLastStageAndStops(t *testing.T) {
	u := twoLabels(t)
	last := len(u.work.Stages()) - 1
	u.inspector.GoTo(last)
	test.Tap(u.inspector.Play)
	equal(t, "stage when played from the end", u.inspector.Index(), 0)
	test.Tap(u.inspector.Play)
	equal(t, "timer after a pause", u.inspector.IsPlaying(), false)

	u.inspector.GoTo(last - 2)
	test.Tap(u.inspector.Play)
	u.until(func() bool { return !u.inspector.IsPlaying() })
	equal(t, "stage", u.inspector.Index(), last)
}

func TestThePointerReadsOutP(t *testing.T) {
	u := twoLabels(t)
	u.pick("Heat map")
	equal(t, "legend", u.probe.Legend.Visible(), true)
	equal(t, "legend", u.probe.ScaleTitle.Value, "p(object 2)")
	pixel := blueBlock.Inset(5).Min
	u.move(0, pixel)
	for j, p := range u.easel.Scene.Stage.At(pixel.X, pixel.Y) {
		equal(t, "p", u.probe.Rows[j].Value.Value, fmt.Sprintf("%.3f", p))
	}
	u.easel.MouseOut()
	equal(t, "readout without a pointer", u.probe.Readout.Visible(), false)
}

func TestInspectorOutlastsItsStages(t *testing.T) {
	u := twoLabels(t)
	u.press(bare(fyne.KeyK))
	u.pick("Clear the picture")
	u.until(func() bool { return !u.inspector.IsPlaying() })
	u.move(0, inRed)
	equal(t, "note", u.inspector.Empty.Visible(), true)
	u.press(bare(fyne.KeyR))
	u.boxRed()
	equal(t, "curves", len(u.inspector.Mass.Curves), 2)
}

func TestUnsureToggles(t *testing.T) {
	u := twoLabels(t)
	u.press(bare(fyne.KeyV), bare(fyne.KeyU))
	equal(t, "view", u.easel.Scene.Style.View, overlay.Unsure)
	equal(t, "result", u.easel.Scene.Result, u.work.Result())
	u.press(bare(fyne.KeyU))
	equal(t, "view", u.easel.Scene.Style.View, overlay.Outline)
}

func TestExportStages(t *testing.T) {
	u := twoLabels(t)
	u.pick("Export curves as CSV…")
	u.enter("curves")
	rows, err := os.ReadFile(u.path("curves.csv"))
	must(t, err)
	equal(t, "lines", strings.Count(string(rows), "\n"), 1+len(u.work.Stages()))

	u.pick("Export stages as GIF…")
	u.answer("GIF", "Save")
	f, err := os.Open(u.path("blocks-annealing.gif"))
	must(t, err)
	defer f.Close()
	animation, err := gif.DecodeAll(f)
	must(t, err)
	equal(t, "frames", len(animation.Image), len(u.work.Stages()))
}

// A 1280×800 screen at FYNE_SCALE=1.5, less a title bar and the menus, has 853×490 units.
func TestEverythingFitsASmallScreen(t *testing.T) {
	u := newUser(t)
	u.visit(u.dir)
	u.boxRed()
	u.press(bare(fyne.KeyI))
	room := fyne.NewSize(853, 460)
	equal(t, "room needed", u.win.Content().MinSize().Max(room), room)
}
