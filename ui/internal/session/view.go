package session

import (
	"context"
	"fmt"
	"image"
	"reflect"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
)

// A Picture is a photo in the forms that exporting, drawing and solving take.
type Picture struct {
	Pyramid *overlay.Pyramid
	Ranges  []imagefile.Range // that it is shown with; nil for an ordinary 8-bit picture

	pixels   *image.NRGBA
	solvable *segment.Picture
	view     imagefile.View
}

func newPicture(shown *imagefile.Shown, view imagefile.View) Picture {
	return Picture{overlay.NewPyramid(shown.Pixels), shown.Ranges, shown.Pixels, segment.NewPicture(shown.Pixels), view}
}

// SetView shows another page, channels or range of the picture, if it has them.
// Later solves see what is shown, and finished masks stand.
func (s *Session) SetView(view imagefile.View) {
	s.reload(view, func() { s.Commit(document.SetView(view)) })
}

// followView reads the picture again after a change of view was undone or redone.
func (s *Session) followView() {
	if view := s.Doc.Current().View; !reflect.DeepEqual(view, s.Picture.view) {
		s.reload(view, s.solve)
	}
}

func (s *Session) reload(view imagefile.View, then func()) {
	p := s.Doc.Current()
	var pic Picture
	s.tasks.add(&task{doing: "Reading " + s.Name(), failure: "The picture cannot be shown that way", blocks: true,
		run: func(ctx context.Context) error {
			shown, err := imagefile.Show(p.Picture, view)
			if err != nil {
				return err
			}
			if err := annotation.CheckSize("page", shown.Pixels.Rect.Size(), p.Size); err != nil {
				return fmt.Errorf("%s: %w", p.Picture, err)
			}
			pic = newPicture(shown, view)
			return ctx.Err()
		},
		done: func() {
			s.Picture = pic
			s.openSolver()
			then()
		},
	})
}
