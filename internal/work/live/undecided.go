package live

import (
	"context"
	"image"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
)

// A question is whether objects of one key frame are in view in the next, which leaves them undecided.
type question struct {
	from, to *project.Key
	objects  []*project.Object // as from has them
}

// openQuestion returns the first that a sequence has.
func openQuestion(s *project.Sequence) (q question, found bool) {
	for _, q.to = range s.Keys {
		before, after := s.Around(q.to.Frame)
		for _, q.from = range []*project.Key{before, after} {
			for _, id := range q.to.Undecided {
				if q.from != nil && q.from.Work.Object(id) != nil && !q.from.Work.Object(id).Mask.Empty() {
					q.objects = append(q.objects, q.from.Work.Object(id))
				}
			}
			if q.objects != nil {
				return q, true
			}
		}
	}
	return q, false
}

// decide follows the objects to the key frame, and gives it their masks there. Total is the frames that are then to be propagated.
func (c *Propagator) decide(q question, frames int, settings project.Settings, total int) {
	masks := map[int]rle.Mask{}
	c.run(total, func(ctx context.Context, _ *propagation, model *segment.Model) error {
		options := settings.Options()
		options.Model = model
		return segment.Propagate(ctx, segment.Sequence{
			Len: frames, Picture: c.Pictures.Read, Keys: []int{q.from.Frame}, Wanted: func(i int) bool { return i == q.to.Frame },
			Mask: func(context.Context, int) (*image.Gray, error) {
				return labelMap(&project.Project{Size: q.from.Work.Size, Objects: q.objects})
			},
		}, options, func(f *segment.Frame) error {
			found := rle.Split(f.Result.Mask)
			for _, o := range q.objects {
				masks[o.ID] = found[o.ID]
			}
			return nil
		})
	}, func(r *propagation, err error) {
		if err == nil && !r.dropped && c.Doc.Committed().Sequence.Key(q.to.Frame) == q.to {
			c.grow(func(p *project.Project) { document.Decide(p, q.to.Frame, masks) })
		}
		r.dropped = r.dropped || err == nil // so that the work goes on
		c.end(r, err)
	})
}
