package panel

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
	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

const (
	sideWidth = 250
	maxStages = 100
)

// A SidebarState is all that the sidebar shows.
type SidebarState struct {
	Project  *project.Project
	Areas    [256]int       // pixels of each label
	Label    uint8          // the one in hand
	Diameter float64        // of the brush, in picture pixels
	Opacity  float64        // from 0 to 1
	Folder   *folder.Folder // may be nil
	Entry    int            // the picture's place in the folder
}

// SidebarCommands are the commands that have a button in the sidebar.
type SidebarCommands struct{ AddLabel, Snap, Previous, Next *control.Command }

// The Sidebar holds the labels, the settings and the folder's pictures.
type Sidebar struct {
	OnDiameter, OnOpacity func(float64)
	// OnDraft reports a setting while it is dragged, and OnCommit when it is let go.
	OnDraft, OnCommit func(document.Change)

	settings project.Settings
	Labels   *LabelList
	Files    *FileList
	Content  *fyne.Container

	Size, Opacity, Smoothness, Stages *control.Dial
	Flat                              *widget.Check
	disclose                          *control.Chip
	loaded, advanced                  fyne.CanvasObject
	panels                            *fyne.Container
	scroll                            *container.Scroll
}

// NewSidebar offers brushes from the thinnest diameter to the thickest.
func NewSidebar(buttons *control.Dispatcher, c SidebarCommands, thinnest, thickest float64) *Sidebar {
	s := &Sidebar{Labels: newLabelList(buttons, c.AddLabel), Files: newFileList(buttons, c.Previous, c.Next)}
	s.Size = control.NewDial("Brush size", math.Log2(thinnest), math.Log2(thickest), 0.05)
	s.Size.OnChanged = func(v float64) { s.OnDiameter(math.Exp2(v)) }
	s.Opacity = control.NewDial("Opacity", 0, 100, 5)
	s.Opacity.OnChanged = func(v float64) { s.OnOpacity(v / 100) }

	s.Smoothness = control.NewDial("Smoothness", -2, 2, 0.25) // in doublings
	s.bind(s.Smoothness, func(to *project.Settings, v float64) { to.Smoothness = math.Round(100*math.Exp2(v)) / 100 })
	s.Stages = control.NewDial("β stages", 1, maxStages, 1) // 1 stands for the default
	s.bind(s.Stages, func(to *project.Settings, v float64) {
		if to.Stages = int(v); v == 1 {
			to.Stages = 0
		}
	})
	s.Flat = widget.NewCheck("Flat: anneal every pixel (slow)", func(on bool) {
		control.Unfocus(s.Flat)
		settings := s.settings
		settings.Flat = on
		s.OnCommit(document.SetSettings(settings))
	})
	s.advanced = control.Column(0, s.Stages.Content, control.Inset(0, 3, s.Flat))
	s.advanced.Hide()
	s.disclose = buttons.Chip(control.NewCommand("The annealing schedule and the flat mode", s.toggleAdvanced), "Advanced", theme.MenuExpandIcon())

	s.loaded = control.Column(4, widget.NewSeparator(), control.Inset(2, control.Margin, control.NewHeading("Loaded mask")),
		control.Inset(0, 4, buttons.Chip(c.Snap, "Snap edges to the photo", theme.ViewRestoreIcon())))
	s.panels = control.Column(6, s.Labels.content, s.loaded, widget.NewSeparator(),
		control.Inset(2, 0, control.Column(2, s.Size.Content, s.Opacity.Content, s.Smoothness.Content)),
		widget.NewSeparator(), control.Inset(0, 4, s.disclose), s.advanced)
	s.scroll = container.NewVScroll(control.AtLeast(sideWidth, s.panels))
	s.Content = container.New(sideLayout{}, s.scroll, s.Files.content)
	return s
}

// bind makes a dial change a setting: as a draft while it is dragged, and as
// one undoable change at the end.
func (s *Sidebar) bind(d *control.Dial, set func(*project.Settings, float64)) {
	change := func(v float64) document.Change {
		settings := s.settings
		set(&settings, v)
		return document.SetSettings(settings)
	}
	d.OnChanged = func(v float64) { s.OnDraft(change(v)) }
	d.OnChangeEnded = func(v float64) { s.OnCommit(change(v)) }
}

func (s *Sidebar) toggleAdvanced() {
	control.SetVisible(s.advanced, !s.advanced.Visible())
	s.layOut()
	if s.advanced.Visible() {
		s.disclose.SetIcon(theme.MenuDropDownIcon())
		s.scroll.ScrollToBottom()
	} else {
		s.disclose.SetIcon(theme.MenuExpandIcon())
	}
}

func (s *Sidebar) Display(state SidebarState) {
	settings := state.Project.Settings
	s.settings = settings
	s.Size.Reading.Set(fmt.Sprintf("%.0f px", state.Diameter))
	if math.Round(math.Exp2(s.Size.Value)) != state.Diameter {
		s.Size.Slider.Display(math.Log2(state.Diameter))
	}
	s.Opacity.Display(math.Round(100*state.Opacity), fmt.Sprintf("%.0f%%", 100*state.Opacity))
	smoothness := cmp.Or(settings.Smoothness, 1)
	s.Smoothness.Display(math.Round(4*math.Log2(smoothness))/4, fmt.Sprintf("× %g", smoothness))
	if settings.Stages == 0 {
		s.Stages.Display(1, "default")
	} else {
		s.Stages.Display(float64(settings.Stages), fmt.Sprint(settings.Stages))
	}
	if s.Flat.Checked != settings.Flat {
		s.Flat.Checked = settings.Flat
		s.Flat.Refresh()
	}
	labelsGrew, filesToggled := s.Labels.show(state), s.Files.show(state.Folder, state.Entry, s.layOut)
	if control.SetVisible(s.loaded, state.Project.Marks.Base != nil) || labelsGrew || filesToggled {
		s.layOut()
	}
}

func (s *Sidebar) layOut() { s.Content.Refresh() }

// sideLayout gives the panels the height that they ask for and the folder's
// list the rest, but never less than its own minimum.
type sideLayout struct{}

func (sideLayout) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return objects[0].MinSize().AddWidthHeight(0, control.VisibleSize(objects[1]).Height)
}

func (sideLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	panels, files := objects[0].(*container.Scroll), objects[1]
	height := size.Height
	if files.Visible() {
		height = min(panels.Content.MinSize().Height, size.Height-files.MinSize().Height)
	}
	control.Place(panels, 0, 0, size.Width, height)
	control.Place(files, 0, height, size.Width, size.Height-height)
}
