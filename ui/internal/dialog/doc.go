// Package dialog has the modal dialogs: messages, file choosers and forms. All
// open on one [Stack], and answer to Enter and Escape.
package dialog
