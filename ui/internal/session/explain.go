package session

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/segment"
)

// Explain has the solve that made the Explained object's mask found, or with overlap the cut between it and its Rival.
func (s *Session) Explain(on, overlap bool) {
	s.explain, s.overlap = on, overlap
	s.followExplained()
}

func (s *Session) question() live.Question {
	q := live.Question{Project: s.Doc.Committed(), Picture: s.Picture.solvable, Model: s.Model.model, Object: s.Explained(), Rival: s.ShownRival()}
	if frames := s.Sequence(); frames != nil {
		q.Frames = frames.Propagator.Pictures
	}
	return q
}

// followExplained asks only for what the solver does not still have.
func (s *Session) followExplained() {
	if q := s.question(); s.explain && !s.Doc.Drafting() && (s.IsPropagated() || q.Object != nil && !q.Object.Due && (q.Rival != nil || s.Answer() == nil)) {
		s.Explainer.Ask(q)
	} else {
		s.Explainer.Ask(live.Question{})
	}
}

// Rival returns the object that the Explained one has most pixels to divide with, or nil.
func (s *Session) Rival() *project.Object {
	if o := s.Explained(); o != nil && !o.Due {
		return live.Rival(s.Doc.Current(), o)
	}
	return nil
}

// ShownRival returns the Rival if their cut is what is shown.
func (s *Session) ShownRival() *project.Object {
	if !s.overlap {
		return nil
	}
	return s.Rival()
}

// Result returns the solve that is shown, or nil.
func (s *Session) Result() *segment.Result {
	if a := s.Answer(); a != nil && !s.IsPropagated() && s.ShownRival() == nil {
		return a.Result
	}
	return s.Explainer.Result
}

// Labels returns the names and colours of the labels in the solve that is shown, and the label of the Explained object.
func (s *Session) Labels() (labels label.Set, own uint8) {
	p, explained, rival := s.Doc.Current(), s.Explained(), s.ShownRival()
	if labels = (label.Set{p.Labels.Get(0)}); s.IsPropagated() && len(p.Objects) > 0 {
		return live.Labels(p), uint8(cmp.Or(explained, p.Objects[0]).ID)
	}
	for _, o := range p.Objects {
		if o != explained && o != rival && (explained == nil || !explained.SharesCut() || !o.SharesCut()) {
			continue
		}
		l := label.Label{ID: annotation.Wrap(max(o.Label, 1)), Hidden: o.Hidden}
		if l.Name, l.Color = p.Look(o); rival != nil {
			l = label.Named(uint8(len(labels)), fmt.Sprintf("%s #%d", l.Name, o.ID))
		}
		if labels = append(labels, l); o == explained {
			own = l.ID
		}
	}
	return labels, own
}

// Explained returns the object whose marks and solve are shown: the selected
// one, or else one of the shared cut, or else the only one. It may be nil.
func (s *Session) Explained() *project.Object {
	objects := s.Doc.Current().Objects
	if o := s.Object(); o != nil {
		return o
	} else if i := slices.IndexFunc(objects, (*project.Object).SharesCut); i >= 0 {
		return objects[i]
	} else if len(objects) == 1 {
		return objects[0]
	}
	return nil
}

// Answer returns the newest solve of the Explained object, or nil.
func (s *Session) Answer() *live.Answer { return s.Solver.Answer(s.Explained()) }

func (s *Session) Stages() []*segment.Stage {
	if r := s.Result(); r != nil {
		return r.Stages
	}
	return nil
}

func (s *Session) HasStages() bool { return len(s.Stages()) > 0 }

// IsPropagated reports whether the frame shown has masks that were propagated to it, and no mark is being made on them.
func (s *Session) IsPropagated() bool {
	return s.Doc.Current().Propagated() != nil && !s.Doc.Drafting()
}
