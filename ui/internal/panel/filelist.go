package panel

import (
	"fmt"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

// The FileList shows a folder's pictures, with a tick on those that are done.
type FileList struct {
	OnPick func(entry int)

	buttons *control.Dispatcher
	List    *widget.List
	Summary *control.Text
	shown   folderState
	content fyne.CanvasObject
}

type folderState struct {
	folder      *folder.Folder
	entry, done int
}

func newFileList(buttons *control.Dispatcher, previous, next *control.Command) *FileList {
	l := &FileList{buttons: buttons, Summary: control.NewCaption("").Shrinking()}
	l.List = widget.NewList(func() int {
		if l.shown.folder == nil {
			return 0
		}
		return len(l.shown.folder.Entries)
	}, func() fyne.CanvasObject { return newFileRow() }, func(i int, o fyne.CanvasObject) {
		o.(*fileRow).show(l.shown.folder.Entries[i])
	})
	l.List.HideSeparators = true
	l.List.OnSelected = l.onSelected

	steps := control.Row(0, buttons.Chip(previous, "", theme.NavigateBackIcon()), buttons.Chip(next, "", theme.NavigateNextIcon()))
	header := control.Inset(2, 4, control.Between(control.Inset(0, control.Margin-4, control.NewHeading("Folder")), l.Summary, steps))
	l.content = control.Docked(control.Column(0, widget.NewSeparator(), header), nil, nil, nil, control.AtLeastSize(fyne.NewSize(0, 76), control.Inset(0, 4, l.List)))
	l.content.Hide()
	return l
}

func (l *FileList) onSelected(i int) {
	if control.Unfocus(l.List); i != l.shown.entry {
		l.List.Select(l.shown.entry) // until the other picture has opened
		l.buttons.Run(func() { l.OnPick(i) })
	}
}

// show reports whether the list has appeared or gone. It calls layOut to be given a size.
func (l *FileList) show(f *folder.Folder, entry int, layOut func()) bool {
	toggled := control.SetVisible(l.content, f != nil)
	if f == nil {
		return toggled
	}
	if state := (folderState{f, entry, f.CountDone()}); state != l.shown {
		l.shown = state
		l.Summary.Set(fmt.Sprintf("%d of %d done", state.done, len(f.Entries)))
		if toggled {
			layOut() // the list scrolls to its selection only once it has a size
		}
		l.List.Refresh()
		l.List.Select(state.entry)
	}
	return toggled
}

type fileRow struct {
	widget.BaseWidget
	tick *widget.Icon
	name *control.Text
}

func newFileRow() *fileRow {
	r := &fileRow{tick: widget.NewIcon(nil), name: control.NewText("").Shrinking()}
	r.ExtendBaseWidget(r)
	return r
}

func (r *fileRow) show(e folder.Entry) {
	r.name.Set(filepath.Base(e.Picture))
	if e.Done {
		r.tick.SetResource(theme.NewSuccessThemedResource(theme.ConfirmIcon()))
	} else {
		r.tick.SetResource(nil)
	}
}

func (r *fileRow) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(control.Inset(2, 4, control.Between(r.tick, r.name, nil)))
}
