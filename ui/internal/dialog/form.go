package dialog

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/ui/internal/control"
)

// An Entry is a line of text in a prompt, which gets its Enter and Escape.
type Entry struct {
	widget.Entry
	stack   *Stack
	onArrow func(by int) // may be nil
}

func (s *Stack) newEntry(value string) *Entry {
	e := &Entry{stack: s}
	e.Text, e.Scroll, e.Wrapping = value, container.ScrollHorizontalOnly, fyne.TextWrap(fyne.TextTruncateClip)
	e.ExtendBaseWidget(e)
	return e
}

func (e *Entry) TypedKey(ev *fyne.KeyEvent) {
	switch {
	case e.onArrow != nil && ev.Name == fyne.KeyUp:
		e.onArrow(-1)
	case e.onArrow != nil && ev.Name == fyne.KeyDown:
		e.onArrow(1)
	case !e.stack.top.OnKey(ev.Name):
		e.Entry.TypedKey(ev)
	}
}

func (e *Entry) TypedRune(r rune) {
	if e.stack.Echoing {
		e.stack.Echoing = false
		return
	}
	e.Entry.TypedRune(r)
}

// focus takes the keyboard, with the text selected so that typing replaces it.
func (e *Entry) focus() {
	e.stack.Window.Canvas().Focus(e)
	e.TypedShortcut(&fyne.ShortcutSelectAll{})
}

// field returns a line of a form.
func field(name string, input fyne.CanvasObject) fyne.CanvasObject {
	return control.Inset(0, 6, control.Between(control.AtLeast(60, control.NewText(name)), input, nil))
}

// A DropDown is a choice from a list in a prompt, which gets its Enter and Escape.
type DropDown struct {
	widget.Select
	stack *Stack
}

func (s *Stack) newDropDown(options []string, onChanged func(string)) *DropDown {
	d := &DropDown{widget.Select{Options: options, OnChanged: onChanged}, s}
	d.ExtendBaseWidget(d)
	return d
}

func (d *DropDown) TypedKey(ev *fyne.KeyEvent) {
	if !d.stack.top.OnKey(ev.Name) {
		d.Select.TypedKey(ev)
	}
}
