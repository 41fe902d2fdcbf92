// Package ui is Kerf's window. It wires together the parts under ui/internal,
// none of which knows the window:
//
//   - session: what is open, its edits and solves, saving and recovery; no Fyne
//   - easel: the canvas and its tools
//   - inspector: the β inspector, its plots and the probe
//   - timeline: the frames of a sequence, and the commands on them
//   - panel: the sidebar and the status bar
//   - dialog: messages, file choosers and forms
//   - system: the clipboard and the system's file dialogs
//   - control: the widgets, commands and theme that the others are built from
//
// A part reports what the user did through a callback, the session changes, and
// window.refresh brings every part in line. All of that runs on the interface's
// goroutine.
package ui
