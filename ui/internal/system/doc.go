// Package system reaches what Fyne does not: pictures on the clipboard, and the
// system's own file dialogs. Its functions block, so they are for a goroutine
// other than the interface's.
package system

import "errors"

// ErrNoPicture means that the clipboard holds none.
var ErrNoPicture = errors.New("there is no picture on the clipboard")

// Clipboard is the system's.
type Clipboard struct{}

// A Choice asks for a file or a folder.
type Choice struct {
	Title, Start string
	Folder       bool
}
