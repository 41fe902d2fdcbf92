package session

import (
	"os"
	"path/filepath"
	"time"

	"github.com/kerf-cut/kerf/internal/work/autosave"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/paths"
)

// patience is how long a solve takes before it is noticed, and shows its stages.
const patience = 200 * time.Millisecond

// A Session holds one picture's project at a time. Only its methods change its fields.
type Session struct {
	Picture  Picture // zero until one is open
	Doc      *document.Document
	Selected []int // the IDs of objects; the last is the one that marks go to

	Folder  *folder.Folder // nil unless the picture is one of a folder or a data set
	Entry   int            // the picture's place in the folder
	Doubts  folder.Doubts  // nil until they are first needed
	ByDoubt bool           // the lists have the most doubtful first
	Order   []int          // of the folder's pictures; nil for their own

	Reel *Reel // nil unless the picture is a frame of a sequence

	Solver  live.Solver
	Model   ModelSwitch
	Arrival *segment.Stage   // the newest stage of a slow solve
	Keeper  *autosave.Keeper // nil while autosave is off

	links       Links
	rest        time.Duration // see carry.Carrier
	tasks       taskQueue
	matting     *matting
	mattings    int // being made
	explain     bool
	unfinished  bool // the picture opened with masks to solve, which its folder is yet to get
	underReview int
	histories   []*document.Document // of the folder's pictures that were left last
	lastDir     string               // of the last export
}

// New returns a session with nothing open.
func New(links Links) *Session {
	s := &Session{links: links, rest: 3 * patience, Doc: document.New(newProject(""), "")}
	s.Solver = live.Solver{Post: links.Post, Patience: patience, OnStage: s.onStage, OnAnswers: s.onAnswers}
	s.Model = ModelSwitch{links: links, onTurned: s.onModelTurned}
	s.tasks = taskQueue{post: links.Post, status: links.Status, showError: links.Asker.ShowError, onFinished: links.OnChanged}
	return s
}

// Start offers any work that a crash left behind, and otherwise opens path.
func (s *Session) Start(path string, form Form) {
	warn := func(err error) { s.links.Status.Warn("Autosave is failing: " + err.Error()) }
	keeper, err := autosave.Start(s.AutosaveDir(), func(err error) { s.links.Post(func() { warn(err) }) })
	if err != nil {
		s.links.Asker.ShowError("Autosave is off", err)
	}
	s.Keeper = keeper
	open := s.openSample
	if path != "" {
		open = func() { s.OpenAs(path, form) }
	}
	s.restoreModel(func() { s.offerRecovery(open) })
}

// Quit calls closed once the files are written and the work is saved or given up.
func (s *Session) Quit(closed func()) {
	s.tasks.afterAll(func() {
		s.leave(func() {
			s.stopReel()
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
	if r := s.Reel; r != nil {
		r.Carrier.OnFrames = func(int) {} // the window is gone
		s.stopReel()
		s.autosave()
		r.Frames.Close()
	}
	if s.Keeper == nil {
		return nil
	}
	return s.Keeper.Close()
}

// Blocked reports whether the project is about to be replaced, so that an edit would be lost.
func (s *Session) Blocked() bool { return s.tasks.blocking() }

// Idle reports whether no solve and no file work is under way.
func (s *Session) Idle() bool {
	return !s.Solver.Busy() && !s.Model.Busy() && !s.Reel.busy() && s.mattings == 0 && len(s.tasks.tasks) == 0
}

// Name returns that of the project's file, or else the picture's.
func (s *Session) Name() string {
	if s.Folder != nil {
		return s.Folder.Entries[s.Entry].Name
	} else if s.Doc.Path != "" {
		return filepath.Base(s.Doc.Path)
	}
	return filepath.Base(s.Doc.Current().Picture)
}

// WorkingDir returns the folder in which file dialogs begin.
func (s *Session) WorkingDir() string {
	if s.Folder != nil {
		return s.Folder.Dir
	}
	if path := s.Doc.Current().Picture; path != "" && !s.isOwn(path) {
		return filepath.Dir(path)
	}
	for _, recent := range s.links.Recent.List() {
		if !s.isOwn(recent) && paths.IsDir(filepath.Dir(recent)) {
			return filepath.Dir(recent)
		}
	}
	home, _ := os.UserHomeDir() // without one, names are taken from the current folder
	return home
}

// isOwn reports whether a picture lies among Kerf's own files, where no user would look.
func (s *Session) isOwn(path string) bool {
	return path == s.samplePath() || filepath.Dir(path) == s.pastedDir()
}

// ExportStem is like PictureStem, with the name of a sequence's frame.
func (s *Session) ExportStem() string {
	if s.Reel == nil {
		return s.PictureStem()
	}
	return s.PictureStem() + "-" + s.Reel.Frames.Name(s.Doc.Current().At)
}

// PictureStem returns the picture's name without its ending.
func (s *Session) PictureStem() string {
	return paths.WithoutExt(filepath.Base(s.Doc.Current().Picture))
}
