// Kerf is a desktop app that cuts objects out of photos.
package main

import (
	"fmt"
	"os"
	"runtime"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"github.com/alecthomas/kong"

	"github.com/kerf-cut/kerf/assets"
	"github.com/kerf-cut/kerf/internal/version"
	"github.com/kerf-cut/kerf/ui"
)

func main() {
	var args struct {
		Path     string           `arg:"" optional:"" help:"A picture, a video, a TIFF stack, a .kerf project, a folder of pictures or a data set. Without one, a sample picture opens."`
		Sequence bool             `help:"Open a folder as the frames of a sequence."`
		Version  kong.VersionFlag `help:"Print the version."`
	}
	kong.Parse(&args, kong.Name("kerf"), kong.Description("Cut objects out of photos."),
		kong.Vars{"version": "kerf " + version.String},
		kong.Exit(func(code int) { os.Exit(min(code, 2)) })) // wrong usage exits 2, as in kerf-cli

	if why := whyNoDisplay(); why != "" {
		fmt.Fprintln(os.Stderr, "kerf: "+why+"; kerf-cli needs no display")
		os.Exit(1)
	}
	app.SetMetadata(fyne.AppMetadata{
		ID: version.AppID, Name: "Kerf", Version: version.String,
		Icon:       fyne.NewStaticResource("kerf.png", assets.Icon()),
		Migrations: map[string]bool{"fyneDo": true},
	})
	ui.Run(app.NewWithID(version.AppID), args.Path, args.Sequence)
}

// whyNoDisplay is asked first, since Fyne panics where it finds none.
func whyNoDisplay() string {
	switch {
	case runtime.GOOS == "windows" || runtime.GOOS == "darwin" || os.Getenv("DISPLAY") != "":
		return ""
	case os.Getenv("WAYLAND_DISPLAY") != "":
		return "on Wayland the window needs XWayland, to give it an X display: install the package xwayland and log in again"
	}
	return "there is no display (DISPLAY and WAYLAND_DISPLAY are unset)"
}
