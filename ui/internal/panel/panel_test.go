package panel

import (
	"image"
	"slices"
	"testing"

	"fyne.io/fyne/v2/test"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

func newSidebar(t *testing.T) (*Sidebar, SidebarState) {
	test.NewTempApp(t).Settings().SetTheme(control.NewTheme(control.ThemeLight))
	c := control.NewCommand("", func() {})
	s := NewSidebar(&control.Dispatcher{OnCommand: func(c *control.Command) { c.Run() }}, SidebarCommands{c, c, c, c}, 1, 1024)
	p := &project.Project{Size: image.Pt(100, 100), Labels: document.StartingLabels()}
	return s, SidebarState{Project: p, Label: 1, Diameter: 8, Opacity: 0.5}
}

func TestLabelRowsShowAreasAndReportClicks(t *testing.T) {
	s, state := newSidebar(t)
	state.Areas[1] = 1250
	s.Display(state)
	row := s.Labels.Rows.Objects[1].(*LabelRow)
	if row.Area.Value != "1,250 px · 12.5%" || !row.chosen {
		t.Errorf("area %q, chosen: %v", row.Area.Value, row.chosen)
	}
	var got []string
	report := func(what string) func(uint8) {
		return func(id uint8) { got = append(got, what+" "+state.Project.Labels.Get(id).Name) }
	}
	s.Labels.OnPick, s.Labels.OnEdit, s.Labels.OnToggleHidden = report("pick"), report("edit"), report("hide")
	test.Tap(row)
	test.TapSecondary(row)
	test.Tap(row.Eye)
	if want := []string{"pick object", "edit object", "hide object"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestADialChangesItsSettingAlone(t *testing.T) {
	s, state := newSidebar(t)
	state.Project.Settings.Stages = 7
	doc := document.New(state.Project, "")
	s.OnDraft, s.OnCommit = doc.Draft, doc.Commit
	s.Display(state)
	s.Smoothness.SetValue(1)
	if got, want := doc.Committed().Settings, (project.Settings{Smoothness: 2, Stages: 7}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestTheFileListShowsWithAFolder(t *testing.T) {
	s, state := newSidebar(t)
	var picked []int
	s.Files.OnPick = func(entry int) { picked = append(picked, entry) }
	state.Folder = &folder.Folder{Entries: []folder.Entry{{Picture: "a.png", Done: true}, {Picture: "b.png"}}}
	state.Entry = 1
	s.Display(state)
	s.Files.List.Select(0)
	if !s.Files.content.Visible() || s.Files.Summary.Value != "1 of 2 done" || !slices.Equal(picked, []int{0}) {
		t.Errorf("visible: %v, summary %q, picked %v", s.Files.content.Visible(), s.Files.Summary.Value, picked)
	}
	state.Folder = nil
	if s.Display(state); s.Files.content.Visible() {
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
