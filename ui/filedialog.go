package ui

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/work/folder"
)

// workingDir returns the folder in which file dialogs begin.
func (w *window) workingDir() string {
	if path := w.doc.Current().Picture; path != "" && path != w.samplePath() {
		return filepath.Dir(path)
	}
	if recent := w.app.Preferences().StringList(prefRecent); len(recent) > 0 && isDir(filepath.Dir(recent[0])) {
		return filepath.Dir(recent[0])
	}
	home, _ := os.UserHomeDir() // without one, names are taken from the current folder
	return home
}

// shortDir returns a folder's path as it fits into a dialog or a menu.
func shortDir(dir string) string {
	if home, err := os.UserHomeDir(); err == nil {
		if rest, err := filepath.Rel(home, dir); err == nil && filepath.IsLocal(rest) {
			dir = filepath.Join("Home", rest)
		}
	}
	return shortened(dir, 36)
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// chooseFile offers every file, since pictures are known by content and not by name.
func (w *window) chooseFile(title string, chosen func(path string)) {
	p := &prompt{title: title, onPath: chosen}
	w.browse(p, w.workingDir(), dialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
		if file == nil || err != nil {
			p.endBrowsing(nil, err)
			return
		}
		_ = file.Close() // nothing was written
		p.endBrowsing(file.URI(), nil)
	}, w.win))
}

func (w *window) chooseFolder(title, start string, chosen func(path string)) {
	p := &prompt{title: title, onPath: chosen}
	w.browse(p, start, dialog.NewFolderOpen(func(dir fyne.ListableURI, err error) { p.endBrowsing(dir, err) }, w.win))
}

// endBrowsing takes a file dialog's answer, in which nil means Cancel.
func (p *prompt) endBrowsing(picked fyne.URI, err error) {
	if p.w.prompt != p {
		return // closed by the Escape key already
	}
	p.choose(choice{run: func() {
		if err != nil {
			p.w.showError("Cannot open that", err)
		} else if picked != nil {
			p.onPath(localPath(picked))
		}
	}})
}

func localPath(u fyne.URI) string { return filepath.FromSlash(u.Path()) }

// browse shows one of Fyne's file dialogs as the prompt p.
func (w *window) browse(p *prompt, start string, d *dialog.FileDialog) {
	if dir, err := storage.ListerForURI(storage.NewFileURI(start)); err == nil {
		d.SetLocation(dir)
	}
	p.choices, p.hide = []choice{cancelChoice}, d.Hide
	w.push(p)
	d.SetTitleText(p.title)
	d.SetView(dialog.ListView) // the grid would decode every photo for its thumbnail
	d.Show()
	d.Resize(fyne.NewSize(820, 560).Min(w.win.Canvas().Size().SubtractWidthHeight(24, 24)))
}

// A target asks where to write a file. It stands in for Fyne's save dialog,
// which empties the old file before anything can be written.
type target struct {
	w       *window
	dir     string
	ext     string // added to a name that has no ending
	name    *entry
	content fyne.CanvasObject
}

func (w *window) newTarget(dir, stem, ext string) *target {
	t := &target{w: w, dir: dir, ext: ext, name: w.newEntry(stem + ext)}
	shown := newText(shortDir(dir)).shrinking()
	change := widget.NewButton("Change…", func() {
		w.chooseFolder("Choose a folder", t.dir, func(dir string) {
			t.dir = dir
			shown.set(shortDir(dir))
		})
	})
	t.content = column(8, field("Name", t.name), field("Folder", between(nil, shown, change)))
	return t
}

func (t *target) path() string {
	path := strings.TrimSpace(t.name.Text)
	if filepath.Ext(path) == "" {
		path += t.ext
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(t.dir, path)
	}
	return path
}

func (t *target) check() error {
	path := t.path()
	switch {
	case strings.TrimSpace(t.name.Text) == "":
		return errors.New("the file needs a name")
	case isDir(path):
		return fmt.Errorf("%s is a folder", path)
	}
	originals := []folder.Entry{{Picture: t.w.doc.Current().Picture}}
	if t.w.folder != nil {
		originals = slices.Concat(originals, t.w.folder.Entries)
	}
	for _, original := range originals {
		if err := files.Spare(original.Picture, path); err != nil {
			return err
		}
	}
	return nil
}

// ask shows body, which holds t.content. It calls write once the path has
// passed check and the user has agreed to replace any file there.
func (t *target) ask(title, verb string, body fyne.CanvasObject, check func(path string) error, write func(path string)) {
	t.w.showPrompt(title, body, promptWidth, cancelChoice, choice{name: verb, role: roleConfirm,
		check: func() error {
			if err := t.check(); err != nil {
				return err
			}
			return check(t.path())
		},
		run: func() {
			path := t.path()
			if _, err := os.Stat(path); err != nil {
				write(path)
				return
			}
			t.w.ask("Replace the file?", path+" exists already.",
				choice{name: "Back", role: roleCancel, run: func() { t.ask(title, verb, body, check, write) }},
				choice{name: "Replace", role: roleConfirm, run: func() { write(path) }})
		},
	})
	t.name.focus()
}

// askPath asks where to write a file that must end in ext.
func (w *window) askPath(title, dir, stem, ext string, write func(path string)) {
	t := w.newTarget(dir, stem, ext)
	t.ask(title, "Save", t.content, func(path string) error {
		if !strings.EqualFold(filepath.Ext(path), ext) {
			return fmt.Errorf("the name must end in %s", ext)
		}
		return nil
	}, write)
}

// pictureStem returns the picture's name without its ending.
func (w *window) pictureStem() string { return withoutExt(filepath.Base(w.doc.Current().Picture)) }

func withoutExt(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }
