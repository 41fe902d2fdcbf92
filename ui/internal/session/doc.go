// Package session is the window's work without the window: what is open, its
// edits and their solves, saving, recovery, and stepping through a folder, a data
// set or a sequence. It needs no Fyne, and reaches the user through its [Links].
//
// The project is the only state that matters. Every edit goes through
// [Session.Commit], which records it, autosaves it and solves what it touched. All
// methods run on one goroutine. Solves and file work run on others, on versions
// of the project that never change, and come back through Links.Post.
package session
