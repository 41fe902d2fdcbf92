package ui

import (
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/dialog"
	"github.com/kerf-cut/kerf/ui/internal/easel"
	"github.com/kerf-cut/kerf/ui/internal/session"
)

// labelling picks, adds, edits and deletes labels.
type labelling struct {
	work     *session.Session
	hand     *easel.Hand
	dialogs  *dialog.Stack
	undoKey  control.Key
	say      func(string)
	onPicked func()
}

// firstObject returns the first label after the background, if there is one.
func (ls *labelling) firstObject() uint8 {
	for _, l := range ls.work.Doc.Current().Labels {
		if l.ID != 0 && l.ID != segment.Ignore {
			return l.ID
		}
	}
	return 0
}

// pick takes up the brush for a label.
func (ls *labelling) pick(id uint8) {
	if id == segment.Ignore {
		ls.say("“Ignore” pixels come from the loaded mask and can’t be painted")
		return
	}
	ls.hand.Label, ls.hand.Tool = id, easel.Brush
	ls.onPicked()
}

// pickAt picks by place in the list. The place after the last adds a label.
func (ls *labelling) pickAt(index int) {
	switch labels := ls.work.Doc.Current().Labels; {
	case index < len(labels):
		ls.pick(labels[index].ID)
	case index == len(labels) && ls.canAdd():
		ls.add()
	}
}

func (ls *labelling) canAdd() bool {
	_, ok := document.FreeLabel(ls.work.Doc.Current())
	return ok && ls.work.HasPicture()
}

func (ls *labelling) add() {
	l, _ := document.FreeLabel(ls.work.Doc.Current())
	ls.work.Commit(document.SetLabel(l))
	ls.pick(l.ID)
}

func (ls *labelling) toggleHidden(id uint8) {
	l := ls.work.Doc.Current().Labels.Get(id)
	l.Hidden = !l.Hidden
	ls.work.Commit(document.SetLabel(l))
}

func (ls *labelling) remove(id uint8) {
	name := ls.work.Doc.Current().Labels.Get(id).Name
	ls.work.Commit(document.DeleteLabel(id))
	ls.say("Deleted “" + name + "” and its marks; " + ls.undoKey.String() + " brings them back")
}

func (ls *labelling) edit(id uint8) {
	apply := func(l label.Label) { ls.work.Commit(document.SetLabel(l)) }
	ls.dialogs.AskLabel(ls.work.Doc.Current().Labels.Get(id), apply, func() { ls.remove(id) })
}
