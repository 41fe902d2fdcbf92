package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/easel"
)

var iconCurve = control.PathIcon("curve", "M2 3H3.8V19.2H22V21H2z M5.5 15C13 15 9 4 21.5 4V6.2C11.5 6.2 15.5 17.2 5.5 17.2z")

var iconUnsure = control.PathIcon("unsure", "M11 1.5h2v6h-2z M11 16.5h2v6h-2z M1.5 11h6v2h-6z M16.5 11h6v2h-6z "+
	"M12 4C16.4 4 20 7.6 20 12C20 16.4 16.4 20 12 20C7.6 20 4 16.4 4 12C4 7.6 7.6 4 12 4z "+
	"M12 5.8C8.6 5.8 5.8 8.6 5.8 12C5.8 15.4 8.6 18.2 12 18.2C15.4 18.2 18.2 15.4 18.2 12C18.2 8.6 15.4 5.8 12 5.8z")

func (w *window) layOut() fyne.CanvasObject {
	line := func() fyne.CanvasObject { return widget.NewSeparator() }
	stage := container.NewClip(container.NewStack(w.easel, w.probe.Content))
	w.desk = control.Docked(nil, w.inspector.Content, control.Docked(nil, nil, nil, line(), w.newToolRail()), nil,
		control.Docked(control.Column(0, control.Inset(5, 10, w.hint), line()), nil, nil, nil, control.AtLeastSize(w.easel.MinSize(), stage)))
	return control.Docked(control.Column(0, w.newToolbar(), line()), control.Column(0, line(), w.status.Content),
		nil, control.Docked(nil, nil, line(), nil, w.sidebar.Content), w.desk)
}

func (w *window) newToolbar() fyne.CanvasObject {
	c := &w.commands
	return control.Inset(4, 6, control.Row(2,
		w.buttons.Chip(c.open, "Open", theme.FolderOpenIcon()),
		w.buttons.Chip(c.save, "Save", theme.DocumentSaveIcon()),
		w.buttons.Chip(c.export, "Export", theme.UploadIcon()),
		control.Inset(5, 3, widget.NewSeparator()),
		w.buttons.Chip(c.undo, "", theme.ContentUndoIcon()),
		w.buttons.Chip(c.redo, "", theme.ContentRedoIcon()),
		layout.NewSpacer(),
		w.buttons.Segments(c.overlay, c.outline, c.cutout, c.mask),
		layout.NewSpacer(),
		w.buttons.Chip(c.unsure, "Unsure?", iconUnsure),
		w.buttons.Chip(c.inspect, "β inspector", iconCurve),
	))
}

func (w *window) newToolRail() fyne.CanvasObject {
	rail := control.Column(2)
	for i, c := range w.commands.tools {
		b := w.buttons.Chip(c, c.Name, easel.Tools[i].Traits().Icon)
		b.Tile = true
		rail.Add(b)
	}
	return control.Inset(4, 4, rail)
}
