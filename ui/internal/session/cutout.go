package session

import (
	"context"
	"image"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/draw/matte"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format/project"
)

// A matting is the cut-out of one version, with its soft edges.
type matting struct {
	version *project.Project
	photo   *overlay.Pyramid // that it is cut from
	cancel  context.CancelFunc

	plain     *image.NRGBA     // before its edge is finished; nil until it is made
	cutout    *overlay.Pyramid // the same
	edge      matte.Edge       // of cutout
	finishing bool
}

// Cutout returns the shown objects as an export would cut them out. Until that is made, which this
// call starts, it returns nil, or the cut-out with the Edge that it had.
func (s *Session) Cutout() *overlay.Pyramid {
	p, m := s.Doc.Current(), s.matting
	if m != nil && m.version == p && m.photo == s.Picture.Pyramid {
		if m.plain != nil && m.edge != s.Edge && !m.finishing {
			plain := m.plain
			s.finishMatting(m, func() *image.NRGBA { return plain })
		}
		return m.cutout
	}
	if m != nil {
		m.cancel()
	}
	if s.matting = nil; s.Doc.Drafting() || !p.Finished() {
		return nil
	}
	ctx, cancel := context.WithCancel(context.Background())
	s.matting = &matting{version: p, photo: s.Picture.Pyramid, cancel: cancel}
	pixels := s.Picture.pixels
	s.finishMatting(s.matting, func() *image.NRGBA {
		mask := annotation.NewMask(p.Size)
		for _, o := range p.Objects {
			if !o.Hidden {
				o.Mask.Paint(mask, 1)
			}
		}
		out, _ := matte.Cutout(ctx, pixels, mask, annotation.IsObject, p.MatteHints()) // nil if it was cancelled
		return out
	})
	return nil
}

// finishMatting gives the present Edge to the cut-out that plain returns, on another goroutine.
func (s *Session) finishMatting(m *matting, plain func() *image.NRGBA) {
	edge, pixels := s.Edge, s.Picture.pixels
	m.finishing = true
	s.mattings++
	go func() {
		var made *overlay.Pyramid
		out := plain()
		if out != nil {
			made = overlay.NewPyramid(edge.Apply(out, pixels))
		}
		s.links.Post(func() {
			m.plain, m.cutout, m.edge, m.finishing = out, made, edge, false
			s.mattings--
			s.links.OnProgress()
		})
	}()
}
