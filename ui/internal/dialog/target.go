package dialog

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/paths"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// A Target asks where to write a file. It stands in for Fyne's save dialog,
// which empties the old file before anything can be written.
type Target struct {
	stack   *Stack
	dir     string
	ext     string // added to a name that has no ending
	name    *Entry
	content fyne.CanvasObject
}

func (s *Stack) newTarget(dir, stem, ext string) *Target {
	t := &Target{stack: s, dir: dir, ext: ext, name: s.newEntry(stem + ext)}
	shown := control.NewText(words.ShortDir(dir)).Shrinking()
	change := widget.NewButton("Change…", func() {
		s.ChooseFolder("Choose a folder", t.dir, func(dir string) {
			t.dir = dir
			shown.Set(words.ShortDir(dir))
		})
	})
	t.content = control.Column(8, field("Name", t.name), field("Folder", control.Between(nil, shown, change)))
	return t
}

func (t *Target) Path() string {
	path := strings.TrimSpace(t.name.Text)
	if filepath.Ext(path) == "" {
		path += t.ext
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(t.dir, path)
	}
	return path
}

func (t *Target) check() error {
	path := t.Path()
	switch {
	case strings.TrimSpace(t.name.Text) == "":
		return errors.New("the file needs a name")
	case paths.IsDir(path):
		return fmt.Errorf("%s is a folder", path)
	}
	return t.stack.CheckWrite(path)
}

// ask shows body, which holds t.content. It calls write once the path has
// passed check and the user has agreed to replace any file there.
func (t *Target) ask(title, verb string, body fyne.CanvasObject, check func(path string) error, write func(path string)) {
	t.stack.showPrompt(title, body, promptWidth, words.CancelChoice, words.Choice{Name: verb, Role: words.RoleConfirm,
		Check: func() error {
			if err := t.check(); err != nil {
				return err
			}
			return check(t.Path())
		},
		Run: func() {
			path := t.Path()
			if _, err := os.Stat(path); err != nil {
				write(path)
				return
			}
			t.stack.Ask("Replace the file?", path+" exists already.",
				words.Choice{Name: "Back", Role: words.RoleCancel, Run: func() { t.ask(title, verb, body, check, write) }},
				words.Choice{Name: "Replace", Role: words.RoleConfirm, Run: func() { write(path) }})
		},
	})
	t.name.focus()
}

// AskPath asks where to write a file that must end in ext.
func (s *Stack) AskPath(title, dir, stem, ext string, write func(path string)) {
	t := s.newTarget(dir, stem, ext)
	t.ask(title, "Save", t.content, func(path string) error {
		if !strings.EqualFold(filepath.Ext(path), ext) {
			return fmt.Errorf("the name must end in %s", ext)
		}
		return nil
	}, write)
}
