// Package control has the widgets, layouts, theme and commands that the parts of
// the window are built from. It knows nothing of pictures or marks.
package control
