package dialog

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/system"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

func newStack(t *testing.T) *Stack {
	canvas := test.NewTempApp(t).NewWindow("")
	canvas.Resize(fyne.NewSize(800, 600))
	return &Stack{Window: canvas, CheckWrite: func(string) error { return nil }, OnOpen: func() {}, OnAnswered: func() {}}
}

// enter replaces the text of the entry that has the keyboard, and presses Enter.
func enter(s *Stack, text string) {
	e := s.Window.Canvas().Focused().(*Entry)
	e.SetText(text)
	e.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
}

func TestKeysAnswerTheTopmostDialog(t *testing.T) {
	s, answers := newStack(t), ""
	for _, title := range []string{"lower", "upper"} {
		s.Ask(title, "",
			words.Choice{Role: words.RoleCancel, Run: func() { answers += title + " no;" }},
			words.Choice{Role: words.RoleConfirm, Run: func() { answers += title + " yes;" }})
	}
	for _, key := range []fyne.KeyName{fyne.KeyA, fyne.KeyEscape, fyne.KeyReturn} {
		s.Current().OnKey(key)
	}
	if answers != "upper no;lower yes;" || s.IsOpen() {
		t.Errorf("answers %q; still open: %v", answers, s.IsOpen())
	}
}

func TestAPathIsCheckedAndAFileIsReplacedOnlyByConsent(t *testing.T) {
	s, dir, written := newStack(t), t.TempDir(), ""
	s.CheckWrite = func(path string) error {
		if filepath.Base(path) == "precious.csv" {
			return errors.New("not that one")
		}
		return nil
	}
	old := filepath.Join(dir, "old.csv")
	if err := os.WriteFile(old, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	s.AskPath("Save", dir, "curves", ".csv", func(path string) { written = path })
	for name, want := range map[string]string{" ": "The file needs a name.", "a.txt": "The name must end in .csv.", "precious": "Not that one."} {
		if enter(s, name); s.Current().Problem.Text != want {
			t.Errorf("%q: got %q, want %q", name, s.Current().Problem.Text, want)
		}
	}
	if enter(s, "old"); written != "" {
		t.Fatalf("%s was written unasked", written)
	}
	if s.Current().OnKey(fyne.KeyReturn); written != old {
		t.Errorf("wrote %q, want %q", written, old)
	}
}

func TestTheClassFormTrimsTheName(t *testing.T) {
	s := newStack(t)
	var got annotation.Class
	want := annotation.Class{ID: 7, Name: "dog", Color: label.Default(1).Color}
	s.AskClass("", want, annotation.Classes{want}, func(c annotation.Class) { got = c }, nil)
	want.Name = "cat"
	if enter(s, " cat "); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestThePickerPutsTheBestMatchFirstAndANewNameLast(t *testing.T) {
	var classes annotation.Classes
	for _, name := range []string{"hot dog", "Dogwood", "dog", "cat"} {
		classes.Add(name)
	}
	for typed, want := range map[string][]string{
		"": {"hot dog", "Dogwood", "dog", "cat"}, "dog": {"dog", "Dogwood", "hot dog"}, "ca": {"cat", "ca"}, "emu": {"emu"},
	} {
		if got := matching(classes, typed); !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", typed, got, want)
		}
	}
	s, got := newStack(t), ""
	s.PickClass("", classes, func(name string) { got = name })
	for _, key := range []fyne.KeyName{fyne.KeyDown, fyne.KeyReturn} {
		s.Window.Canvas().Focused().TypedKey(&fyne.KeyEvent{Name: key})
	}
	if got != "Dogwood" {
		t.Errorf("picked %q", got)
	}
}

func TestTheExportFormKeepsATypedNameForEveryFormat(t *testing.T) {
	s, dir := newStack(t), t.TempDir()
	stages := []*segment.Stage{{Beta: 1}, {Beta: 2}, {Beta: 3}}
	for i, want := range format.All() {
		var path string
		var got format.Format
		var options format.Options
		form := s.AskExport(ExportRequest{
			Format: format.Default, Dir: dir, Stem: "cat", Stage: 2, Stages: func() []*segment.Stage { return stages },
			OnExport: func(p string, f format.Format, o format.Options) { path, got, options = p, f, o },
		})
		form.Target.name.SetText("mine.png")
		form.Formats.SetSelectedIndex(i)
		s.Current().OnKey(fyne.KeyReturn)
		if got != want || path != filepath.Join(dir, "mine"+want.Ext()) || (options.Stage == 2) != want.Has(format.Staged) {
			t.Errorf("%s: got %s at %s, stage %d", want, got, path, options.Stage)
		}
	}
}

func TestTheSystemsDialogIsUsedWhereThereIsOne(t *testing.T) {
	s, posted, got := newStack(t), make(chan func()), ""
	s.WorkingDir, s.Post = t.TempDir, func(f func()) { posted <- f }
	for _, fault := range []error{nil, errors.New("no portal")} {
		s.Native = func(context.Context, system.Choice) (string, error) { return "a.png", fault }
		s.ChooseFile("Open", func(path string) { got += path })
		if (<-posted)(); got != "a.png" || s.IsOpen() != (fault != nil) {
			t.Errorf("after %v: got %q; a dialog is open: %v", fault, got, s.IsOpen())
		}
	}
}
