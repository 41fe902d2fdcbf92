package ui

import (
	"slices"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/panel"
	"github.com/kerf-cut/kerf/ui/internal/session"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

type objectCommands struct {
	previous, next, all, none           *control.Command
	class, hide, showAll, merge, delete *control.Command
	cutAgain, choice, zoom              *control.Command
	review, check, byDoubt              *control.Command
}

func (w *window) defineObjectCommands() {
	c, work := &w.commands.objects, w.work
	some := func() bool { return len(work.Selected) > 0 }
	commit := func(change func(...int) document.Change) func() {
		return func() { work.Commit(change(work.Selected...)) }
	}
	c.previous = control.NewCommand("Previous object", func() { w.stepObject(-1) }, bare(fyne.KeyUp)).When(work.HasObjects)
	c.next = control.NewCommand("Next object", func() { w.stepObject(1) }, bare(fyne.KeyDown)).When(work.HasObjects)
	c.all = control.NewCommand("Select all", func() { work.Select(w.objectIDs()...) }, ctrl(fyne.KeyA)).When(work.HasObjects)
	c.none = control.NewCommand("Select none", func() { work.Select() }, bare(fyne.KeyEscape)).When(some)

	c.class = control.NewCommand("Change or find a class…", func() { w.classes.find(work.Selected...) }, bare(fyne.KeyC)).When(work.HasPicture)
	c.hide = control.NewCommand("Hide or show", func() { toggleHidden(work, work.Selected...) }, ctrl(fyne.KeyH)).When(some)
	c.showAll = control.NewCommand("Show all", func() { work.Commit(document.SetHidden(false, w.objectIDs()...)) }, ctrlShift(fyne.KeyH)).When(work.HasObjects)
	c.merge = control.NewCommand("Merge the selected objects", w.merge, bare(fyne.KeyM)).When(func() bool { return len(work.Selected) > 1 })
	c.delete = control.NewCommand("Delete the selected objects", func() {
		message := "Deleted " + words.Count(len(work.Selected), "object")
		if work.IsSequence() {
			message = "Ended " + words.Count(len(work.Selected), "object") + " at this frame. The Sequence menu deletes from every frame."
		}
		w.status.Say(message)
		commit(document.End)()
	}, bare(fyne.KeyDelete), bare(fyne.KeyBackspace)).When(some)
	c.cutAgain = control.NewCommand("Cut again", commit(document.CutAgain), bare(fyne.KeyF5)).When(some)
	c.choice = control.NewCommand("A part or the whole", work.NextChoice, bare(fyne.KeySlash), bare(fyne.KeyF4)).When(work.HasChoices)
	c.zoom = control.NewCommand("Zoom to the object", func() { w.easel.Reveal(work.Object().Frame()) }, bare(fyne.KeyO)).When(some)

	checked := func() bool { return some() && work.Object().Checked }
	c.review = control.NewCommand("Next most doubtful", func() { work.Source.NextDoubt() }, bare(fyne.KeyQ)).When(work.HasPicture)
	c.check = control.NewCommand("Checked", func() { work.Commit(document.SetChecked(!checked(), work.Selected...)) }).When(some).TickedIf(checked)
	c.byDoubt = control.NewCommand("List the most doubtful first", func() { work.Source.ToggleOrder() }).When(work.HasPicture).TickedIf(func() bool { return work.ByDoubt })
}

// objectIDs returns them in the order of their list.
func (w *window) objectIDs() (ids []int) {
	for _, o := range panel.ObjectOrder(w.work.Doc.Current(), w.work.ByDoubt) {
		ids = append(ids, o.ID)
	}
	return ids
}

func (w *window) stepObject(by int) {
	ids, at := w.objectIDs(), min(-by, 0)
	if o := w.work.Object(); o != nil {
		at = slices.Index(ids, o.ID)
	}
	w.pickObject(ids[(at+by+len(ids))%len(ids)], false)
}

// pickObject selects from the list, so the object may be out of sight.
func (w *window) pickObject(id int, extend bool) {
	if extend {
		w.work.Toggle(id)
		return
	}
	w.work.Select(id)
	if frame := w.work.Object().Frame(); !frame.Empty() && !w.easel.Sees(frame) {
		w.easel.Reveal(frame)
	}
}

func (w *window) merge() {
	if p := w.work.Doc.Current(); slices.ContainsFunc(w.work.Selected, func(id int) bool { return p.Object(id).Due }) {
		w.status.Say("These objects are still being cut")
		return
	}
	w.work.Commit(document.Merge(w.work.Selected...))
}

// toggleHidden hides objects, unless all are hidden already.
func toggleHidden(work *session.Session, ids ...int) {
	anyShown := slices.ContainsFunc(work.Doc.Current().Objects, func(o *project.Object) bool { return !o.Hidden && slices.Contains(ids, o.ID) })
	work.Commit(document.SetHidden(anyShown, ids...))
}
