package session

import (
	"bytes"
	"context"
	"sync/atomic"

	"github.com/kerf-cut/kerf/internal/work/folder"
	"github.com/kerf-cut/kerf/segment"
)

// ahead has a model that looks at whole pictures do so before it is asked: at the
// one that is open, and then at the next of its folder.
type ahead struct {
	cancel  context.CancelFunc // may be nil
	running int
	next    *atomic.Pointer[Picture] // once it has been read
}

// lookAhead follows a change of the picture or of the model.
func (s *Session) lookAhead() {
	a, model, shown := &s.ahead, s.Model.model, s.Picture
	if a.stop(); s.Model.Level() != Thorough || s.IsSequence() {
		return
	}
	var entry *folder.Entry
	if f := s.Folder(); f != nil && f.Neighbour(1) >= 0 {
		entry = new(f.List.Entries[f.Neighbour(1)])
	}
	ctx, cancel := context.WithCancel(context.Background())
	next := new(atomic.Pointer[Picture])
	a.cancel, a.next = cancel, next
	a.running++
	go func() {
		defer s.links.Post(func() { a.running-- })
		// A failure is left for the cut, or the opening, to meet again and to report.
		if shown.solvable.Prepare(ctx, model) != nil || entry == nil {
			return
		}
		if read, err := entry.LoadPicture(shown.view); err == nil {
			next.Store(&Picture{pixels: read.Pixels, solvable: segment.NewPicture(read.Pixels)})
			_ = next.Load().solvable.Prepare(ctx, model)
		}
	}()
}

// adopt gives a picture what is known of it, if it is the one that was expected. Any work on that goes on.
func (a *ahead) adopt(p *Picture) {
	if a.next == nil {
		return
	}
	if next := a.next.Load(); next != nil && next.pixels.Rect == p.pixels.Rect && bytes.Equal(next.pixels.Pix, p.pixels.Pix) {
		p.solvable, a.cancel = next.solvable, nil
	}
}

func (a *ahead) stop() {
	if a.cancel != nil {
		a.cancel()
	}
	a.cancel, a.next = nil, nil
}
