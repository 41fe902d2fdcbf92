package ui

import (
	"fmt"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/work/folder"
)

// The fileList shows a folder's pictures, with a tick on those that are done.
type fileList struct {
	w       *window
	list    *widget.List
	summary *text
	shown   folderState
	content fyne.CanvasObject
}

type folderState struct {
	folder      *folder.Folder
	entry, done int
}

func newFileList(w *window) *fileList {
	l := &fileList{w: w, summary: newCaption("").shrinking()}
	l.list = widget.NewList(func() int {
		if w.folder == nil {
			return 0
		}
		return len(w.folder.Entries)
	}, func() fyne.CanvasObject { return newFileRow() }, func(i int, o fyne.CanvasObject) {
		o.(*fileRow).show(w.folder.Entries[i])
	})
	l.list.HideSeparators = true
	l.list.OnSelected = l.onSelected

	c := &w.commands
	steps := row(0, w.chip(c.previous, "", theme.NavigateBackIcon()), w.chip(c.next, "", theme.NavigateNextIcon()))
	header := inset(2, 4, between(inset(0, sideMargin-4, newHeading("Folder")), l.summary, steps))
	l.content = docked(column(0, widget.NewSeparator(), header), nil, nil, nil, atLeastSize(fyne.NewSize(0, 76), inset(0, 4, l.list)))
	l.content.Hide()
	return l
}

func (l *fileList) onSelected(i int) {
	if unfocus(l.list); i != l.w.entry {
		l.list.Select(l.w.entry) // until the other picture has opened
		l.w.do(newCommand("", func() { l.w.goToEntry(i) }))
	}
}

// refresh reports whether the list has appeared or gone.
func (l *fileList) refresh() bool {
	f := l.w.folder
	toggled := setVisible(l.content, f != nil)
	if f == nil {
		return toggled
	}
	if state := (folderState{f, l.w.entry, f.CountDone()}); state != l.shown {
		l.shown = state
		l.summary.set(fmt.Sprintf("%d of %d done", state.done, len(f.Entries)))
		if toggled {
			l.w.sidebar.layOut() // the list scrolls to its selection only once it has a size
		}
		l.list.Refresh()
		l.list.Select(state.entry)
	}
	return toggled
}

type fileRow struct {
	widget.BaseWidget
	tick *widget.Icon
	name *text
}

func newFileRow() *fileRow {
	r := &fileRow{tick: widget.NewIcon(nil), name: newText("").shrinking()}
	r.ExtendBaseWidget(r)
	return r
}

func (r *fileRow) show(e folder.Entry) {
	r.name.set(filepath.Base(e.Picture))
	if e.Done {
		r.tick.SetResource(theme.NewSuccessThemedResource(theme.ConfirmIcon()))
	} else {
		r.tick.SetResource(nil)
	}
}

func (r *fileRow) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(inset(2, 4, between(r.tick, r.name, nil)))
}
