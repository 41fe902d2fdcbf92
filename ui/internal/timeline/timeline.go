package timeline

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/internal/work/sequence/frames"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/session"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

var (
	iconKey       = control.PathIcon("key", "M12 4L20 12L12 20L4 12z")
	iconKeyBefore = control.PathIcon("key-before", "M8 6L14 12L8 18L2 12z M21 6.5L22.4 7.9L18.3 12L22.4 16.1L21 17.5L15.5 12z")
	iconKeyAfter  = control.PathIcon("key-after", "M16 6L22 12L16 18L10 12z M3 6.5L8.5 12L3 17.5L1.6 16.1L5.7 12L1.6 7.9z")
	iconForwards  = control.PathIcon("forwards", "M3 5H5.2V10.9H16.6L12.4 6.7L14 5.1L21 12L14 18.9L12.4 17.3L16.6 13.1H5.2V19H3z")
	iconBackwards = control.PathIcon("backwards", "M21 5V19H18.8V13.1H7.4L11.6 17.3L10 18.9L3 12L10 5.1L11.6 6.7L7.4 10.9H18.8V5z")
)

// The Timeline shows and moves the session's sequence. It is hidden while there is none.
type Timeline struct {
	work     *session.Session
	commands commands

	Strip            *Strip
	Caption, Summary *control.Text
	play             *control.Chip
	start, stop      fyne.CanvasObject
	Content          *fyne.Container
}

// New takes say, which shows a message that needs no answer.
func New(work *session.Session, buttons *control.Dispatcher, say func(string)) *Timeline {
	t := &Timeline{work: work, commands: newCommands(work, say), Strip: newStrip(),
		Caption: control.NewText("").Shrinking(), Summary: control.NewCaption("").Shrinking().Aligned(fyne.TextAlignTrailing)}
	c := &t.commands
	t.Strip.OnSeek = func(frame int) { buttons.Run(func() { work.Sequence().GoToFrame(frame) }) }
	t.Strip.OnStep = func(by int) { buttons.Run(func() { work.Sequence().StepFrame(by) }) }
	t.Strip.OnRange = func(a, b int) { buttons.Run(func() { work.Sequence().SetRange(a, b) }) }
	t.Strip.OnPoint = func(frame int) { buttons.OnTip(t.tip(frame)) }

	t.play = buttons.Chip(c.play, "", theme.MediaPlayIcon())
	t.start = control.Row(0, buttons.Chip(c.backwards, "", iconBackwards), buttons.Chip(c.propagate, "Propagate", nil), buttons.Chip(c.forwards, "", iconForwards))
	t.stop = container.NewCenter(buttons.Chip(c.stop, "Stop", theme.MediaStopIcon()))
	controls := control.Between(
		control.Row(0, buttons.Chip(c.previousKey, "", iconKeyBefore), buttons.Chip(c.previous, "", theme.NavigateBackIcon()), t.play,
			buttons.Chip(c.next, "", theme.NavigateNextIcon()), buttons.Chip(c.nextKey, "", iconKeyAfter)),
		container.NewGridWithColumns(2, t.Caption, t.Summary),
		control.Row(4, buttons.Chip(c.key, "Key frame", iconKey), control.NewCard(control.AtLeastSize(t.start.MinSize(), container.NewStack(t.start, t.stop)))))
	t.Content = control.Column(0, widget.NewSeparator(), control.Inset(3, 6, controls), t.Strip)
	t.Content.Hide()
	return t
}

// Refresh follows the session, and reports whether the timeline has appeared or gone.
func (t *Timeline) Refresh() bool {
	toggled := control.SetVisible(t.Content, t.work.IsSequence())
	r := t.work.Sequence()
	if r == nil {
		t.Strip.Display(StripState{}) // lets go of the masks
		return toggled
	}
	if r.Playing() {
		t.play.SetIcon(theme.MediaPauseIcon())
	} else {
		t.play.SetIcon(theme.MediaPlayIcon())
	}
	control.SetVisible(t.start, !r.Propagator.Active())
	if control.SetVisible(t.stop, r.Propagator.Active()) {
		t.Content.Refresh()
	}
	t.Caption.Set(t.describe(r.Target()))
	t.Summary.Set(t.summary())
	t.Strip.Display(StripState{Overview: t.work.Sequence().Overview(), Range: r.Range, At: r.Target(), Lanes: lanesOf(t.work.Doc.Current(), t.work.Object())})
	return toggled
}

