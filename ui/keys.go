package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/kerf-cut/kerf/ui/internal/control"
)

// Keys that act for as long as they are held.
const (
	keyHoldPan   = fyne.KeySpace
	keyHoldPhoto = fyne.KeyP
)

var (
	bare, ctrl, ctrlShift = control.Bare, control.Ctrl, control.CtrlShift

	keyUndo = ctrl(fyne.KeyZ)
)

func (w *window) listenToKeys(post func(func())) {
	canvas := w.win.Canvas()
	bareKeys := map[fyne.KeyName]*control.Command{}
	for _, m := range w.menus() {
		for _, c := range slices.DeleteFunc(m.Items, func(c *control.Command) bool { return c == nil }) {
			for _, k := range c.Keys {
				if k.Modifier == 0 {
					bareKeys[k.Name] = c
				} else {
					canvas.AddShortcut(k.Shortcut(), func(fyne.Shortcut) { w.do(c) })
				}
			}
		}
	}
	for digit := range 10 {
		bareKeys[fyne.KeyName(rune('0'+digit))] = control.NewCommand("", func() {
			if w.shifted && len(w.work.Selected) > 0 {
				w.classes.assignAt(digit)
			} else {
				w.classes.pickAt(digit)
			}
		})
	}
	canvas.SetOnTypedKey(func(e *fyne.KeyEvent) {
		if p := w.dialogs.Current(); p != nil {
			p.OnKey(e.Name)
		} else if c := bareKeys[e.Name]; !w.easel.Answer(e.Name) && c != nil {
			if w.do(c); w.dialogs.IsOpen() && len(e.Name) == 1 {
				w.dialogs.Echoing = true
				post(func() { w.dialogs.Echoing = false })
			}
		}
	})
	if d, ok := canvas.(desktop.Canvas); ok {
		d.SetOnKeyDown(func(e *fyne.KeyEvent) { w.hold(e.Name, !w.dialogs.IsOpen()) })
		d.SetOnKeyUp(func(e *fyne.KeyEvent) { w.hold(e.Name, false) })
	}
}

func (w *window) hold(name fyne.KeyName, down bool) {
	switch name {
	case desktop.KeyShiftLeft, desktop.KeyShiftRight:
		w.shifted = down
		return
	case keyHoldPan:
		w.viewing.holdPan = down
	case keyHoldPhoto:
		w.viewing.holdPhoto = down
	default:
		return
	}
	w.refreshEasel()
}

// releaseKeys is for when the keyboard goes elsewhere, and no release will come.
func (w *window) releaseKeys() {
	w.shifted = false
	w.hold(keyHoldPan, false)
	w.hold(keyHoldPhoto, false)
}
