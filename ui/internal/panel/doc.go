// Package panel has what stands around the canvas: the sidebar, with its lists
// and settings, and the status bar. A panel shows the state that it is given, and
// reports what the user does through its callbacks.
package panel
