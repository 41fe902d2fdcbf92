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

var iconReview = control.PathIcon("review", "M10 2.5C14.1 2.5 17.5 5.9 17.5 10C17.5 11.7 16.9 13.3 16 14.5L22 20.5L20.5 22L14.5 16"+
	"C13.3 16.9 11.7 17.5 10 17.5C5.9 17.5 2.5 14.1 2.5 10C2.5 5.9 5.9 2.5 10 2.5z M10 4.3C6.9 4.3 4.3 6.9 4.3 10C4.3 13.1 6.9 15.7 10 15.7"+
	"C13.1 15.7 15.7 13.1 15.7 10C15.7 6.9 13.1 4.3 10 4.3z M6.4 10.2L7.6 9L9.2 10.6L12.6 7.2L13.8 8.4L9.2 13z")

var iconSimilar = control.PathIcon("similar", "M3 3h8v8H3z M13 3h8v8h-8z M14.6 4.6v4.8h4.8V4.6z M3 13h8v8H3z M4.6 14.6v4.8h4.8v-4.8z M13 13h8v8h-8z M14.6 14.6v4.8h4.8v-4.8z")

func (w *window) layOut() fyne.CanvasObject {
	line := func() fyne.CanvasObject { return widget.NewSeparator() }
	stage := container.NewClip(container.NewStack(w.easel, w.probe.Content, w.learning.bar.Content, w.adjustments.Content))
	w.desk = control.Docked(nil, control.Column(0, w.timeline.Content, w.inspector.Content), control.Docked(nil, nil, nil, line(), w.newToolRail()), nil,
		control.Docked(control.Column(0, w.hint.Content, line()), nil, nil, nil, control.AtLeastSize(w.easel.MinSize(), stage)))
	return control.Docked(control.Column(0, w.newToolbar(), line()), control.Column(0, line(), w.status.Content),
		nil, control.Docked(nil, nil, line(), nil, w.sidebar.Content), w.desk)
}

func (w *window) newToolbar() fyne.CanvasObject {
	c := &w.commands
	return control.Inset(4, 6, control.Row(2,
		w.buttons.Chip(c.open, "", theme.FolderOpenIcon()),
		w.buttons.Chip(c.save, "", theme.DocumentSaveIcon()),
		w.buttons.Chip(control.NewCommand("Export the picture, or all of a folder or a sequence", w.exportAny).When(c.exportSet.IsEnabled), "Export", theme.UploadIcon()),
		control.Inset(5, 3, widget.NewSeparator()),
		w.buttons.Chip(c.undo, "", theme.ContentUndoIcon()),
		w.buttons.Chip(c.redo, "", theme.ContentRedoIcon()),
		layout.NewSpacer(),
		w.buttons.Segments(c.overlay, c.outline, c.cutout, c.mask),
		layout.NewSpacer(),
		w.newLevels(),
		w.buttons.Chip(w.learning.similar, "Find similar", iconSimilar),
		w.buttons.Chip(c.objects.review, "Review", iconReview),
		w.buttons.Chip(c.unsure, "", iconUnsure),
		w.buttons.Chip(c.inspect, "", iconCurve),
	))
}

func (w *window) newToolRail() fyne.CanvasObject {
	rail := control.Column(2)
	for i, c := range w.commands.tools {
		traits := easel.Tools[i].Traits()
		if i > 0 && traits.Exact != easel.Tools[i-1].Traits().Exact {
			rail.Add(widget.NewSeparator())
		}
		b := w.buttons.Chip(c, c.Name, traits.Icon)
		b.Tile = true
		rail.Add(b)
	}
	return container.NewVScroll(control.Inset(4, 4, rail))
}
