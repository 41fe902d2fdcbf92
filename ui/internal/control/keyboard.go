package control

import (
	"runtime"

	"fyne.io/fyne/v2"
)

// The keys of a US keyboard, by their codes. PC codes run along each row from
// its first key; X11 adds 8 to them.
var (
	pcRows  = map[int]string{16: "QWERTYUIOP[]", 30: "ASDFGHJKL;'", 44: "ZXCVBNM,./"}
	macRows = map[int]string{0: "ASDFHGZXCV", 11: "BQWERYT", 30: "]OU[IP", 37: "LJ'K;\\,/NM."}
)

// KeyOf returns the name of a key. One that has none, such as a Cyrillic letter,
// is named after the key in its place on a US keyboard.
func KeyOf(e *fyne.KeyEvent) fyne.KeyName {
	if e.Name != fyne.KeyUnknown {
		return e.Name
	}
	return keyAt(e.Physical.ScanCode, runtime.GOOS)
}

func keyAt(code int, system string) fyne.KeyName {
	rows := pcRows
	switch {
	case system == "darwin":
		rows = macRows
	case system != "windows":
		code -= 8
	}
	for first, keys := range rows {
		if code >= first && code < first+len(keys) {
			return fyne.KeyName(keys[code-first:][:1])
		}
	}
	return fyne.KeyUnknown
}
