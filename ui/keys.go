package ui

import (
	"runtime"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

// Keys that act for as long as they are held.
const (
	keyHoldPan   = fyne.KeySpace
	keyHoldPhoto = fyne.KeyP
)

type key struct {
	name     fyne.KeyName
	modifier fyne.KeyModifier
}

func bare(name fyne.KeyName) key { return key{name, 0} }
func ctrl(name fyne.KeyName) key { return key{name, fyne.KeyModifierShortcutDefault} }
func ctrlShift(name fyne.KeyName) key {
	return key{name, fyne.KeyModifierShortcutDefault | fyne.KeyModifierShift}
}

func (k key) shortcut() fyne.Shortcut {
	switch k { // Fyne never sends these two as custom shortcuts
	case ctrl(fyne.KeyZ):
		return &fyne.ShortcutUndo{}
	case ctrl(fyne.KeyY):
		return &fyne.ShortcutRedo{}
	}
	return &desktop.CustomShortcut{KeyName: k.name, Modifier: k.modifier}
}

// suitsMenu is false for a bare key on macOS, whose menus would take it from entries.
func (k key) suitsMenu() bool { return k.modifier != 0 || runtime.GOOS != "darwin" }

func (k key) String() string {
	s := string(k.name)
	if k.modifier&fyne.KeyModifierShift != 0 {
		s = "Shift+" + s
	}
	switch {
	case k.modifier&fyne.KeyModifierControl != 0:
		s = "Ctrl+" + s
	case k.modifier&fyne.KeyModifierSuper != 0:
		s = "Cmd+" + s
	}
	return s
}

// cornerKey returns the command's key, to print on its button.
func (c *command) cornerKey() string {
	if len(c.keys) == 0 {
		return ""
	}
	return c.keys[0].String()
}

func (w *window) listenToKeys() {
	canvas := w.win.Canvas()
	bareKeys := map[fyne.KeyName]*command{}
	for _, m := range w.menus() {
		for _, c := range slices.DeleteFunc(m.items, func(c *command) bool { return c == nil }) {
			for _, k := range c.keys {
				if k.modifier == 0 {
					bareKeys[k.name] = c
				} else {
					canvas.AddShortcut(k.shortcut(), func(fyne.Shortcut) { w.do(c) })
				}
			}
		}
	}
	for digit := range 10 {
		bareKeys[fyne.KeyName(rune('0'+digit))] = newCommand("", func() { w.pickLabelAt(digit) })
	}
	canvas.SetOnTypedKey(func(e *fyne.KeyEvent) {
		if w.prompt != nil {
			w.prompt.onKey(e.Name)
		} else if c := bareKeys[e.Name]; c != nil {
			w.do(c)
		}
	})
	if d, ok := canvas.(desktop.Canvas); ok {
		d.SetOnKeyDown(func(e *fyne.KeyEvent) { w.hold(e.Name, w.prompt == nil) })
		d.SetOnKeyUp(func(e *fyne.KeyEvent) { w.hold(e.Name, false) })
	}
}

func (w *window) hold(name fyne.KeyName, down bool) {
	switch name {
	case keyHoldPan:
		w.holdPan = down
	case keyHoldPhoto:
		w.holdPhoto = down
	default:
		return
	}
	w.refreshEasel()
}

// releaseKeys is for when the keyboard goes elsewhere, and no release will come.
func (w *window) releaseKeys() {
	w.hold(keyHoldPan, false)
	w.hold(keyHoldPhoto, false)
}
