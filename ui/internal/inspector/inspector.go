package inspector

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

const (
	// playTime is how long a play through all stages takes, were each not
	// limited to longestFrame.
	playTime     = 4 * time.Second
	longestFrame = 350 * time.Millisecond
)

// Links are what an inspector reads and reports. None may be nil.
type Links struct {
	Stages func() []*segment.Stage // of the newest result
	View   func() overlay.View     // that the picture is shown in
	Post   func(func())            // runs a function on the interface's goroutine

	OnView                   func(overlay.View) // asks for a view of a stage
	OnStage                  func()             // another stage is chosen
	OnNextSource             func()             // asks for the next source of evidence
	OnToggled                func(open bool)    // the inspector has appeared or gone
	OnExportGIF, OnExportCSV func()
}

// The Inspector steps through the stages of the solve that made the mask.
type Inspector struct {
	links    Links
	commands inspectorCommands

	at      float64 // from 0 to 1 through the stages, so that it outlasts a new solve
	view    overlay.View
	playing *time.Timer // nil while paused

	plotted       []*segment.Stage
	plottedLabels label.Set

	Play                       *control.Chip
	Slider                     *control.Slider
	caption, why, Formula      *control.Text
	Mass, Energy, Cut, Entropy *Plot
	plots, Empty               fyne.CanvasObject
	Content                    *fyne.Container
}

func New(links Links, buttons *control.Dispatcher) *Inspector {
	n := &Inspector{links: links, at: 0.2, view: overlay.Blend, Slider: control.NewSlider(0, 1, 1), caption: control.NewText("").Shrinking()}
	n.commands = n.newCommands()
	c := &n.commands
	n.Play = buttons.Chip(c.play, "", theme.MediaPlayIcon())
	seek := func(index int) { n.Pause(); n.GoTo(index) }
	n.Slider.OnChanged = func(v float64) { seek(int(v)) }
	n.Mass, n.Energy, n.Cut = newPlot("", seek), newPlot("Free energy", seek), newPlot("Expected cut", seek)
	n.Entropy, n.Formula = newPlot("Weighted entropy", seek), control.NewCaption("").Shrinking().Aligned(fyne.TextAlignTrailing)
	n.Mass.scale, n.Energy.scale = scaleShares, scaleSignedLog

	n.plots = control.Docked(nil, n.Formula, nil, nil,
		container.NewGridWithColumns(4, control.NewCard(n.Mass), control.NewCard(n.Energy), control.NewCard(n.Cut), control.NewCard(n.Entropy)))
	n.why = control.NewCaption("").Shrinking().Aligned(fyne.TextAlignCenter)
	n.Empty = control.Inset(0, 10, n.why)
	controls := control.Between(n.Play, n.Slider, control.Row(2, control.AtLeast(108, n.caption), buttons.Segments(c.blend, c.heat, c.entropy, c.evidence),
		buttons.Chip(c.gif, "GIF", nil), buttons.Chip(c.csv, "CSV", nil)))
	n.Content = control.Docked(control.Column(0, widget.NewSeparator(), control.Inset(4, 6, controls)), control.Inset(3, 0, control.Row(0)), nil, nil,
		control.Inset(0, 6, control.AtLeastSize(fyne.NewSize(0, plotHeight), container.NewStack(n.plots, n.Empty))))
	n.Content.Hide()
	return n
}

func (n *Inspector) IsOpen() bool { return n.Content.Visible() }

func (n *Inspector) Index() int {
	return int(math.Round(n.at * float64(max(len(n.links.Stages())-1, 0))))
}

// Stage returns the stage that is chosen, or nil if there is none.
func (n *Inspector) Stage() *segment.Stage {
	if stages := n.links.Stages(); len(stages) > 0 {
		return stages[n.Index()]
	}
	return nil
}

// IsOnPixels reports whether the chosen stage is past those on the regions.
func (n *Inspector) IsOnPixels() bool {
	return n.Index() >= firstOnPixels(n.links.Stages()) && n.Stage() != nil
}

// firstOnPixels returns the first stage that has other nodes than those before, or the number of stages.
func firstOnPixels(stages []*segment.Stage) int {
	if i := slices.IndexFunc(stages, func(s *segment.Stage) bool { return s.Nodes != stages[0].Nodes }); i >= 0 {
		return i
	}
	return len(stages)
}

func (n *Inspector) Toggle() {
	if !n.IsOpen() {
		n.showAs(n.view)
		return
	}
	n.Pause()
	n.Content.Hide()
	n.links.OnToggled(false)
}

