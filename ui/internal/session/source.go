package session

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/work/dataset"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/teach"
	"github.com/kerf-cut/kerf/ui/internal/paths"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// A Source is where the picture that is shown comes from: a file of its own, a [Folder] or a [Sequence].
type Source interface {
	// Name is for the title, Dir is where file dialogs begin, and Stem begins the name of an export.
	Name() string
	Dir() string
	Stem() string
	// Save writes the work. If that succeeds it runs then, which may be nil.
	Save(then func())
	// NextDoubt goes to what is most worth a look, and ToggleOrder lists the most doubtful first, or no longer.
	NextDoubt()
	ToggleOrder()
	DeleteClass(id int)
	MergeClass(id, into int)
	// ExportAll writes all the work as a data set, for which ExportTarget proposes a place and a name.
	ExportAll(dataset.Options, dataset.ClassEdits)
	ExportTarget() (dir, stem string)
	// Pause stays at the picture that is shown.
	Pause()

	// leave runs then, which drops the work, once that is saved or the user has given it up.
	leave(then func())
	// course returns what gives the other finished pictures as examples, on any goroutine.
	course() func(context.Context) (teach.Course, error)
	// file holds what is shown and nothing else, or is "". originals are the files that no export may replace.
	file() string
	originals() []string
	// otherForm returns how to open the same pictures as a sequence, or as none. The path is "" if there is no way.
	otherForm() (path string, form Form)
	// reach runs then once a frame is shown.
	reach(frame int, then func())
	// follow is called after any change of the document, and stop ends all that would change it by itself.
	follow()
	stop()
	busy() bool
	close()
}

// single is a picture that is opened alone. The other sources add to it.
type single struct{ s *Session }

func (p single) Name() string { return filepath.Base(cmp.Or(p.s.Doc.Path, p.picture())) }

func (p single) picture() string { return p.s.Doc.Current().Picture }

func (p single) Dir() string {
	isOwn := func(path string) bool { return path == p.s.samplePath() || filepath.Dir(path) == p.s.pastedDir() }
	for _, path := range append([]string{p.picture()}, p.s.links.Recent.List()...) {
		if path != "" && !isOwn(path) && paths.IsDir(filepath.Dir(path)) {
			return filepath.Dir(path)
		}
	}
	home, _ := os.UserHomeDir() // without one, names are taken from the current folder
	return home
}

func (p single) Stem() string { return paths.WithoutExt(filepath.Base(p.picture())) }

func (p single) Save(then func()) {
	if p.s.Doc.Path == "" {
		p.s.SaveAs(then)
	} else {
		p.s.saveTo(p.s.Doc.Path, then)
	}
}

func (p single) leave(then func()) {
	if !p.s.Doc.Dirty() {
		then()
		return
	}
	p.s.links.Asker.Ask("Save your work?", "The objects and classes of "+filepath.Base(p.picture())+
		" have changed. Without a project file you can’t go back to them.",
		words.Choice{Name: "Don’t save", Role: words.RoleAside, Run: then}, words.CancelChoice,
		words.Choice{Name: "Save", Role: words.RoleConfirm, Run: func() { p.Save(then) }})
}

func (p single) NextDoubt() {
	p.s.checkOff()
	p.s.reviewNext()
}

func (p single) ToggleOrder() { p.s.ByDoubt = !p.s.ByDoubt }

func (p single) DeleteClass(id int) {
	name := p.s.Doc.Current().Classes.Get(id).Name
	p.s.Commit(document.DeleteClass(id))
	p.s.links.Status.Say("Deleted “" + name + "” and its objects; Undo brings them back")
}

func (p single) MergeClass(id, into int) { p.s.Commit(document.MergeClass(id, into)) }

func (p single) ExportAll(o dataset.Options, edits dataset.ClassEdits) {
	finish := p.s.finisher()
	p.s.Files.exportDataSet(o, edits, func(ctx context.Context, _ *task) (*annotation.DataSet, error) {
		work, err := finish(ctx)
		if err != nil {
			return nil, err
		}
		e := annotation.Entry{Name: filepath.Base(work.Picture), Path: work.Picture}
		e.Set(work.Annotations(nil))
		return &annotation.DataSet{Root: filepath.Dir(work.Picture), Classes: work.Classes, Entries: []annotation.Entry{e}}, nil
	})
}

func (p single) ExportTarget() (dir, stem string) { return p.Dir(), p.Stem() }
func (p single) file() string                     { return p.picture() }
func (p single) originals() []string              { return []string{p.picture()} }

func (p single) otherForm() (string, Form) {
	if slices.Contains([]string{".tif", ".tiff", ".gif"}, strings.ToLower(filepath.Ext(p.picture()))) {
		return p.picture(), AsSequence
	}
	return "", AsFits
}

func (single) course() func(context.Context) (teach.Course, error) {
	return func(context.Context) (teach.Course, error) { return teach.Course{}, nil }
}

func (single) reach(_ int, then func()) { then() }
func (single) Pause()                   {}
func (single) follow()                  {}
func (single) stop()                    {}
func (single) busy() bool               { return false }
func (single) close()                   {}
