package session

import (
	"context"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/draw/matte"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format/project"
)

// A matting is the cut-out of one version, with its soft edges.
type matting struct {
	version *project.Project
	photo   *overlay.Pyramid // that it is cut from
	cutout  *overlay.Pyramid // nil until it is made
	cancel  context.CancelFunc
}

// Cutout returns the shown objects as an export would cut them out. Until that
// is made, which this call starts, it returns nil.
func (s *Session) Cutout() *overlay.Pyramid {
	p, m := s.Doc.Current(), s.matting
	if m != nil && m.version == p && m.photo == s.Picture.Pyramid {
		return m.cutout
	}
	if m != nil {
		m.cancel()
	}
	if s.matting = nil; s.Doc.Drafting() || !p.Finished() {
		return nil
	}
	ctx, cancel := context.WithCancel(context.Background())
	m, pixels := &matting{version: p, photo: s.Picture.Pyramid, cancel: cancel}, s.Picture.pixels
	s.matting = m
	s.mattings++
	go func() {
		mask := annotation.NewMask(p.Size)
		for _, o := range p.Objects {
			if !o.Hidden {
				o.Mask.Paint(mask, 1)
			}
		}
		var made *overlay.Pyramid
		if out, err := matte.Cutout(ctx, pixels, mask, annotation.IsObject, p.SoftPlane()); err == nil { // or it was cancelled
			made = overlay.NewPyramid(out)
		}
		s.links.Post(func() {
			m.cutout = made
			s.mattings--
			s.links.OnProgress()
		})
	}()
	return nil
}