const dot = "  ·  "

func (t *Timeline) describe(frame int) string {
	source, v := t.work.Sequence().Frames, t.work.Sequence().Overview()
	parts := []string{fmt.Sprintf("Frame %d", frame), [...]string{
		live.Blank: "no masks", live.Stale: "out of date", live.Key: "key frame",
		live.Done: fmt.Sprintf("doubt %.0f%%", 100*v.Doubts[frame]),
	}[v.States[frame]]}
	if source.Kind == frames.Folder {
		parts = append(parts, words.Shortened(source.Name(frame), 24))
	} else if source.Rate > 0 {
		hundredths := int(100 * float64(frame) / source.Rate)
		parts = append(parts, fmt.Sprintf("%d:%02d.%02d", hundredths/6000, hundredths/100%60, hundredths%100))
	}
	return strings.Join(parts, dot)
}

func (t *Timeline) tip(frame int) string {
	switch {
	case frame < 0 || !t.work.IsSequence():
		return ""
	case frame == t.work.Sequence().Overview().Worth:
		return t.describe(frame) + dot + "most worth marking"
	}
	return t.describe(frame) + dot + "drag along the numbers to choose a range"
}

func (t *Timeline) summary() string {
	r, v := t.work.Sequence(), t.work.Sequence().Overview()
	if done, total := r.Propagator.Progress(); total > 0 {
		return "Propagating: " + words.Number(done) + " of " + words.Count(total, "frame")
	}
	text := words.Number(v.Count[live.Key]+v.Count[live.Done]) + " of " + words.Number(len(v.States)) + " done"
	if n := v.Count[live.Stale]; n > 0 {
		text += dot + words.Number(n) + " out of date"
	}
	if r.Range != (live.Range{Last: len(v.States) - 1}) {
		text += fmt.Sprintf("%srange %d to %d", dot, r.Range.First, r.Range.Last)
	}
	return text
}

// Advice says what to do next in a sequence, or leaves that to the tool with "".
func (t *Timeline) Advice() string {
	if !t.work.HasKeys() {
		return ""
	}
	p, v := t.work.Doc.Current(), t.work.Sequence().Overview()
	switch o, state := t.work.Object(), v.States[p.At]; {
	case t.work.Sequence().Propagator.Asked() && state != live.Key:
		return "The masks are being propagated. You can go on working, and Escape stops it."
	case state == live.Stale && t.work.Sequence().Propagator.Active():
		return "A key frame has changed, so these masks are about to be redone."
	case state == live.Stale:
		return "A key frame has changed since these masks were propagated. Enter propagates them again."
	case p.Lacks(o):
		name, _ := p.Look(o)
		return fmt.Sprintf("“%s #%d” has no mask in this frame. A box or a click gives it one; for a new object press Escape first.", words.Shortened(name, 20), o.ID)
	case state == live.Blank:
		return "Enter propagates the masks to this frame. To mark an object here, select it in the list first, so that it keeps its id."
	case state == live.Done && o == nil:
		return "Click on an object to mend it, which makes this a key frame. Q goes to the frame most worth marking."
	case state == live.Done:
		return "Click on what is missing or right-click on what is too much. To cut it afresh, press Delete and drag a box."
	case v.Count[live.Key] == len(v.States)-v.Count[live.Blank] && v.Count[live.Blank] > 0 && !t.work.Sequence().Propagator.Active():
		return "Mend it with clicks, or box the next object. Enter then propagates the masks through the frames."
	}
	return ""
}
