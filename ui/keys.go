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
	bareKeys, frameKeys := map[fyne.KeyName]*control.Command{}, map[fyne.KeyName]*control.Command{}
	for _, m := range w.menus() {
		for _, c := range slices.DeleteFunc(m.Items, func(c *control.Command) bool { return c == nil }) {
			for _, k := range c.Keys {
				switch {
				case k.Modifier != 0:
					canvas.AddShortcut(k.Shortcut(), func(fyne.Shortcut) { w.do(c) })
				case slices.Contains(w.timeline.MenuItems(), c):
					frameKeys[k.Name] = c
				default:
					bareKeys[k.Name] = c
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
	commandOf := func(name fyne.KeyName) *control.Command {
		if c := frameKeys[name]; c != nil && c.IsEnabled() && !w.keepsKey(bareKeys[name]) {
			return c
		}
		return bareKeys[name]
	}
	canvas.SetOnTypedKey(func(e *fyne.KeyEvent) {
		name := control.KeyOf(e)
		if p := w.dialogs.Current(); p != nil {
			p.OnKey(name)
		} else if c := commandOf(name); !w.altGr && !w.easel.Answer(name) && c != nil {
			if w.do(c); w.dialogs.IsOpen() && len(name) == 1 {
				w.dialogs.Echoing = true
				post(func() { w.dialogs.Echoing = false })
			}
		}
	})
	// Many layouts type [ and ] with AltGr and another key, whose own command must not run.
	canvas.SetOnTypedRune(func(r rune) {
		if w.altGr && (r == '[' || r == ']') {
			w.do(bareKeys[fyne.KeyName(r)])
		}
	})
	if d, ok := canvas.(desktop.Canvas); ok {
		d.SetOnKeyDown(func(e *fyne.KeyEvent) {
			if w.hold(control.KeyOf(e), !w.dialogs.IsOpen()); e.Name == fyne.KeyTab && !w.dialogs.IsOpen() {
				post(canvas.Unfocus) // or the slider that Tab is about to reach would swallow every key
			}
		})
		d.SetOnKeyUp(func(e *fyne.KeyEvent) { w.hold(control.KeyOf(e), false) })
	}
}

// keepsKey reports whether c, which may be nil, comes before the timeline's command of the
// same key. An open inspector's do, and after a mend Escape deselects before it stops the redoing.
func (w *window) keepsKey(c *control.Command) bool {
	if c == w.commands.objects.none {
		return c.IsEnabled() && !w.work.Sequence().Propagator.Asked()
	}
	return c != nil && w.inspector.IsOpen() && slices.Contains(w.inspector.MenuItems(), c)
}

func (w *window) hold(name fyne.KeyName, down bool) {
	switch name {
	case desktop.KeyShiftLeft, desktop.KeyShiftRight:
		w.shifted = down
		return
	case desktop.KeyAltRight:
		w.altGr = down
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
	w.shifted, w.altGr = false, false
	w.hold(keyHoldPan, false)
	w.hold(keyHoldPhoto, false)
}
