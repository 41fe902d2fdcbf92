package session

import (
	"errors"
	"fmt"
	"image"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/paths"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// A Picture is a photo in the forms that exporting, drawing and solving take.
type Picture struct {
	pixels   *image.NRGBA
	Pyramid  *overlay.Pyramid
	solvable *segment.Picture
}

// An opening is a project on its way into the window.
type opening struct {
	project *project.Project // nil: read it from path
	path    string
	unsaved bool // the project differs from the file at path
	resume  bool // a project of the same name beside the picture is opened in place of a new one
	folder  *folder.Folder
	entry   int
	labels  label.Set // offered besides the project's own
	opened  func()    // may be nil
	skip    func()    // goes on to another picture if this one won't open; may be nil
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
func (o *opening) load() (_ Picture, err error) {
	if o.project == nil {
		if o.project, err = project.Load(o.path); err != nil {
			return Picture{}, err
		}
	}
	if o.resume {
		o.takeSavedProject()
	}
	p := *o.project
	isNew := p.Size == image.Point{}
	if !isNew {
		if err := p.CheckPicture(); err != nil {
			return Picture{}, err
		}
	}
	pixels, err := imagefile.Load(p.Picture)
	if err != nil {
		return Picture{}, err
	}
	if size := pixels.Rect.Size(); !isNew && size != p.Size {
		return Picture{}, fmt.Errorf("%w: they were made on %d × %d pixels, and %s has %d × %d",
			errOtherSize, p.Size.X, p.Size.Y, p.Picture, size.X, size.Y)
	}
	if p.Hash == "" {
		if p.Hash, err = project.HashFile(p.Picture); err != nil {
			return Picture{}, err
		}
	}
	if p.Picture, err = filepath.Abs(p.Picture); err != nil {
		return Picture{}, err
	}
	p.Size, p.Labels = pixels.Rect.Size(), document.MergeLabels(p.Labels, o.labels)
	document.CompleteLabels(&p)
	o.project = &p
	return Picture{pixels, overlay.NewPyramid(pixels), segment.NewPicture(pixels)}, nil
}

func (o *opening) takeSavedProject() {
	picture := o.project.Picture
	path := paths.WithoutExt(picture) + project.Ext
	if saved, err := project.Load(path); err == nil && saved.Picture == picture && saved.CheckPicture() == nil {
		o.project, o.path = saved, path
	}
}
