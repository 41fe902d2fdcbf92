// Package version holds the number of this release.
package version

// String is the release's number. The Makefile reads it from this line, and a
// test holds FyneApp.toml to it.
const String = "1.2.0"

// AppID names the app to the desktop, and the folder of its preferences.
const AppID = "io.github.kerf_cut.Kerf"
