package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// An entry is a line of text in a prompt, which gets its Enter and Escape.
type entry struct {
	widget.Entry
	w *window
}

func (w *window) newEntry(value string) *entry {
	e := &entry{w: w}
	e.Text, e.Scroll, e.Wrapping = value, container.ScrollHorizontalOnly, fyne.TextWrap(fyne.TextTruncateClip)
	e.ExtendBaseWidget(e)
	return e
}

func (e *entry) TypedKey(ev *fyne.KeyEvent) {
	if !e.w.prompt.onKey(ev.Name) {
		e.Entry.TypedKey(ev)
	}
}

// focus takes the keyboard, with the text selected so that typing replaces it.
func (e *entry) focus() {
	e.w.win.Canvas().Focus(e)
	e.TypedShortcut(&fyne.ShortcutSelectAll{})
}

// field returns a line of a form.
func field(name string, input fyne.CanvasObject) fyne.CanvasObject {
	return inset(0, 6, between(atLeast(60, newText(name)), input, nil))
}

// A dropDown is a choice from a list in a prompt, which gets its Enter and Escape.
type dropDown struct {
	widget.Select
	w *window
}

func (w *window) newDropDown(options []string, onChanged func(string)) *dropDown {
	d := &dropDown{widget.Select{Options: options, OnChanged: onChanged}, w}
	d.ExtendBaseWidget(d)
	return d
}

func (d *dropDown) TypedKey(ev *fyne.KeyEvent) {
	if !d.w.prompt.onKey(ev.Name) {
		d.Select.TypedKey(ev)
	}
}
