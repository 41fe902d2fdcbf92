package session

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io/fs"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/internal/work/sequence/frames"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/paths"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// An opening is a project on its way into the window.
type opening struct {
	project  *project.Project // nil: read it from the folder, or else from path
	path     string
	unsaved  bool // the project differs from the file at path
	resume   bool // a project of the same name beside the picture is opened in place of a new one
	form     Form // of a new project
	folder   *folder.Folder
	entry    int
	settings project.Settings // for a picture of the folder that has no project yet
	view     imagefile.View   // likewise
	opened   func()           // may be nil
	skip     func()           // goes on to another picture if this one won't open; may be nil
	cutter   func(*segment.Picture) live.Cutter

	// load fills in these.
	frames  *frames.Sequence // nil for a picture
	work    folder.Work
	table   folder.Table
	afresh  bool     // the picture alone was asked for, so it can do without the project
	notes   []string // what the user must be told, though it did open
	remarks []string // and what needs no answer
}

func (o *opening) name() string {
	switch {
	case o.folder != nil:
		return o.folder.Entries[o.entry].Name
	case o.project != nil:
		return filepath.Base(o.project.Picture)
	}
	return filepath.Base(o.path)
}

// waysOut returns the choices that a user has when the opening has failed.
func (o *opening) waysOut(cancel string) []words.Choice {
	choices := []words.Choice{{Name: cancel, Role: words.RoleCancel}}
	if o.skip != nil {
		choices = append(choices, words.Choice{Name: "Skip this picture", Run: o.skip})
	}
	return choices
}

var errOtherSize = errors.New("the marks don't fit this picture")

// load reads the project, if it is not yet read, and its picture. It fills in
// the size and hash that a new project lacks.
func (o *opening) load(ctx context.Context) (Picture, error) {
	if err := o.loadProject(ctx); err != nil {
		return Picture{}, err
	}
	p := o.project.Clone()
	shown, err := o.loadPixels(ctx, p)
	if err != nil {
		return Picture{}, err
	}
	if size := shown.Pixels.Rect.Size(); p.Size != (image.Point{}) && size != p.Size {
		return Picture{}, fmt.Errorf("%w: they were made on %d × %d pixels, and %s has %d × %d",
			errOtherSize, p.Size.X, p.Size.Y, p.Picture, size.X, size.Y)
	}
	p.Size = shown.Pixels.Rect.Size()
	if o.frames != nil {
		if err := o.finishKeys(ctx, p); err != nil {
			return Picture{}, err
		}
	} else if document.Tidy(p); o.folder != nil {
		o.table = o.folder.Table
		if o.unsaved { // its classes may be newer than the table's
			o.table = o.table.Join(p.Classes)
		}
		o.table = o.table.Adopt(p)
	}
	document.EnsureClass(p)
	o.project = p
	return newPicture(shown, p.View), nil
}

func (o *opening) loadProject(ctx context.Context) (err error) {
	switch {
	case o.resume:
		o.takeSavedProject()
		return nil
	case o.folder == nil && o.project == nil:
		if o.project, err = project.Load(o.path); err != nil {
			return err
		}
	}
	if o.folder == nil && o.path != "" && o.project.Sequence == nil {
		if o.folder, o.entry, err = folder.Owning(ctx, o.path, o.project); err != nil {
			o.notes = append(o.notes, "it is opened alone, without its folder: "+err.Error())
		} else if o.folder != nil && !o.unsaved {
			o.project = nil
		}
	}
	if o.folder == nil || o.project != nil {
		return nil
	}
	o.path = o.folder.Entries[o.entry].Project
	if o.work, err = o.folder.Load(o.entry); err != nil {
		return err
	}
	if o.project = o.work.Project; !o.work.Saved {
		o.project.Settings, o.project.View = o.settings, o.view
	}
	if o.work.Source != nil {
		for _, loss := range o.work.Source.Losses {
			o.remarks = append(o.remarks, loss.String())
		}
	}
	return nil
}

func (o *opening) loadPixels(ctx context.Context, p *project.Project) (*imagefile.Shown, error) {
	if err := o.openFrames(ctx, p); err != nil {
		return nil, err
	} else if o.frames != nil {
		return o.loadFrame(ctx, p)
	}
	if o.folder != nil && o.folder.Entries[o.entry].IsEmbedded() {
		return o.folder.Entries[o.entry].LoadPicture(p.View)
	}
	if p.Size != (image.Point{}) {
		if err := p.CheckPicture(); err != nil {
			return nil, err
		}
	}
	shown, err := imagefile.Show(p.Picture, p.View)
	if err != nil && o.folder != nil && !o.work.Saved && !o.unsaved { // it may lack the last picture's channels
		p.View = imagefile.View{}
		shown, err = imagefile.Show(p.Picture, p.View)
	}
	if err != nil {
		return nil, err
	}
	o.remarks = append(o.remarks, shown.Warnings...)
	if p.Hash == "" {
		if p.Hash, err = project.HashFile(p.Picture); err != nil {
			return nil, err
		}
	}
	p.Picture, err = filepath.Abs(p.Picture)
	return shown, err
}

// takeSavedProject passes over in silence only the project of a namesake, or of the other form.
func (o *opening) takeSavedProject() {
	picture := o.project.Picture
	path := paths.WithoutExt(picture) + project.Ext
	switch saved, err := project.Load(path); {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		o.notes = append(o.notes, "the project beside it cannot be read, and is left as it is: "+words.Sentence(err))
	case o.form != AsFits && (o.form == AsSequence) != (saved.Sequence != nil):
	case saved.Picture == picture || errors.Is(saved.CheckPicture(), project.ErrPictureMissing):
		o.project, o.path = saved, path
		o.unsaved, saved.Picture = saved.Picture != picture, picture
		o.afresh = true
	}
	o.resume = false
}
