package folder

import (
	"context"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/project"
)

// HighDoubt is that from which an object calls for a look.
const HighDoubt = 0.4

// A Summary is what filters need to know of a picture's work.
type Summary struct {
	Classes []int // of its objects
	Doubt   float64
	Empty   bool // it is known to have no object
}

// Summarise takes a project whose classes are the folder's.
func Summarise(p *project.Project) Summary {
	s := Summary{Doubt: DoubtOf(p), Empty: p.Empty}
	for _, o := range p.Objects {
		if !slices.Contains(s.Classes, o.Class) {
			s.Classes = append(s.Classes, o.Class)
		}
	}
	return s
}

// Summaries reads every picture's work. One that cannot be read has none, and is reported when it is opened.
func (f *Folder) Summaries(ctx context.Context, progress func(done, total int)) ([]Summary, error) {
	all := make([]Summary, len(f.Entries))
	for i := 0; i < len(all) && ctx.Err() == nil; i++ {
		progress(i, len(all))
		if w, err := f.Load(i); err == nil {
			f.Table.Adopt(w.Project)
			all[i] = Summarise(w.Project)
		}
	}
	return all, ctx.Err()
}

// A State is a kind of picture that a filter shows.
type State string

// States lists them in the order in which they are offered. The first is all pictures.
var States = []State{"", New, Done, Empty, ToReview, Doubtful}

// The states.
const (
	New      State = "New"
	Done     State = "Done"
	Empty    State = "Empty"
	ToReview State = "To review"
	Doubtful State = "Doubt over 40%"
)

// A Filter chooses pictures. Its zero value takes all.
type Filter struct {
	Text  string // words that the name must hold, in any case
	State State
	Class *int // unless nil, one that the picture must have
}

// ReadsWork reports whether it needs the summaries.
func (by Filter) ReadsWork() bool { return by.State != "" || by.Class != nil }

// Apply returns the pictures that pass, in an order, which is the folder's own if nil.
func (by Filter) Apply(f *Folder, summaries []Summary, order []int) []int {
	passed, sought := []int{}, strings.Fields(files.Fold(by.Text))
	for i := range f.Entries {
		if order != nil {
			i = order[i]
		}
		e, name := &f.Entries[i], files.Fold(f.Entries[i].Name)
		if !slices.ContainsFunc(sought, func(word string) bool { return !strings.Contains(name, word) }) && (!by.ReadsWork() || by.passes(e, summaries[i])) {
			passed = append(passed, i)
		}
	}
	return passed
}

func (by Filter) passes(e *Entry, s Summary) bool {
	states := map[State]bool{"": true, New: !e.Done, Done: e.Done, Empty: s.Classes == nil && (s.Empty || e.source != nil), ToReview: s.Doubt > 0, Doubtful: s.Doubt > HighDoubt}
	return states[by.State] && (by.Class == nil || slices.Contains(s.Classes, *by.Class))
}
