package session

import (
	"context"
	"image"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// Links are what a session needs from its window. None may be nil.
type Links struct {
	StateDir  string       // for autosaves and the sample picture
	Post      func(func()) // runs a function on the session's goroutine
	Asker     Asker
	Status    StatusLine
	Recent    Recents
	Memory    Memory
	Clipboard Clipboard

	// OnChanged reports that anything may have changed, and OnProgress that
	// only a draft or the stage of a slow solve has.
	OnChanged, OnProgress func()
	// OnOpened reports a new picture, before OnChanged does. If it is the next
	// of the same folder, neighbour is the size of the last; otherwise it is zero.
	OnOpened func(neighbour image.Point)
	// OnFrame reports another frame of the sequence, before OnChanged does.
	OnFrame func()
	// OnMarksLoaded reports a mask or scribbles, which strokes go on with.
	OnMarksLoaded func()
	// OnThumbnail reports that one more is made.
	OnThumbnail func()
	// OnReview asks to bring an object into sight.
	OnReview func(*project.Object)
}

// An Asker puts questions to the user. Its methods return at once.
type Asker interface {
	Ask(title, message string, choices ...words.Choice)
	Tell(title, message string)
	ShowError(title string, err error)
	// ChooseFile asks for a file to read, and AskPath for one to write.
	ChooseFile(title string, chosen func(path string))
	ChooseFolder(title, start string, chosen func(path string))
	AskPath(title, dir, stem, ext string, write func(path string))
}

// A StatusLine shows what needs no answer.
type StatusLine interface {
	Say(message string)
	Warn(message string)
	ShowProgress(progress string, cancel func())
	HideProgress()
}

// Recents are the paths that were last opened or saved, the newest first.
type Recents interface {
	List() []string
	Add(path string)
}

// A Memory keeps the user's choices from one run to the next. An unknown key gives "".
type Memory interface {
	String(key string) string
	SetString(key, value string)
}

// A Clipboard takes and gives the files of pictures, on any goroutine.
type Clipboard interface {
	Copy(ctx context.Context, png []byte) error
	Paste(ctx context.Context) ([]byte, error)
}
