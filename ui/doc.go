// Package ui is Kerf's window.
//
// The project's marks are the only state that matters. Every edit goes through
// window.commit, which records it, autosaves it and asks for a solve; then
// window.refresh brings each panel in line. Everything here runs on the
// interface's goroutine. Solves and file work run on others, on versions of the
// project that never change, and come back through window.post.
package ui
