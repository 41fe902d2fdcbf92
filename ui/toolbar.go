package ui

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// chip returns a button that runs c and follows its state.
func (w *window) chip(c *command, name string, icon fyne.Resource) *chip {
	b := w.unsyncedChip(c, name, icon)
	w.chips = append(w.chips, b)
	return b
}

// unsyncedChip returns a button that runs c and, under the pointer, names it
// and its key in the status line.
func (w *window) unsyncedChip(c *command, name string, icon fyne.Resource) *chip {
	b := newChip(c, name, icon)
	b.OnTapped = func() { w.do(c) }
	b.OnHover = func(inside bool) {
		tip := strings.TrimSuffix(c.name, "…")
		if k := c.cornerKey(); k != "" {
			tip += " (" + k + ")"
		}
		if !inside || tip == name {
			tip = ""
		}
		w.status.tip(tip)
	}
	return b
}

// segments returns one button for each of a set of commands that exclude each other.
func (w *window) segments(commands ...*command) fyne.CanvasObject {
	chips := row(0)
	for _, c := range commands {
		chips.Add(w.chip(c, c.name, nil))
	}
	return newCard(chips)
}

func (w *window) newToolbar() fyne.CanvasObject {
	c := &w.commands
	return inset(4, 6, row(2,
		w.chip(c.open, "Open", theme.FolderOpenIcon()),
		w.chip(c.save, "Save", theme.DocumentSaveIcon()),
		w.chip(c.export, "Export", theme.UploadIcon()),
		inset(5, 3, widget.NewSeparator()),
		w.chip(c.undo, "", theme.ContentUndoIcon()),
		w.chip(c.redo, "", theme.ContentRedoIcon()),
		layout.NewSpacer(),
		w.segments(c.overlay, c.outline, c.cutout, c.mask),
		layout.NewSpacer(),
		w.chip(c.unsure, "Unsure?", iconUnsure),
		w.chip(c.inspect, "β inspector", iconCurve),
	))
}

func (w *window) newToolRail() fyne.CanvasObject {
	c := &w.commands
	tile := func(c *command, name string, icon fyne.Resource) fyne.CanvasObject {
		b := w.chip(c, name, icon)
		b.tile = true
		return b
	}
	return inset(4, 4, column(2,
		tile(c.box, "Box", iconBox), tile(c.brush, "Brush", iconBrush),
		tile(c.eraser, "Eraser", iconEraser), tile(c.pan, "Pan", iconPan),
	))
}
