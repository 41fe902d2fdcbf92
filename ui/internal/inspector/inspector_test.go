package inspector

import (
	"fmt"
	"image"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

var labels = label.Set{label.Default(0), label.Default(1)}

type rig struct {
	*Inspector
	stages  []*segment.Stage
	shownAs overlay.View
	toggles []bool
	posted  chan func()
}

func newRig(t *testing.T, stages int) *rig {
	test.NewTempApp(t).Settings().SetTheme(control.NewTheme(control.ThemeLight))
	r := &rig{posted: make(chan func(), 1)}
	for i := range stages {
		r.stages = append(r.stages, &segment.Stage{Beta: float64(i + 1), Labels: []uint8{0, 1}, Mass: []float64{0.5, 0.5}})
	}
	r.Inspector = New(Links{
		Stages: func() []*segment.Stage { return r.stages }, View: func() overlay.View { return r.shownAs },
		Post: func(f func()) { r.posted <- f }, OnView: func(v overlay.View) { r.shownAs = v },
		OnStage: func() { r.Refresh(labels, "box", "") }, OnToggled: func(open bool) { r.toggles = append(r.toggles, open) },
	}, &control.Dispatcher{OnCommand: func(c *control.Command) { c.Run() }})
	t.Cleanup(r.Pause)
	return r
}

func TestItOpensOnTheViewThatItLastHad(t *testing.T) {
	r := newRig(t, 5)
	r.commands.heat.Run()
	r.Toggle()
	r.shownAs = overlay.Overlay
	r.Toggle()
	if r.shownAs != overlay.Heat || !slices.Equal(r.toggles, []bool{true, false, true}) {
		t.Errorf("view %v after the toggles %v", r.shownAs, r.toggles)
	}
}

func TestThePlaceOutlastsANewSolve(t *testing.T) {
	r := newRig(t, 9)
	r.GoTo(4)
	r.stages = r.stages[:5]
	if r.Refresh(labels, "box", ""); r.Index() != 2 || r.caption.Value != "3/5   β = 3" {
		t.Errorf("stage %d, with the caption %q", r.Index(), r.caption.Value)
	}
	r.stages = nil
	if r.Refresh(labels, "box", ""); r.Stage() != nil || !r.Empty.Visible() || r.commands.play.IsEnabled() {
		t.Error("without stages, it still offers one")
	}
}

func TestPlayEndsWhenThePictureShowsSomethingElse(t *testing.T) {
	r := newRig(t, 40)
	r.GoTo(0)
	test.Tap(r.Play)
	if (<-r.posted)(); r.Index() != 2 || !r.IsPlaying() {
		t.Errorf("after one frame: stage %d, playing: %v", r.Index(), r.IsPlaying())
	}
	r.shownAs = overlay.Mask
	if r.Refresh(labels, "box", ""); r.IsPlaying() {
		t.Error("it still plays")
	}
}

func TestTheProbeReadsAPixelAndAvoidsThePointer(t *testing.T) {
	test.NewTempApp(t).Settings().SetTheme(control.NewTheme(control.ThemeLight))
	box := image.Rect(8, 8, 24, 24)
	result, err := segment.Segment(t.Context(), image.NewNRGBA(image.Rect(0, 0, 32, 32)), segment.Marks{Box: &box}, segment.Options{})
	if err != nil {
		t.Fatal(err)
	}
	stage, p := result.Stages[0], NewProbe()
	s := Sight{Size: fyne.NewSize(600, 400), Pixel: image.Pt(16, 16), Pointing: true}
	s.Scene = overlay.Scene{Labels: labels, Stage: stage, Style: overlay.Style{View: overlay.Blend}}
	p.Display(s)
	if got, want := p.Rows[1].Value.Value, fmt.Sprintf("%.3f", stage.At(16, 16)[1]); got != want || p.Legend.Visible() {
		t.Errorf("read %s, want %s; legend shown: %v", got, want, p.Legend.Visible())
	}
	s.Pointer = p.Readout.Position()
	if p.Display(s); p.Readout.Position() != fyne.NewPos(probeGap, probeGap) {
		t.Errorf("the readout is at %v, with the pointer at %v", p.Readout.Position(), s.Pointer)
	}
}
