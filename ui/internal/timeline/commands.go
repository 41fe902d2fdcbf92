package timeline

import (
	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/session"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

type commands struct {
	form                                 *control.Command
	play, previous, next, first, last    *control.Command
	previousKey, nextKey, worth          *control.Command
	propagate, forwards, backwards, stop *control.Command
	from, to, whole                      *control.Command
	key, clear, delete                   *control.Command
}

func newCommands(work *session.Session, say func(string)) (c commands) {
	bare, ctrl, ctrlShift := control.Bare, control.Ctrl, control.CtrlShift
	command := func(name string, run func(), keys ...control.Key) *control.Command {
		return control.NewCommand(name, run, keys...).When(work.IsSequence)
	}
	at := func() int { return work.Sequence().Target() }
	end := func() int { return work.Sequence().Frames.Len() - 1 }
	c.form = command("Treat as a sequence", work.Open.SwitchForm).When(work.Open.CanSwitchForm).TickedIf(work.IsSequence)

	c.play = command("Play or pause", func() { work.Sequence().TogglePlay() }, bare(fyne.KeyK))
	c.previous = command("Previous frame", func() { work.Sequence().StepFrame(-1) }, bare(fyne.KeyLeft), bare(fyne.KeyA), bare(fyne.KeyPageUp))
	c.next = command("Next frame", func() { work.Sequence().StepFrame(1) }, bare(fyne.KeyRight), bare(fyne.KeyD), bare(fyne.KeyPageDown))
	c.first = command("First frame", func() { work.Sequence().GoToFrame(0) }, bare(fyne.KeyHome))
	c.last = command("Last frame", func() { work.Sequence().GoToFrame(end()) }, bare(fyne.KeyEnd))
	toKey := func(name string, by int, key fyne.KeyName) *control.Command {
		return command(name, func() { work.Sequence().GoToFrame(work.Sequence().NeighbourKey(by)) }, ctrl(key)).When(func() bool { return work.IsSequence() && work.Sequence().NeighbourKey(by) >= 0 })
	}
	c.previousKey, c.nextKey = toKey("Previous key frame", -1, fyne.KeyLeft), toKey("Next key frame", 1, fyne.KeyRight)
	c.worth = command("Frame most worth marking", func() { work.Source.NextDoubt() }, bare(fyne.KeyQ))

	over := func(name string, frames func() live.Range, keys ...control.Key) *control.Command {
		return command(name, func() { work.Sequence().Propagate(frames()) }, keys...).When(work.HasKeys)
	}
	c.propagate = over("Propagate over the range", func() live.Range { return work.Sequence().Range }, bare(fyne.KeyReturn), bare(fyne.KeyEnter))
	c.forwards = over("Propagate forwards", func() live.Range { return work.Sequence().Range.From(at(), end()) }, ctrlShift(fyne.KeyRight))
	c.backwards = over("Propagate backwards", func() live.Range { return work.Sequence().Range.UpTo(at()) }, ctrlShift(fyne.KeyLeft))
	c.stop = command("Stop propagating", func() { work.Sequence().StopPropagating() }, bare(fyne.KeyEscape)).
		When(func() bool { return work.IsSequence() && work.Sequence().Propagator.Active() })

	c.from = command("Begin the range here", func() { work.Sequence().Range = work.Sequence().Range.From(at(), end()) }, ctrl(fyne.KeyHome))
	c.to = command("End the range here", func() { work.Sequence().Range = work.Sequence().Range.UpTo(at()) }, ctrl(fyne.KeyEnd))
	c.whole = command("Range of all frames", func() { work.Sequence().SetRange(0, end()) }, ctrlShift(fyne.KeyA))

	c.key = command("Key frame", func() { work.Sequence().ToggleKey() }, ctrl(fyne.KeyK)).When(work.HasKeys).TickedIf(func() bool { return work.Doc.Current().IsKey() })
	c.clear = command("Clear the range’s propagated masks", func() { work.Sequence().ClearPropagated() }).When(work.HasKeys)
	c.delete = command("Delete from every frame", func() {
		say("Deleted " + words.Count(len(work.Selected), "object") + " from every frame")
		work.Commit(document.DeleteThroughout(work.Selected...))
	}, ctrlShift(fyne.KeyDelete)).When(func() bool { return work.IsSequence() && len(work.Selected) > 0 })
	return c
}

// MenuItems returns the timeline's commands, with nil for a separator.
func (t *Timeline) MenuItems() []*control.Command {
	c := &t.commands
	return []*control.Command{c.form, nil, c.play, c.previous, c.next, c.first, c.last, c.previousKey, c.nextKey, c.worth, nil,
		c.propagate, c.forwards, c.backwards, c.stop, nil, c.from, c.to, c.whole, nil, c.key, c.clear, c.delete}
}
