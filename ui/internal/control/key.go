package control

import (
	"runtime"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

type Key struct {
	Name     fyne.KeyName
	Modifier fyne.KeyModifier
}

func Bare(name fyne.KeyName) Key { return Key{name, 0} }

// Ctrl is Cmd on macOS, but for the keys that hide and minimise a window there.
func Ctrl(name fyne.KeyName) Key {
	if runtime.GOOS == "darwin" && (name == fyne.KeyH || name == fyne.KeyM) {
		return Key{name, fyne.KeyModifierControl}
	}
	return Key{name, fyne.KeyModifierShortcutDefault}
}

func CtrlShift(name fyne.KeyName) Key {
	return Key{name, fyne.KeyModifierShortcutDefault | fyne.KeyModifierShift}
}

func (k Key) Shortcut() fyne.Shortcut {
	switch k { // Fyne never sends these as custom shortcuts
	case Ctrl(fyne.KeyZ):
		return &fyne.ShortcutUndo{}
	case Ctrl(fyne.KeyY):
		return &fyne.ShortcutRedo{}
	case Ctrl(fyne.KeyA):
		return &fyne.ShortcutSelectAll{}
	case Ctrl(fyne.KeyC):
		return &fyne.ShortcutCopy{Clipboard: fyne.CurrentApp().Clipboard()}
	case Ctrl(fyne.KeyV):
		return &fyne.ShortcutPaste{Clipboard: fyne.CurrentApp().Clipboard()}
	}
	return &desktop.CustomShortcut{KeyName: k.Name, Modifier: k.Modifier}
}

// SuitsMenu is false for a bare key on macOS, whose menus would take it from entries.
func (k Key) SuitsMenu() bool { return k.Modifier != 0 || runtime.GOOS != "darwin" }

func (k Key) String() string {
	s := string(k.Name)
	if k.Modifier&fyne.KeyModifierShift != 0 {
		s = "Shift+" + s
	}
	switch {
	case k.Modifier&fyne.KeyModifierControl != 0:
		s = "Ctrl+" + s
	case k.Modifier&fyne.KeyModifierSuper != 0:
		s = "Cmd+" + s
	}
	return s
}
