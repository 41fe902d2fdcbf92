package session

import (
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/kerf-cut/kerf/internal/draw/matte"
	"github.com/kerf-cut/kerf/internal/work/autosave"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/segment/learn"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// patience is how long a solve takes before it is noticed, and shows its stages.
const patience = 200 * time.Millisecond

// A Session holds one picture's project at a time. Only its methods change its fields.
type Session struct {
	Picture  Picture // zero until one is open
	Doc      *document.Document
	Selected []int // the IDs of objects; the last is the one that marks go to

	Source  Source
	ByDoubt bool // the lists have the most doubtful first
	Open    Opener
	Files   Exchange

	Solver    live.Solver
	Explainer live.Explainer
	Model     ModelSwitch
	Learner   Learner
	Preview   Preview
	Shapes    Shapes
	Edge      matte.Edge       // of cut-outs
	Arrival   *segment.Stage   // the newest stage of a slow solve
	Keeper    *autosave.Keeper // nil while autosave is off

	links            Links
	rest             time.Duration // see live.Propagator
	tasks            taskQueue
	ahead            ahead
	matting          *matting
	mattings         int  // being made
	explain, overlap bool // see Explain
	underReview      int
}

// New returns a session with nothing open.
func New(links Links) *Session {
	s := &Session{links: links, rest: 3 * patience, Doc: document.New(newProject(""), "")}
	s.Solver = live.Solver{Post: links.Post, Patience: patience, OnStage: s.onStage, OnAnswers: s.onAnswers}
	s.Source, s.Open, s.Files = single{s}, Opener{s}, Exchange{s: s}
	s.Explainer = live.Explainer{Post: links.Post, Rest: patience, OnAnswer: links.OnChanged}
	s.Model = ModelSwitch{links: links, onTurned: s.onModelTurned}
	s.Learner = Learner{s: s, Doubt: learn.UsualDoubt}
	s.Preview, s.Shapes = Preview{s: s}, Shapes{s: s}
	s.tasks = taskQueue{post: links.Post, status: links.Status, showError: links.Asker.ShowError, onFinished: links.OnChanged}
	return s
}

// Start offers any work that a crash left behind, and otherwise opens path. With none it opens what was open last, or else the sample.
func (s *Session) Start(path string, form Form) {
	warn := func(err error) { s.links.Status.Warn("Autosave is failing: " + err.Error()) }
	keeper, err := autosave.Start(s.Open.AutosaveDir(), func(err error) { s.links.Post(func() { warn(err) }) })
	if err != nil {
		s.links.Asker.ShowError("Autosave is off", err)
	}
	s.Keeper = keeper
	open := s.Open.openSample
	if recent := s.links.Recent.List(); path == "" && len(recent) > 0 {
		if _, err := os.Stat(recent[0]); err == nil {
			path = recent[0]
		}
	}
	if path != "" {
		open = func() { s.Open.OpenAs(path, form) }
	}
	s.restoreModel(func() { s.Open.offerRecovery(open) })
}

// Quit calls closed once the files are written and the work is saved or given up.
func (s *Session) Quit(closed func()) {
	s.tasks.afterAll(func() {
		s.Source.leave(func() {
			s.Source.stop()
			s.Doc.SetSaved(s.Doc.Revision()) // saved, or given up
			s.autosave()
			closed()
		})
	})
}

// ShutDown ends solving and autosaving. Unsaved work stays in the autosave.
func (s *Session) ShutDown() error {
	s.Solver.Stop()
	s.Model.Decline()
	s.ahead.stop()
	s.Learner.Dismiss()
	s.Explainer.Ask(live.Question{})
	s.Source.close()
	s.autosave()
	if s.Keeper == nil {
		return nil
	}
	return s.Keeper.Close()
}

// Blocked reports whether the project is about to be replaced, so that an edit would be lost.
func (s *Session) Blocked() bool { return s.tasks.blocking() }

// Idle reports whether no solve and no file work is under way.
func (s *Session) Idle() bool {
	return !s.Solver.Busy() && !s.Model.Busy() && !s.Source.busy() && !s.Explainer.Busy() && !s.Learner.Busy() && !s.Preview.running && s.mattings+s.ahead.running == 0 && len(s.tasks.tasks) == 0
}

func (s *Session) showWarnings(title string, warnings []string) {
	const most = 20
	var lines []string
	for _, warning := range warnings[:min(len(warnings), most)] {
		lines = append(lines, words.AsSentence(warning))
	}
	if len(warnings) > most {
		lines = append(lines, "And "+words.Count(len(warnings)-most, "more note")+".")
	}
	if len(lines) > 0 {
		s.links.Asker.Tell(title+", but…", strings.Join(lines, "\n\n"))
	}
}

func (s *Session) pastedDir() string  { return filepath.Join(s.links.StateDir, "pasted") }
func (s *Session) samplePath() string { return filepath.Join(s.links.StateDir, "sample.png") }

// Folder returns nil unless the picture is one of a folder or a data set.
func (s *Session) Folder() *Folder {
	f, _ := s.Source.(*Folder)
	return f
}

// Sequence returns nil unless the picture is a frame.
func (s *Session) Sequence() *Sequence {
	q, _ := s.Source.(*Sequence)
	return q
}

// IsSample reports whether the picture is the one that Kerf comes with.
func (s *Session) IsSample() bool { return s.Doc.Current().Picture == s.samplePath() }

func (s *Session) IsFolder() bool   { return s.Folder() != nil }
func (s *Session) IsSequence() bool { return s.Sequence() != nil }

// IsDataSet reports whether the picture is one of an imported data set.
func (s *Session) IsDataSet() bool { return s.IsFolder() && s.Folder().List.Set != nil }

func (s *Session) HasKeys() bool { return s.IsSequence() && len(s.Doc.Current().Sequence.Keys) > 0 }
