package panel

import (
	"fmt"
	"image"
	"image/color"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

func newSidebar(t *testing.T) (*Sidebar, SidebarState) {
	test.NewTempApp(t).Settings().SetTheme(control.NewTheme(control.ThemeLight))
	c := control.NewCommand("", func() {})
	s := NewSidebar(&control.Dispatcher{OnCommand: func(c *control.Command) { c.Run() }}, SidebarCommands{c, c, c, c, c, c, c})
	s.Content.Resize(fyne.NewSize(sideWidth, 600))
	p := &project.Project{Size: image.Pt(100, 100), Classes: document.StartingClasses()}
	return s, SidebarState{
		Project: p, Class: 1,
		ColorOf:   func(*project.Object) color.NRGBA { return color.NRGBA{} },
		Thumbnail: func(int) *image.NRGBA { return nil },
	}
}

func TestObjectRowsReportClicksAndCanBeRanked(t *testing.T) {
	s, state := newSidebar(t)
	var got []string
	report := func(what string) func(int) { return func(id int) { got = append(got, fmt.Sprint(what, id)) } }
	s.Objects.OnEdit, s.Objects.OnToggleHidden = report("edit "), report("hide ")
	s.Objects.OnMenu = func(id int, _ fyne.Position) { report("menu ")(id) }
	s.Objects.OnPick = func(id int, extend bool) { report(fmt.Sprint(extend, " "))(id) }
	for i, doubt := range []float64{0.1, 0.9, 0.5} {
		state.Project.Objects = append(state.Project.Objects, &project.Object{ID: i + 1, Class: 1, Doubt: doubt, Checked: i == 1})
	}
	state.ByDoubt = true
	s.Display(state)
	test.Tap(s.Objects.Row(0))
	test.TapSecondary(s.Objects.Row(1))
	test.Tap(s.Objects.Row(2).Eye)
	s.Objects.Row(2).MouseDown(&desktop.MouseEvent{Modifier: fyne.KeyModifierShift})
	test.Tap(s.Objects.Row(2))
	if want := []string{"false 3", "menu 1", "hide 2", "true 2"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestADialChangesItsSettingAlone(t *testing.T) {
	s, state := newSidebar(t)
	state.Project.Settings.Stages = 7
	var got project.Settings
	s.Settings.OnDraft, s.Settings.OnCommit = func(project.Settings) {}, func(to project.Settings) { got = to }
	s.Display(state)
	if s.Settings.Smoothness.SetValue(1); got != (project.Settings{Smoothness: 2, Stages: 7}) {
		t.Errorf("got %+v", got)
	}
}

func TestALongListHasRowsOnlyForWhatIsInSight(t *testing.T) {
	s, state := newSidebar(t)
	state.Folder, state.Entry = &folder.Folder{Entries: make([]folder.Entry, 10_000)}, 7000
	state.Folder.Entries[3].Done = true
	s.Display(state)
	l := s.Pictures
	if row := l.Row(7000); len(l.rows.Objects) > 10 || row.line.ID != 7000 || !row.line.Chosen || l.Summary.Value != "1 of 10,000 done" {
		t.Errorf("%d rows, of which the chosen shows %+v; the summary is %q", len(l.rows.Objects), row.line, l.Summary.Value)
	}
	state.Folder = nil
	if s.Display(state); l.content.Visible() {
		t.Error("the list stays without a folder")
	}
}

func TestATipCoversTheMessageForAWhile(t *testing.T) {
	test.NewTempApp(t)
	s := NewStatusBar(control.Row(0))
	s.Say("Saved")
	for _, c := range [][2]string{{"Undo", "Undo"}, {"", "Saved"}} {
		if s.Tip(c[0]); s.message.Value != c[1] {
			t.Errorf("with the tip %q, it says %q", c[0], s.message.Value)
		}
	}
}
