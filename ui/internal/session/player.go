package session

import (
	"cmp"
	"context"
	"time"

	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// plainRate is the frames a second at which a stack or a folder plays.
const plainRate = 12

// A player takes the window to another frame. Frames are read off the interface's
// goroutine, one at a time, and only the newest wish is followed.
type player struct {
	target     int
	arrived    func() // runs once the target is shown; may be nil
	loading    bool
	following  bool        // the target is whichever frame was carried last
	ticker     *time.Timer // nil unless it plays
	unreadable int         // the last frame that could not be read, or -1
}

// Target returns the frame that is shown, or is about to be.
func (p *player) Target() int { return p.target }

func (p *player) Playing() bool { return p.ticker != nil }

func (s *Session) clamp(frame int) int { return min(max(frame, 0), s.Reel.Frames.Len()-1) }

// Pause stays at the frame that is shown, if this is a sequence.
func (s *Session) Pause() {
	r := s.Reel
	if r == nil {
		return
	}
	if r.ticker != nil {
		r.ticker.Stop()
	}
	r.target, r.arrived, r.following, r.ticker = s.Doc.Current().At, nil, false, nil
}

// GoToFrame shows a frame as soon as it is read.
func (s *Session) GoToFrame(frame int) { s.reach(s.clamp(frame), nil) }

// StepFrame goes one frame on, or back if by is -1. It steps over one that has just proved unreadable.
func (s *Session) StepFrame(by int) {
	next := s.Reel.target + by
	if next == s.Reel.unreadable {
		next += by
	}
	s.GoToFrame(next)
}

// NeighbourKey returns the next key frame, or with -1 the one before. It returns -1 if there is none.
func (s *Session) NeighbourKey(by int) int {
	if s.Reel == nil {
		return -1
	}
	key, after := s.Doc.Current().Sequence.Around(s.Reel.target)
	if by > 0 {
		key = after
	}
	if key == nil {
		return -1
	}
	return key.Frame
}

// reach runs then, which may be nil, once a frame is shown: at once for a picture.
func (s *Session) reach(frame int, then func()) {
	s.Pause()
	if r := s.Reel; r != nil && frame != r.target {
		r.target, r.arrived = frame, then
		s.pursue()
	} else if then != nil {
		then()
	}
}

// canLeaveFrame waits for the frame's masks, since only the frame shown is solved.
func (s *Session) canLeaveFrame() bool {
	return s.Reel.target != s.Doc.Current().At && !s.Doc.Drafting() && s.Doc.Current().Finished()
}

func (s *Session) pursue() {
	r := s.Reel
	if r.loading || !s.canLeaveFrame() {
		return
	}
	frame, view := r.target, s.Picture.view
	r.loading = true
	go func() {
		var pic Picture
		pixels, err := r.Frames.Frame(context.Background(), frame)
		if err == nil {
			pic = newPicture(&imagefile.Shown{Pixels: pixels, Ranges: r.Frames.View.Ranges}, view)
		}
		s.links.Post(func() {
			if r.loading = false; s.Reel == r {
				s.onFrameRead(frame, pic, err)
				s.links.OnChanged()
			}
		})
	}()
}

func (s *Session) onFrameRead(frame int, pic Picture, err error) {
	r := s.Reel
	switch {
	case s.tasks.blocking(): // what it loads is meant for the frame that is shown
		s.Pause()
	case err != nil:
		s.links.Status.Warn(words.Sentence(err))
		if r.unreadable = frame; r.target == frame {
			s.Pause()
		}
		s.pursue()
	case s.canLeaveFrame():
		s.Picture = pic
		s.Doc.Show(frame)
		s.openSolver()
		s.links.OnFrame()
		s.warnOfFrames()
		if then := r.arrived; then != nil && frame == r.target {
			r.arrived = nil
			then()
		}
		s.solve()
	}
}

// TogglePlay plays to the end of the range, from its start unless the frame is within it.
func (s *Session) TogglePlay() {
	r := s.Reel
	was := r.Playing()
	if s.Pause(); was {
		return
	}
	if !r.Range.Has(r.target) || r.target == r.Range.Last {
		s.GoToFrame(r.Range.First)
	}
	s.tick(time.Now(), r.target)
}

// tick keeps to the clock, so a machine that cannot show every frame leaves some out.
func (s *Session) tick(start time.Time, first int) {
	r := s.Reel
	each := time.Duration(float64(time.Second) / cmp.Or(r.Frames.Rate, plainRate))
	var timer *time.Timer
	timer = time.AfterFunc(each-time.Since(start)%each, func() {
		s.links.Post(func() {
			if r.ticker != timer {
				return
			}
			if r.target = min(first+int(time.Since(start)/each), r.Range.Last); r.target < r.Range.Last {
				s.tick(start, first)
			} else {
				r.ticker = nil
				s.links.OnChanged()
			}
			s.pursue()
		})
	})
	r.ticker = timer
}
