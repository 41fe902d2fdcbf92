package session

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"reflect"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/scale"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/sequence/frames"
	"github.com/kerf-cut/kerf/segment"
)

// A Picture is a photo in the forms that exporting, drawing and solving take.
type Picture struct {
	Pyramid *overlay.Pyramid
	Ranges  []imagefile.Range // that it is shown with; nil for an ordinary 8-bit picture
	Scale   scale.Scale
	Layout  imagefile.Layout // of its whole file, or nil

	page, pages int // as imagefile.Shown has them
	pixels      *image.NRGBA
	solvable    *segment.Picture
	view        imagefile.View
}

func newPicture(shown *imagefile.Shown, view imagefile.View) Picture {
	return Picture{overlay.NewPyramid(shown.Pixels), shown.Ranges, shown.Scale, shown.Layout, shown.Page, shown.Pages, shown.Pixels, segment.NewPicture(shown.Pixels), view}
}

// SetView shows another page, channels or range of the picture, if it has them.
// Later solves see what is shown, and finished masks stand. Another series, time point or depth is other work.
func (s *Session) SetView(view imagefile.View) {
	if now := s.Doc.Current(); view.Place != now.View.Place && !s.IsFolder() {
		o := opening{project: newProject(now.Picture), form: AsPictures}
		if o.project.View, o.project.Classes = view, slices.Clone(now.Classes); s.IsSequence() && (view.Time == 0 || view.Depth == 0) {
			o.form = AsSequence
		}
		s.Source.leave(func() { s.Open.open(o) })
		return
	}
	s.reload(view, func() { s.Commit(document.SetView(view)) })
}

// CanSetView is false for a video, and for a picture without a file.
func (s *Session) CanSetView() bool {
	return s.HasFile() && (!s.IsSequence() || s.Sequence().Frames.Kind != frames.Video)
}

// followView reads the picture again after a change of view was undone or redone.
func (s *Session) followView() {
	if view := s.Doc.Current().View; !reflect.DeepEqual(view, s.Picture.view) {
		s.reload(view, s.solve)
	}
}

func (s *Session) reload(view imagefile.View, then func()) {
	s.Source.stop()
	p := s.Doc.Current().Clone()
	p.View = view
	var o opening
	var pic Picture
	s.tasks.add(&task{doing: "Reading " + s.Source.Name(), failure: "The picture cannot be shown that way", blocks: true,
		run: func(ctx context.Context) error {
			shown, err := o.reread(ctx, p)
			if err = cmp.Or(ctx.Err(), err); err != nil {
				o.closeFrames()
				return err
			}
			pic = newPicture(shown, view)
			return nil
		},
		done: func() {
			if s.Picture = pic; o.frames != nil {
				q := newSequence(s, o.frames)
				q.Range = s.Sequence().Range
				s.Source.close()
				s.Source = q
			}
			s.openSolver()
			s.Learner.opened(false)
			then()
		},
	})
}

// reread shows an open project's picture or frame in its view.
func (o *opening) reread(ctx context.Context, p *project.Project) (shown *imagefile.Shown, err error) {
	if p.Sequence == nil {
		shown, err = imagefile.Show(p.Picture, p.View)
	} else if o.frames, err = frames.OpenView(ctx, p.Picture, p.View); err == nil {
		shown, err = o.loadFrame(ctx, p)
	}
	if err != nil {
		return nil, err
	}
	if err := annotation.CheckSize("page", shown.Pixels.Rect.Size(), p.Size); err != nil {
		return nil, fmt.Errorf("%s: %w", p.Picture, err)
	}
	return shown, nil
}
