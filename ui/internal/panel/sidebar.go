package panel

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

const sideWidth = 270

// A SidebarState is all that the sidebar shows.
type SidebarState struct {
	Project  *project.Project
	Class    int   // the one in hand, or Background
	Selected []int // objects
	ColorOf  func(*project.Object) color.NRGBA
	ByDoubt  bool

	Folder    *folder.Folder   // may be nil
	Entry     int              // the picture's place in the folder
	Order     []int            // the pictures that are listed; nil for all, in their own order
	Summaries []folder.Summary // may be nil
	Sought    string
	Thumbnail func(entry int) *image.NRGBA // gives nil until it is made
}

// SidebarCommands are the commands that have a button in the sidebar.
type SidebarCommands struct{ AddClass, Merge, Delete, ByDoubt, Previous, Next, Filter *control.Command }

// The Sidebar holds the classes, the picture's objects, the folder's pictures and the settings.
type Sidebar struct {
	Classes, Objects, Pictures *List
	Search                     *Search
	Notice                     *Notice
	Settings                   *Settings
	Content                    *fyne.Container
}

var (
	iconMerge  = control.PathIcon("merge", "M3 3H15V9H21V21H9V15H3z M4.8 4.8V13.2H10.8V19.2H19.2V10.8H13.2V4.8z")
	iconFilter = control.PathIcon("filter", "M3 4H21L14 12.5V20L10 18V12.5z")
	iconRank   = control.PathIcon("rank", "M3 5H21V7.2H3z M3 10.9H15V13.1H3z M3 16.8H9V19H3z")
)

func NewSidebar(buttons *control.Dispatcher, c SidebarCommands) *Sidebar {
	s := &Sidebar{
		Classes: newList("Classes", "Rename, recolour or delete", buttons, buttons.Chip(c.AddClass, "Add", theme.ContentAddIcon())),
		Objects: newList("Objects", "Change its class", buttons,
			buttons.Chip(c.ByDoubt, "", iconRank), buttons.Chip(c.Merge, "", iconMerge), buttons.Chip(c.Delete, "", theme.DeleteIcon())),
		Pictures: newList("Pictures", "", buttons,
			buttons.Chip(c.Previous, "", theme.NavigateBackIcon()), buttons.Chip(c.Next, "", theme.NavigateNextIcon())),
	}
	s.Settings, s.Notice = newSettings(buttons, s.layOut), newNotice(buttons, s.layOut)
	s.Search, s.Pictures.rowHeight = newSearch("Search by name"), pictureRowHeight
	s.Pictures.head.Add(control.Inset(1, 6, control.Between(nil, s.Search, container.NewCenter(buttons.Chip(c.Filter, "", iconFilter)))))
	s.Classes.Summary.Set("for the next object")
	s.Pictures.content.Hide()
	s.Content = container.New(sideLayout{s}, s.Classes.content, s.Objects.content, s.Pictures.content, s.Notice.content, s.Settings.content)
	return s
}

func (s *Sidebar) Display(state SidebarState) {
	s.Settings.show(state.Project.Settings)
	if s.Search.Text != state.Sought && state.Sought == "" {
		s.Search.SetText("")
	}
	classesGrew, class := showClasses(s.Classes, state)
	_, object := showObjects(s.Objects, state)
	picturesGrew, picture := showPictures(s.Pictures, state)
	if control.SetVisible(s.Pictures.content, state.Folder != nil) || classesGrew || picturesGrew {
		s.layOut()
	}
	s.Classes.reveal(class)
	s.Objects.reveal(object)
	s.Pictures.reveal(picture)
}

func (s *Sidebar) layOut() { s.Content.Refresh() }

// sideLayout gives the classes and the pictures what they need, up to a share of
// the height, and the objects the rest.
type sideLayout struct{ *Sidebar }

func (sideLayout) MinSize([]fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(sideWidth, 4*headerHeight+6*rowHeight)
}

func (s sideLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	notice, settings := control.VisibleSize(s.Notice.content).Height, s.Settings.content.MinSize().Height
	room := size.Height - notice - settings
	need := func(l *List, share float32) float32 {
		if !l.content.Visible() {
			return 0
		}
		return min(l.head.MinSize().Height+l.height()+4, float32(int(share*room)))
	}
	classes, pictures := need(s.Classes, 0.3), need(s.Pictures, 0.4)
	y := float32(-1) // the first separator lies under the toolbar's
	for i, height := range []float32{classes, room - classes - pictures + 1, pictures, notice, settings} {
		control.Place(objects[i], 0, y, size.Width, height)
		y += height
	}
}
