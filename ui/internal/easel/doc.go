// Package easel is the canvas: it draws a scene through a viewport, and its tools
// turn the mouse into changes of the objects.
//
// A tool is one file and one entry in [Tools]. The tool rail, the menu, the keys
// and the help all follow from that table.
package easel
