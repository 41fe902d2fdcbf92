package ui

import (
	"os"
	"path/filepath"
	"strconv"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/ui/internal/session"
	"github.com/kerf-cut/kerf/ui/internal/system"
)

// Run shows the window until it is closed. It opens path, which is a picture, a
// video, a project or a folder, or what was open last if path is empty. Run must
// be called on the main goroutine. With asSequence, a folder's pictures are the frames of a sequence.
func Run(app fyne.App, path string, asSequence bool) {
	form := session.AsFits
	if asSequence {
		form = session.AsSequence
	}
	w := newWindow(app, stateDir(), system.Clipboard{}, fyne.Do)
	w.dialogs.Native = system.Choose
	w.win.Resize(startingSize(app.Preferences()))
	w.win.CenterOnScreen()
	w.win.SetMaster()
	app.Lifecycle().SetOnStarted(func() { fyne.Do(func() { w.work.Start(path, form) }) })
	app.Lifecycle().SetOnExitedForeground(func() { fyne.Do(w.releaseKeys) })
	w.win.ShowAndRun()
	// This is reached after a signal too.
	if err := w.work.ShutDown(); err != nil {
		fyne.LogError("The last autosave failed", err)
	}
}

// stateDir returns the folder for autosaves and the sample picture.
func stateDir() string {
	dir, err := os.UserConfigDir()
	if err != nil {
		dir = os.TempDir()
	}
	return filepath.Join(dir, "kerf")
}

// startingSize is the last, or else one that fits a screen of 1280×720, also where FYNE_SCALE enlarges the units.
func startingSize(prefs fyne.Preferences) fyne.Size {
	if last := prefs.FloatList(prefSize); len(last) == 2 && last[0] > 0 && last[1] > 0 {
		return fyne.NewSize(float32(last[0]), float32(last[1]))
	}
	scale, err := strconv.ParseFloat(os.Getenv("FYNE_SCALE"), 32)
	if err != nil || scale < 1 {
		scale = 1
	}
	if scale >= 2 { // which nobody sets on less than 2560×1440
		scale /= 2
	}
	return fyne.NewSize(1260/float32(scale), 660/float32(scale))
}
