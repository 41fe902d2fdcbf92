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
)

func TestInspectorShowsTheStagesOfTheSolve(t *testing.T) {
	u := twoObjects(t)
	stages := u.outcome.Result.Stages
	u.press(bare(fyne.KeyI))
	equal(t, "view", u.easel.scene.Style.View, overlay.Blend)
	for i, stage := range stages {
		u.inspector.slider.SetValue(float64(i))
		equal(t, "stage by the slider", u.easel.scene.Stage, stage)
	}
	for _, p := range []*plot{u.inspector.mass, u.inspector.energy, u.inspector.cut} {
		for _, stage := range stages {
			test.TapAt(p, fyne.NewPos(p.x(stage.Beta), 50))
			equal(t, "stage by a click on a plot", u.easel.scene.Stage, stage)
		}
	}
	u.press(bare(fyne.KeyLeft))
	equal(t, "stage by the key", u.easel.scene.Stage, stages[len(stages)-2])
	u.press(bare(fyne.KeyI))
	equal(t, "view after closing", u.easel.scene.Style.View, overlay.Overlay)
}

func TestPlayRunsToTheLastStageAndStops(t *testing.T) {
	u := twoObjects(t)
	last := len(u.stages()) - 1
	u.inspector.goTo(last)
	test.Tap(u.inspector.play)
	equal(t, "stage when played from the end", u.inspector.index(), 0)
	test.Tap(u.inspector.play)
	equal(t, "timer after a pause", u.inspector.playing, nil)

	u.inspector.goTo(last - 2)
	test.Tap(u.inspector.play)
	u.until(func() bool { return u.inspector.playing == nil })
	equal(t, "stage", u.inspector.index(), last)
}

func TestThePointerReadsOutP(t *testing.T) {
	u := twoObjects(t)
	u.pick("Heat map")
	equal(t, "legend", u.probe.legend.Visible(), true)
	equal(t, "legend", u.probe.scaleTitle.value, "p(object 2)")
	pixel := blueBlock.Inset(5).Min
	u.move(0, pixel)
	for j, p := range u.easel.scene.Stage.At(pixel.X, pixel.Y) {
		equal(t, "p", u.probe.rows[j].value.value, fmt.Sprintf("%.3f", p))
	}
	u.easel.MouseOut()
	equal(t, "readout without a pointer", u.probe.readout.Visible(), false)
}

func TestInspectorOutlastsItsStages(t *testing.T) {
	u := twoObjects(t)
	u.press(bare(fyne.KeyK))
	u.pick("Clear all marks")
	u.until(func() bool { return u.inspector.playing == nil })
	u.move(0, inRed)
	equal(t, "note", u.inspector.empty.Visible(), true)
	u.press(bare(fyne.KeyR))
	u.boxRed()
	equal(t, "curves", len(u.inspector.mass.curves), 2)
}

func TestUnsureToggles(t *testing.T) {
	u := twoObjects(t)
	u.press(bare(fyne.KeyV), bare(fyne.KeyU))
	equal(t, "view", u.easel.scene.Style.View, overlay.Unsure)
	equal(t, "result", u.easel.scene.Result, u.outcome.Result)
	u.press(bare(fyne.KeyU))
	equal(t, "view", u.easel.scene.Style.View, overlay.Outline)
}

func TestExportStages(t *testing.T) {
	u := twoObjects(t)
	u.pick("Export curves as CSV…")
	u.enter("curves")
	rows, err := os.ReadFile(u.path("curves.csv"))
	must(t, err)
	equal(t, "lines", strings.Count(string(rows), "\n"), 1+len(u.stages()))

	u.pick("Export stages as GIF…")
	u.answer("GIF", "Save")
	f, err := os.Open(u.path("blocks-annealing.gif"))
	must(t, err)
	defer f.Close()
	animation, err := gif.DecodeAll(f)
	must(t, err)
	equal(t, "frames", len(animation.Image), len(u.stages()))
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

func TestCompact(t *testing.T) {
	for v, want := range map[float64]string{0: "0", 0.05: "0.05", 999.7: "1k", 120: "120", -12345: "-12.3k", 2.5e6: "2.5M"} {
		equal(t, "compact", compact(v, 3), want)
	}
}