// showAs opens the inspector on one of the views of a stage.
func (n *Inspector) showAs(v overlay.View) {
	n.view = v
	n.links.OnView(v)
	if control.SetVisible(n.Content, true) {
		n.links.OnToggled(true)
	}
}

func (n *Inspector) GoTo(index int) {
	if last := len(n.links.Stages()) - 1; last > 0 {
		n.at = float64(min(max(index, 0), last)) / float64(last)
	}
	n.showAs(n.view)
	n.links.OnStage()
}

func (n *Inspector) step(by int) {
	n.Pause()
	n.GoTo(n.Index() + by)
}

func (n *Inspector) togglePlay() {
	switch {
	case n.playing != nil:
		n.Pause()
	case n.Index() == len(n.links.Stages())-1:
		n.playFrom(0)
	default:
		n.playFrom(n.Index() + 1)
	}
}

func (n *Inspector) playFrom(index int) {
	n.playing = nil
	if total := len(n.links.Stages()); index < total-1 {
		var timer *time.Timer
		timer = time.AfterFunc(min(playTime/time.Duration(total), longestFrame), func() {
			n.links.Post(func() {
				if n.playing == timer {
					n.playFrom(n.Index() + 1)
				}
			})
		})
		n.playing = timer
	}
	n.GoTo(index)
}

func (n *Inspector) IsPlaying() bool { return n.playing != nil }

func (n *Inspector) Pause() {
	if n.playing != nil {
		n.playing.Stop()
		n.playing = nil
	}
}

// Refresh follows the stages, which it draws in the labels' colours. area names
// what their masses are shares of, and whyNone, which may be empty, explains their absence.
func (n *Inspector) Refresh(labels label.Set, area, whyNone string) {
	if !n.IsOpen() {
		n.plotted = nil // lets go of an old result
		return
	}
	if !IsStageView(n.links.View()) {
		n.Pause()
	}
	if n.playing == nil {
		n.Play.SetIcon(theme.MediaPlayIcon())
	} else {
		n.Play.SetIcon(theme.MediaPauseIcon())
	}
	stages := n.links.Stages()
	control.SetVisible(n.plots, len(stages) > 0)
	control.SetVisible(n.Empty, len(stages) == 0)
	if len(stages) == 0 {
		n.caption.Set("")
		n.why.Set(cmp.Or(whyNone, "Cut an object or select one, and the stages of its solve appear here."))
		return
	}
	if !slices.Equal(stages, n.plotted) || !slices.Equal(labels, n.plottedLabels) {
		n.Mass.title.Set("Share of the " + area)
		n.plot(stages, labels)
	}
	index := n.Index()
	stage := stages[index]
	n.Slider.Display(float64(index))
	n.caption.Set(fmt.Sprintf("%d/%d   β = %.3g", index+1, len(stages), stage.Beta))
	key := ""
	if slices.ContainsFunc(stages, func(s *segment.Stage) bool { return s.Transition }) {
		key = "▼ transition"
	}
	n.Mass.point(index, key)
	n.Energy.point(index, compact(stage.FreeEnergy, 4))
	n.Cut.point(index, compact(stage.ExpectedCut, 4))
	n.Entropy.point(index, compact(stage.WeightedEntropy, 4))
	n.Formula.Set(fmt.Sprintf("Free energy = expected cut − weighted entropy / β:   %s = %s − %s / %.4g",
		compact(stage.FreeEnergy, 4), compact(stage.ExpectedCut, 4), compact(stage.WeightedEntropy, 4), stage.Beta))
}

func (n *Inspector) plot(stages []*segment.Stage, labels label.Set) {
	n.plotted, n.plottedLabels = stages, labels
	n.Slider.Max = float64(max(len(stages)-1, 1))
	n.Slider.Refresh()
	trace := func(value func(*segment.Stage) float64) (values []float64) {
		for _, s := range stages {
			values = append(values, value(s))
		}
		return values
	}
	var masses []Curve
	for column, id := range stages[0].Labels {
		masses = append(masses, Curve{labels.Get(id).Color, trace(func(s *segment.Stage) float64 { return s.Mass[column] })})
	}
	n.Mass.setCurves(stages, masses...)
	n.Energy.setCurves(stages, Curve{energyColor, trace(func(s *segment.Stage) float64 { return s.FreeEnergy })})
	n.Entropy.setCurves(stages, Curve{entropyColor, trace(func(s *segment.Stage) float64 { return s.WeightedEntropy })})
	n.Cut.setCurves(stages, Curve{cutColor, trace(func(s *segment.Stage) float64 { return s.ExpectedCut })})
}
