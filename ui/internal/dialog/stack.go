package dialog

import (
	"context"

	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/system"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// A Stack holds the open dialogs of one window. Only Native may be nil.
type Stack struct {
	Window fyne.Window
	// WorkingDir returns the folder in which a file is first looked for.
	WorkingDir func() string
	// CheckWrite returns an error if the file at path must not be replaced.
	CheckWrite func(path string) error
	// OnOpen is called before a dialog takes the mouse and the keys, and
	// OnAnswered after its choice has run.
	OnOpen, OnAnswered func()
	// Native, unless nil, shows the system's own file dialog, as system.Choose does.
	// Post brings its answer to the interface's goroutine.
	Native func(context.Context, system.Choice) (string, error)
	Post   func(func())
	// Echoing makes an entry drop the next character: that of the key which opened it.
	Echoing bool

	top *Prompt
}

// Current returns the dialog that takes the keys, or nil.
func (s *Stack) Current() *Prompt { return s.top }

func (s *Stack) IsOpen() bool { return s.top != nil }

// CloseAll closes every dialog without an answer.
func (s *Stack) CloseAll() {
	for s.top != nil {
		s.top.close()
	}
}

func (s *Stack) push(p *Prompt) {
	s.OnOpen()
	p.stack, p.below, s.top = s, s.top, p
}

// Ask shows a message with choices.
func (s *Stack) Ask(title, message string, choices ...words.Choice) {
	s.showPrompt(title, control.NewParagraph(message), promptWidth, choices...)
}

func (s *Stack) Tell(title, message string) {
	s.Ask(title, message, words.Choice{Name: "OK", Role: words.RoleConfirm})
}

func (s *Stack) ShowError(title string, err error) { s.Tell(title, words.Sentence(err)) }
