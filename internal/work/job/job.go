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
	"strings"
	"sync"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/annotation/scale"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/textfile"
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
	View      imagefile.View    // which page and channels of the picture
	Boxes     []image.Rectangle // the nth cuts out label n
	Clicks    []image.Point     // see segment.Marks
	Choice    int               // unless 0, which of the things under a lone click, from 1
	Similar   bool              // all that is like the objects is found too
	Scribbles string
	Mask      string            // a mask to correct
	GrabCut   bool              // Mask has OpenCV's four values
	MinScore  *float64          // for a model's results in Mask
	Encoding  textfile.Encoding // of Mask and its list of classes
	Snap      bool
	Settings  project.Settings
	Model     *segment.Model // may be nil
	Stages    bool           // those of a project's finished mask are wanted
}

// IsProject reports whether path is named as a project is.
func IsProject(path string) bool {
	return strings.EqualFold(filepath.Ext(path), project.Ext)
}

// Files lists those that the job names. Some may be "".
func (j Job) Files() []string { return []string{j.Picture, j.Project, j.Scribbles, j.Mask} }

// Spare returns an error if writing to output would replace one of the files
// that the job names.
func (j Job) Spare(output string) error {
	for _, input := range j.Files() {
		if err := files.Spare(input, output); err != nil {
			return err
		}
	}
	return nil
}

// Run loads and solves the job. observe, unless nil, is given each stage as it arrives,
// from several goroutines. The item is ready to be written. Errors name the file at fault.
func (j Job) Run(ctx context.Context, observe func(*segment.Stage)) (*annotation.Item, error) {
	in, err := j.load()
	if err != nil {
		return nil, err
	}
	name := cmp.Or(j.Project, j.Picture)
	if err := j.mark(in); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	c := Cut{Picture: segment.NewPicture(in.pixels), Model: j.Model, Stages: j.Stages, Observe: observe, Base: in.base, Similar: j.Similar}
	if err := c.choose(ctx, in.project, j.Choice); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	out, err := c.Solve(ctx, in.project)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	for _, warning := range out.Warnings {
		in.warnings = append(in.warnings, name+": "+warning)
	}
	out.Picture, out.Scale, out.Warnings = in.pixels, in.scale, in.warnings
	return out, nil
}

// inputs are what a job's files hold.
type inputs struct {
	project   *project.Project // a new one, if the job names none
	pixels    *image.NRGBA
	scale     scale.Scale
	scribbles *image.Gray
	colours   label.Set // of the scribbles
	base      *annotation.Item
	warnings  []string
}

func (j Job) load() (_ *inputs, err error) {
	in := &inputs{project: &project.Project{Picture: j.Picture}}
	if j.Project != "" {
		if in.project, err = project.Load(j.Project); err != nil {
			return nil, err
		} else if in.project.Sequence != nil {
			return nil, fmt.Errorf("%s is the project of a sequence, and not of one picture: export its masks from the window", j.Project)
		}
		in.project.Picture = cmp.Or(j.Picture, in.project.Picture)
		if err := in.project.CheckPicture(); j.Picture != "" && errors.Is(err, project.ErrPictureChanged) {
			in.warnings = append(in.warnings, err.Error())
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", j.Project, err)
		}
	}
	p := in.project
	var wg sync.WaitGroup
	var errScribbles error
	if j.Scribbles != "" {
		wg.Go(func() { in.scribbles, in.colours, errScribbles = format.LoadScribbles(j.Scribbles, image.Point{}) })
	}
	if !reflect.ValueOf(j.View).IsZero() {
		p.View = j.View
	}
	shown, err := imagefile.Show(p.Picture, p.View)
	if wg.Wait(); cmp.Or(err, errScribbles) != nil {
		return nil, cmp.Or(err, errScribbles)
	}
	in.pixels, in.scale, in.warnings = shown.Pixels, shown.Scale, append(in.warnings, shown.Warnings...)
	size := in.pixels.Rect.Size()
	if j.Project != "" && p.Size != size {
		return nil, fmt.Errorf("%s: the project's picture had a size of %d×%d, but %s has %d×%d", j.Project, p.Size.X, p.Size.Y, p.Picture, size.X, size.Y)
	}
	if p.Size = size; j.Scribbles != "" {
		if err := annotation.CheckSize("scribbles file", in.scribbles.Rect.Size(), size); err != nil {
			return nil, fmt.Errorf("%s: %w", j.Scribbles, err)
		}
	}
	if j.Mask != "" {
		o := format.ReadOptions{GrabCut: j.GrabCut, Picture: p.Picture, Size: size, MinScore: j.MinScore, Encoding: j.Encoding, Boxes: true, Page: shown.Page, Pages: shown.Pages, Order: shown.Layout}
		if in.base, err = format.Load(j.Mask, o); err != nil {
			return nil, err
		}
		in.scale, in.warnings = in.scale.Or(in.base.Scale), append(in.warnings, in.base.Warnings...)
	}
	return in, nil
}
