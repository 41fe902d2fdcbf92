// Package job loads the inputs of one segmentation from files and solves it, for
// the commands that have no window.
package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/segment"
)

// Job names a picture and its marks. With a Project, each other field that is
// not zero replaces what the project has.
type Job struct {
	Picture   string
	Project   string
	View      imagefile.View // which page and channels of the picture
	Box       *image.Rectangle
	Boxes     []image.Rectangle // in place of Box: the nth cuts out label n
	Scribbles string
	Mask      string   // a mask to correct
	GrabCut   bool     // Mask has OpenCV's four values
	MinScore  *float64 // for a model's results in Mask
	Snap      bool
	Settings  project.Settings
	Model     *segment.Model // may be nil
}

// IsProject reports whether path is named as a project is.
func IsProject(path string) bool {
	return strings.EqualFold(filepath.Ext(path), project.Ext)
}

// Spare returns an error if writing to output would replace one of the files
// that the job names.
func (j Job) Spare(output string) error {
	for _, input := range []string{j.Picture, j.Project, j.Scribbles, j.Mask} {
		if err := files.Spare(input, output); err != nil {
			return err
		}
	}
	return nil
}

// Run loads and solves the job. observe, unless nil, is given each stage as it
// arrives, with Boxes from several goroutines. The item is ready to be written. Errors name the file at fault.
func (j Job) Run(ctx context.Context, observe func(*segment.Stage)) (*annotation.Item, error) {
	out := &annotation.Item{}
	p, err := j.project(out)
	if err != nil {
		return nil, err
	}
	base, err := j.load(p, out)
	if err != nil {
		return nil, err
	}
	out.PicturePath, out.Labels, out.SoftEdge = p.Picture, p.Labels, p.SoftPlane()
	if j.isOneCut(p) {
		err = j.cut(ctx, p, out, observe)
	} else {
		err = j.replay(ctx, p, out, observe)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", cmp.Or(j.Project, j.Picture), err)
	}
	for _, warning := range out.Result.Warnings {
		out.Warnings = append(out.Warnings, cmp.Or(j.Project, j.Picture)+": "+warning)
	}
	if base != nil {
		out.Inherit(base)
	}
	return out, nil
}

// cut fills out with a solve of the shared marks, or of each of the Boxes.
func (j Job) cut(ctx context.Context, p *project.Project, out *annotation.Item, observe func(*segment.Stage)) (err error) {
	options := p.Settings.Options()
	options.Observe = observe
	if options.Model, err = j.modelFor(p); err != nil {
		return err
	}
	return Cut(ctx, out, segment.NewPicture(out.Picture), j.Boxes, p.Marks, options)
}

// modelFor returns the job's model, or else the one on the disk if p was cut with it.
func (j Job) modelFor(p *project.Project) (*segment.Model, error) {
	if j.Model != nil || !p.Settings.Model {
		return j.Model, nil
	}
	model, err := segment.OpenModel("")
	if err != nil {
		return nil, fmt.Errorf("it must be cut again with the learned model, which --model downloads: %w", err)
	}
	return model, nil
}

// project returns the job's project, or an empty one, with the job's own box and
// settings in it.
func (j Job) project(out *annotation.Item) (*project.Project, error) {
	p := &project.Project{Picture: j.Picture}
	if j.Project != "" {
		var err error
		if p, err = project.Load(j.Project); err != nil {
			return nil, err
		}
		if p.Sequence != nil {
			return nil, fmt.Errorf("%s is the project of a sequence, and not of one picture: export its masks from the window", j.Project)
		}
		p.Picture, p.Labels = cmp.Or(j.Picture, p.Picture), merge(p.SharedLabels(), p.Labels)
		if err := p.CheckPicture(); j.Picture != "" && errors.Is(err, project.ErrPictureChanged) {
			out.Warnings = append(out.Warnings, err.Error())
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", j.Project, err)
		}
	}
	p.Marks.Box = cmp.Or(j.Box, p.Marks.Box)
	p.Marks.Snap = p.Marks.Snap || j.Snap
	p.Settings.Smoothness = cmp.Or(j.Settings.Smoothness, p.Settings.Smoothness)
	p.Settings.Stages = cmp.Or(j.Settings.Stages, p.Settings.Stages)
	p.Settings.Flat = p.Settings.Flat || j.Settings.Flat
	return p, nil
}

// load reads the picture into out, and the scribbles and the mask into p. It
// returns the mask as it was read, if the job names one.
func (j Job) load(p *project.Project, out *annotation.Item) (base *annotation.Item, err error) {
	var (
		wg           sync.WaitGroup
		colours      label.Set
		errScribbles error
	)
	if j.Scribbles != "" {
		wg.Go(func() {
			p.Marks.Scribbles, colours, errScribbles = format.LoadScribbles(j.Scribbles, image.Point{})
		})
	}
	if !reflect.ValueOf(j.View).IsZero() {
		p.View = j.View
	}
	shown, errPicture := imagefile.Show(p.Picture, p.View)
	wg.Wait()
	if err := cmp.Or(errPicture, errScribbles); err != nil {
		return nil, err
	}
	out.Picture, out.Warnings = shown.Pixels, append(out.Warnings, shown.Warnings...)
	size := out.Picture.Rect.Size()
	if j.Project != "" && p.Size != size {
		return nil, fmt.Errorf("%s: the project's picture had a size of %d×%d, but %s has %d×%d",
			j.Project, p.Size.X, p.Size.Y, p.Picture, size.X, size.Y)
	}
	if j.Scribbles != "" {
		if err := annotation.CheckSize("scribbles file", p.Marks.Scribbles.Rect.Size(), size); err != nil {
			return nil, fmt.Errorf("%s: %w", j.Scribbles, err)
		}
	}
	if j.Mask != "" {
		base, err = format.Load(j.Mask, format.ReadOptions{GrabCut: j.GrabCut, Picture: p.Picture, Size: size, MinScore: j.MinScore})
		if err != nil {
			return nil, err
		}
		p.Marks.Base, p.Labels = base.Mask, merge(base.Labels, p.Labels)
		out.Warnings = append(out.Warnings, base.Warnings...)
	}
	p.Labels = merge(p.Labels, colours)
	return base, nil
}

// merge returns labels with those of more whose IDs it lacks.
func merge(labels, more label.Set) label.Set {
	for _, l := range more {
		if !slices.ContainsFunc(labels, func(have label.Label) bool { return have.ID == l.ID }) {
			labels = append(labels, l)
		}
	}
	return labels
}
