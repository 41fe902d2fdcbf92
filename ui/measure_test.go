package ui

import (
	"image"
	"math"
	"os"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/annotation/scale"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/imagefile/tiff"
	"github.com/kerf-cut/kerf/ui/internal/dialog"
)

// microscopist opens two time points of so many slices. The red block has 1000 at the first, and 2000 at the second.
func microscopist(t *testing.T, depths int) *user {
	data, err := tiff.Labels{Size: pictureBounds.Size(), Times: min(depths, 2), Depths: depths, Top: 2000, Scale: scale.Scale{X: 0.5, Y: 0.5, Z: 2, Unit: scale.Micron},
		Page: func(n int) []uint32 {
			page := make([]uint32, pictureBounds.Dx()*pictureBounds.Dy())
			for i := range page {
				if image.Pt(i%pictureBounds.Dx(), i/pictureBounds.Dx()).In(redBlock) {
					page[i] = uint32(1000 * (1 + n/depths))
				}
			}
			return page
		}}.Encode()
	path := filepath.Join(t.TempDir(), "cells.tif")
	must(t, err)
	must(t, os.WriteFile(path, data, 0o666))
	return launch(t, t.TempDir(), path)
}

func (u *user) measured() string {
	u.pick("Measure…")
	u.answer("Measurements", "Export as CSV…")
	u.enter(u.path("table.csv"))
	return text(u.t.(*testing.T), u.path("table.csv"))
}

func TestAScaleIsShownMeasuredAndExported(t *testing.T) {
	u := microscopist(t, 1)
	length, label := scale.Round(150/u.easel.View.Scale*0.5, scale.Micron)
	equal(t, "the bar's text", u.easel.Bar.Text.Text, label)
	equal(t, "the bar in pixels", math.Round(float64(u.easel.Bar.Bar.Size().Width)/u.easel.View.Scale), 2*length)
	u.boxRed()
	contains(t, u.measured(), "1,object,1152,134,31.75,37.75,µm,4608,1000\n")

	u.work.Files.Export(u.path("labels.tif"), format.Stacked, format.Options{})
	u.settle()
	equal(t, "the mask's pixel", loadMask(t, u.path("labels.tif")).Scale.X, 0.5)
	equal(t, "a photo has a bar", newUser(t).easel.Bar.Bar.Visible(), false)
}

func TestATimePointIsChosenAndMeasuredAsAVolume(t *testing.T) {
	u := microscopist(t, 3)
	equal(t, "the place", u.project().View.Place, imagefile.Place{Time: 1})
	u.pick("Channels, range and slices…")
	u.win.Canvas().FocusNext()
	u.win.Canvas().FocusNext()
	equal(t, "the time's entry", u.win.Canvas().Focused().(*dialog.Entry).Text, "1")
	u.enter("2")
	u.boxRed()
	u.pick("Propagate forwards")
	u.wantFrames("Kcc", 2)
	contains(t, u.measured(), "1,object,6912,31.75,37.75,2,µm,13824,2000\n")

	u.press(ctrl(fyne.KeyS))
	u.answer("Save the project", "Save")
	equal(t, "the place when it is opened again", launch(t, t.TempDir(), u.work.Doc.Path).project().View.Place, imagefile.Place{Time: 2})
}
