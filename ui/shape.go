package ui

import (
	"fmt"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/dialog"
)

// shapeCommands clean up the selected objects.
type shapeCommands struct {
	specks, holes, grow, shrink, pieces *control.Command
	front, back, lock, attributes       *control.Command
}

func (w *window) defineShapeCommands() {
	c, work := &w.commands.shape, w.work
	some := func() bool { return len(work.Selected) > 0 }
	locked := func() bool { return some() && work.Object().Locked }
	command := func(name string, change func(...int) document.Change, keys ...control.Key) *control.Command {
		return control.NewCommand(name, func() { work.Commit(change(work.Selected...)) }, keys...).
			When(func() bool { return some() && !locked() && work.Doc.Committed().Finished() })
	}
	c.specks, c.holes = command("Remove specks", document.RemoveSpecks), command("Fill holes", document.FillHoles)
	c.grow = command("Grow by a pixel", document.Grow, ctrl(fyne.KeyG))
	c.shrink = command("Shrink by a pixel", document.Shrink, ctrlShift(fyne.KeyG))
	c.pieces = command("Split into its pieces", document.SplitPieces)
	c.front = command("Bring to the front", document.ToFront, ctrl(fyne.KeyUp))
	c.back = command("Send to the back", document.ToBack, ctrl(fyne.KeyDown))
	c.lock = control.NewCommand("Locked", func() { work.Commit(document.SetLocked(!locked(), work.Selected...)) }, ctrlShift(fyne.KeyL)).
		When(func() bool { return some() && work.Doc.Committed().Finished() }).TickedIf(locked)
	c.attributes = control.NewCommand("Attributes…", func() { w.askAttributes() }, ctrl(fyne.KeyI)).When(func() bool { return some() && !locked() })
}

func (c *shapeCommands) items() []*control.Command {
	return []*control.Command{c.specks, c.holes, c.grow, c.shrink, c.pieces, nil, c.front, c.back, c.lock, nil, c.attributes}
}

// askAttributes shows those of the object that was selected last, and changes them for all that are selected.
func (w *window) askAttributes() *dialog.AttributesForm {
	o := w.work.Object()
	name, _ := w.work.Doc.Current().Look(o)
	return w.dialogs.AskAttributes(fmt.Sprintf("Attributes of %s #%d", name, o.ID), o.Crowd, w.work.Shapes.Attributes(o), func(crowd bool, edits map[string]string) {
		w.work.Commit(document.SetAttributes(crowd, edits, w.work.Selected...))
	})
}
