package ui

import (
	"cmp"
	"fmt"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
)

const (
	sideWidth  = 250
	sideMargin = 10
	maxStages  = 100
)

// The sidebar holds the labels, the settings and the folder's pictures.
type sidebar struct {
	w       *window
	labels  *labelList
	files   *fileList
	content *fyne.Container

	size, opacity, smoothness, stages *dial
	flat                              *widget.Check
	disclose                          *chip
	loaded, advanced                  fyne.CanvasObject
	panels                            *fyne.Container
	scroll                            *container.Scroll
}

func newSidebar(w *window) *sidebar {
	s := &sidebar{w: w, labels: newLabelList(w), files: newFileList(w)}
	s.size = newDial("Brush size", math.Log2(minDiameter), math.Log2(maxDiameter), 0.05)
	s.size.OnChanged = func(v float64) { w.setDiameter(math.Exp2(v)); w.refresh() }
	s.opacity = newDial("Opacity", 0, 100, 5)
	s.opacity.OnChanged = func(v float64) { w.style.Opacity = v / 100; w.refresh() }

	s.smoothness = newDial("Smoothness", -2, 2, 0.25) // in doublings
	s.bind(s.smoothness, func(to *project.Settings, v float64) { to.Smoothness = math.Round(100*math.Exp2(v)) / 100 })
	s.stages = newDial("β stages", 1, maxStages, 1) // 1 stands for the default
	s.bind(s.stages, func(to *project.Settings, v float64) {
		if to.Stages = int(v); v == 1 {
			to.Stages = 0
		}
	})
	s.flat = widget.NewCheck("Flat: anneal every pixel (slow)", func(on bool) {
		unfocus(s.flat)
		settings := w.doc.Current().Settings
		settings.Flat = on
		w.commit(document.SetSettings(settings))
	})
	s.advanced = column(0, s.stages.content, inset(0, 3, s.flat))
	s.advanced.Hide()
	s.disclose = w.chip(newCommand("The annealing schedule and the flat mode", s.toggleAdvanced), "Advanced", theme.MenuExpandIcon())

	s.loaded = column(4, widget.NewSeparator(), inset(2, sideMargin, newHeading("Loaded mask")),
		inset(0, 4, w.chip(w.commands.snap, "Snap edges to the photo", theme.ViewRestoreIcon())))
	s.panels = column(6, s.labels.content, s.loaded, widget.NewSeparator(),
		inset(2, 0, column(2, s.size.content, s.opacity.content, s.smoothness.content)),
		widget.NewSeparator(), inset(0, 4, s.disclose), s.advanced)
	s.scroll = container.NewVScroll(atLeast(sideWidth, s.panels))
	s.content = container.New(sideLayout{}, s.scroll, s.files.content)
	return s
}

// bind makes a dial change a setting: as a draft while it is dragged, and as
// one undoable change at the end.
func (s *sidebar) bind(d *dial, set func(*project.Settings, float64)) {
	change := func(v float64) document.Change {
		settings := s.w.doc.Current().Settings
		set(&settings, v)
		return document.SetSettings(settings)
	}
	d.OnChanged = func(v float64) { s.w.draft(change(v)); s.refresh() }
	d.OnChangeEnded = func(v float64) { s.w.commit(change(v)) }
}

func (s *sidebar) toggleAdvanced() {
	setVisible(s.advanced, !s.advanced.Visible())
	s.layOut()
	if s.advanced.Visible() {
		s.disclose.setIcon(theme.MenuDropDownIcon())
		s.scroll.ScrollToBottom()
	} else {
		s.disclose.setIcon(theme.MenuExpandIcon())
	}
}

func (s *sidebar) refresh() {
	w := s.w
	settings := w.doc.Current().Settings
	s.size.reading.set(fmt.Sprintf("%.0f px", w.brush.diameter))
	if math.Round(math.Exp2(s.size.Value)) != w.brush.diameter {
		s.size.slider.show(math.Log2(w.brush.diameter))
	}
	s.opacity.show(math.Round(100*w.style.Opacity), fmt.Sprintf("%.0f%%", 100*w.style.Opacity))
	smoothness := cmp.Or(settings.Smoothness, 1)
	s.smoothness.show(math.Round(4*math.Log2(smoothness))/4, fmt.Sprintf("× %g", smoothness))
	if settings.Stages == 0 {
		s.stages.show(1, "default")
	} else {
		s.stages.show(float64(settings.Stages), fmt.Sprint(settings.Stages))
	}
	if s.flat.Checked != settings.Flat {
		s.flat.Checked = settings.Flat
		s.flat.Refresh()
	}
	labelsGrew, filesToggled := s.labels.refresh(), s.files.refresh()
	if setVisible(s.loaded, w.hasBase()) || labelsGrew || filesToggled {
		s.layOut()
	}
}

func (s *sidebar) layOut() { s.content.Refresh() }

// sideLayout gives the panels the height that they ask for and the folder's
// list the rest, but never less than its own minimum.
type sideLayout struct{}

func (sideLayout) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return objects[0].MinSize().AddWidthHeight(0, visibleSize(objects[1]).Height)
}

func (sideLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	panels, files := objects[0].(*container.Scroll), objects[1]
	height := size.Height
	if files.Visible() {
		height = min(panels.Content.MinSize().Height, size.Height-files.MinSize().Height)
	}
	place(panels, 0, 0, size.Width, height)
	place(files, 0, height, size.Width, size.Height-height)
}
