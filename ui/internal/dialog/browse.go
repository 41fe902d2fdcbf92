package dialog

import (
	"cmp"
	"context"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"

	"github.com/kerf-cut/kerf/ui/internal/system"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// ChooseFile offers every file, since pictures are known by content and not by name.
func (s *Stack) ChooseFile(title string, chosen func(path string)) {
	s.choose(system.Choice{Title: title, Start: s.WorkingDir()}, chosen)
}

// choose falls back on Fyne's dialog where the system has none.
func (s *Stack) choose(c system.Choice, chosen func(path string)) {
	if s.Native == nil {
		s.chooseInWindow(c, chosen)
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	s.Ask(c.Title, "Choose in the dialog that has opened.", words.Choice{Name: "Cancel", Role: words.RoleCancel, Run: cancel})
	waiting, native := s.top, s.Native
	go func() {
		defer cancel()
		path, err := native(ctx, c)
		s.Post(func() {
			if s.top != waiting {
				return
			}
			waiting.Choose(words.Choice{Run: func() {
				if err != nil {
					s.Native = nil
					s.chooseInWindow(c, chosen)
				} else if path != "" {
					chosen(path)
				}
			}})
		})
	}()
}

func (s *Stack) chooseInWindow(c system.Choice, chosen func(path string)) {
	p := &Prompt{Title: c.Title, onPath: chosen}
	if c.Folder {
		s.browse(p, c.Start, dialog.NewFolderOpen(func(dir fyne.ListableURI, err error) { p.EndBrowsing(dir, err) }, s.Window))
		return
	}
	s.browse(p, c.Start, dialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
		if file == nil || err != nil {
			p.EndBrowsing(nil, err)
			return
		}
		_ = file.Close() // nothing was written
		p.EndBrowsing(file.URI(), nil)
	}, s.Window))
}

// ChooseFolder begins at start, or in the working folder if that is empty.
func (s *Stack) ChooseFolder(title, start string, chosen func(path string)) {
	s.choose(system.Choice{Title: title, Start: cmp.Or(start, s.WorkingDir()), Folder: true}, chosen)
}

// EndBrowsing takes a file dialog's answer, in which nil means Cancel.
func (p *Prompt) EndBrowsing(picked fyne.URI, err error) {
	if p.stack.top != p {
		return // closed by the Escape key already
	}
	p.Choose(words.Choice{Run: func() {
		if err != nil {
			p.stack.ShowError("Cannot open that", err)
		} else if picked != nil {
			p.onPath(LocalPath(picked))
		}
	}})
}

func LocalPath(u fyne.URI) string { return filepath.FromSlash(u.Path()) }

// browse shows one of Fyne's file dialogs as the prompt p.
func (s *Stack) browse(p *Prompt, start string, d *dialog.FileDialog) {
	if dir, err := storage.ListerForURI(storage.NewFileURI(start)); err == nil {
		d.SetLocation(dir)
	}
	p.Choices, p.hide = []words.Choice{words.CancelChoice}, d.Hide
	s.push(p)
	d.SetTitleText(p.Title)
	d.SetView(dialog.ListView) // the grid would decode every photo for its thumbnail
	d.Show()
	d.Resize(fyne.NewSize(820, 560).Min(s.Window.Canvas().Size().SubtractWidthHeight(24, 24)))
}
