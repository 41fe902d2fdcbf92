package session

import (
	"context"
	"errors"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

var (
	box   = image.Rect(8, 8, 24, 24)
	boxed = document.NewObject(1, 1).Then(document.SetBox(1, box))
)

// A rig stands in for the window. It takes every path that is proposed.
type rig struct {
	*Session
	t          *testing.T
	posted     chan func()
	question   string
	choices    []words.Choice
	recent     []string
	neighbours []image.Point
	expected   string // unless empty, a part of the warnings that are no fault
}

func (r *rig) Ask(title, _ string, choices ...words.Choice) { r.question, r.choices = title, choices }
func (r *rig) Tell(title, message string)                   { r.Ask(title, message) }
func (r *rig) ShowError(title string, _ error)              { r.Ask(title, "") }
func (r *rig) ChooseFile(title string, _ func(string))      { r.Ask(title, "") }
func (r *rig) ChooseFolder(title, _ string, _ func(string)) { r.Ask(title, "") }
func (r *rig) String(string) string                         { return Quick.stored }
func (r *rig) SetString(_, _ string)                        {}
func (r *rig) Say(string)                                   {}
func (r *rig) ShowProgress(string, func())                  {}
func (r *rig) HideProgress()                                {}
func (r *rig) List() []string                               { return r.recent }
func (r *rig) Add(path string)                              { r.recent = slices.Insert(r.recent, 0, path) }

func (r *rig) Warn(message string) {
	if r.expected == "" || !strings.Contains(message, r.expected) {
		r.t.Error(message)
	}
}

func (r *rig) AskPath(_, dir, stem, ext string, write func(string)) {
	write(filepath.Join(dir, stem+ext))
}

func start(t *testing.T, stateDir, path string) *rig {
	r := &rig{t: t, posted: make(chan func(), 1024)}
	r.Session = New(Links{
		StateDir: stateDir, Post: func(f func()) { r.posted <- f }, Asker: r, Status: r, Recent: r, Memory: r,
		OnChanged: func() {}, OnProgress: func() {}, OnFrame: func() {}, OnThumbnail: func() {},
		OnOpened: func(neighbour image.Point) { r.neighbours = append(r.neighbours, neighbour) },
	})
	t.Cleanup(func() { _ = r.ShutDown() }) // the test may have done so already
	r.rest = 0
	r.Start(path, AsFits)
	r.settle()
	return r
}

func (r *rig) settle() {
	for !r.Idle() {
		select {
		case f := <-r.posted:
			f()
		case <-time.After(time.Minute):
			r.t.Fatal("the session never came to rest")
		}
	}
}

func (r *rig) answer(question, name string) {
	r.t.Helper()
	i := slices.IndexFunc(r.choices, func(c words.Choice) bool { return c.Name == name })
	if r.question != question || i < 0 {
		r.t.Fatalf("asked %q, want %q with the choice %q", r.question, question, name)
	}
	r.choices[i].Run()
	r.settle()
}

// pictures returns a folder with a.png and b.png, of 32×32 pixels.
func pictures(t *testing.T) string {
	dir := t.TempDir()
	for _, name := range []string{"a.png", "b.png"} {
		f, err := os.Create(filepath.Join(dir, name))
		if err != nil || png.Encode(f, image.NewGray(image.Rect(0, 0, 32, 32))) != nil || f.Close() != nil {
			t.Fatal("cannot write the picture", err)
		}
	}
	return dir
}

func TestWorkIsSavedBeforeItIsLeft(t *testing.T) {
	dir := pictures(t)
	r := start(t, t.TempDir(), filepath.Join(dir, "a.png"))
	r.Commit(boxed)
	r.Open.SwitchTo(filepath.Join(dir, "b.png"))
	r.answer("Save your work?", "Save")
	if r.Source.Name() != "b.png" || r.HasWork() {
		t.Fatalf("%s is open; it has marks: %v", r.Source.Name(), r.HasWork())
	}
	r.Open.SwitchTo(r.recent[1])
	if r.settle(); r.Source.Name() != "a.kerf" || r.Doc.Current().Objects[0].Box != box {
		t.Errorf("%s is open, with %+v", r.Source.Name(), r.Doc.Current().Objects)
	}
}

func TestNothingIsEditedWhileAnotherPictureOpens(t *testing.T) {
	dir := pictures(t)
	r := start(t, t.TempDir(), filepath.Join(dir, "a.png"))
	r.Open.SwitchTo(filepath.Join(dir, "b.png"))
	if r.Commit(boxed); !r.Blocked() || r.HasWork() {
		t.Errorf("blocked: %v, has marks: %v", r.Blocked(), r.HasWork())
	}
	r.settle()
}

func TestSteppingThroughAFolderSavesUnasked(t *testing.T) {
	dir := pictures(t)
	r := start(t, t.TempDir(), dir)
	r.Commit(boxed)
	r.Folder().GoToEntry(1)
	if r.settle(); r.question != "" || r.Source.Name() != "b.png" || !r.Folder().List.Entries[0].Done || r.Folder().Neighbour(1) >= 0 {
		t.Errorf("asked %q; %s is open in %+v", r.question, r.Source.Name(), r.Folder().List.Entries)
	}
	if want := []image.Point{{}, {32, 32}}; !slices.Equal(r.neighbours, want) {
		t.Errorf("neighbours are %v, want %v", r.neighbours, want)
	}
	if r.CheckWrite(filepath.Join(dir, "a.png")) == nil {
		t.Error("a picture of the folder may be overwritten")
	}
}

func TestUnsavedWorkIsRecovered(t *testing.T) {
	stateDir := t.TempDir()
	r := start(t, stateDir, filepath.Join(pictures(t), "a.png"))
	r.Commit(boxed)
	if err := r.ShutDown(); err != nil {
		t.Fatal(err)
	}
	r = start(t, stateDir, "")
	r.answer("Recover unsaved work?", "Recover")
	if r.Source.Name() != "a.png" || !r.Doc.Dirty() || !r.HasWork() {
		t.Errorf("%s is open, with %+v", r.Source.Name(), r.Doc.Current().Objects)
	}
}

func TestAFailedTaskCallsOffQuitting(t *testing.T) {
	r := start(t, t.TempDir(), filepath.Join(pictures(t), "a.png"))
	r.tasks.add(&task{failure: "Not written", run: func(context.Context) error { return errors.New("the disk is full") }})
	r.Quit(func() { t.Error("it quit") })
	if r.settle(); r.question != "Not written" {
		t.Errorf("asked %q", r.question)
	}
}
