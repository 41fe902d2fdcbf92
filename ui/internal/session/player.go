package session

import (
	"cmp"
	"context"
	"time"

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
	following  bool        // the target is whichever frame was propagated last
	ticker     *time.Timer // nil unless it plays
	unreadable int         // the last frame that could not be read, or -1
}

// Target returns the frame that is shown, or is about to be.
func (p *player) Target() int { return p.target }

func (p *player) Playing() bool { return p.ticker != nil }

func (q *Sequence) clamp(frame int) int { return min(max(frame, 0), q.Frames.Len()-1) }

// Pause stays at the frame that is shown.
func (q *Sequence) Pause() {
	if q.ticker != nil {
		q.ticker.Stop()
	}
	q.target, q.arrived, q.following, q.ticker = q.s.Doc.Current().At, nil, false, nil
}

// GoToFrame shows a frame as soon as it is read.
func (q *Sequence) GoToFrame(frame int) { q.reach(q.clamp(frame), nil) }

// StepFrame goes one frame on, or back if by is -1. It steps over one that has just proved unreadable.
func (q *Sequence) StepFrame(by int) {
	next := q.target + by
	if next == q.unreadable {
		next += by
	}
	q.GoToFrame(next)
}

// NeighbourKey returns the next key frame, or with -1 the one before. It returns -1 if there is none.
func (q *Sequence) NeighbourKey(by int) int {

	key, after := q.s.Doc.Current().Sequence.Around(q.target)
	if by > 0 {
		key = after
	}
	if key == nil {
		return -1
	}
	return key.Frame
}

// reach runs then, which may be nil, once a frame is shown.
func (q *Sequence) reach(frame int, then func()) {
	q.Pause()
	if frame != q.target {
		q.target, q.arrived = frame, then
		q.pursue()
	} else if then != nil {
		then()
	}
}

// canLeaveFrame waits for the frame's masks, since only the frame shown is solved.
func (q *Sequence) canLeaveFrame() bool {
	return q.target != q.s.Doc.Current().At && !q.s.Doc.Drafting() && q.s.Doc.Current().Finished()
}

func (q *Sequence) pursue() {
	if q.loading || !q.canLeaveFrame() {
		return
	}
	frame, view := q.target, q.s.Picture.view
	q.loading = true
	go func() {
		var pic Picture
		pixels, err := q.Frames.Frame(context.Background(), frame)
		if err == nil {
			pic = newPicture(q.Frames.Shown(frame, pixels), view)
		}
		q.s.links.Post(func() {
			if q.loading = false; q.s.Source == Source(q) {
				q.onFrameRead(frame, pic, err)
				q.s.links.OnChanged()
			}
		})
	}()
}

func (q *Sequence) onFrameRead(frame int, pic Picture, err error) {
	switch {
	case q.s.tasks.blocking(): // what it loads is meant for the frame that is shown
		q.Pause()
	case err != nil:
		q.s.links.Status.Warn(words.Sentence(err))
		if q.unreadable = frame; q.target == frame {
			q.Pause()
		}
		q.pursue()
	case q.canLeaveFrame():
		q.s.Picture = pic
		q.s.Doc.Show(frame)
		q.s.openSolver()
		q.s.links.OnFrame()
		q.warnOfFrames()
		if then := q.arrived; then != nil && frame == q.target {
			q.arrived = nil
			then()
		}
		q.s.solve()
	}
}

// TogglePlay plays to the end of the range, from its start unless the frame is within it.
func (q *Sequence) TogglePlay() {
	was := q.Playing()
	if q.Pause(); was {
		return
	}
	if !q.Range.Has(q.target) || q.target == q.Range.Last {
		q.GoToFrame(q.Range.First)
	}
	q.tick(time.Now(), q.target)
}

// tick keeps to the clock, so a machine that cannot show every frame leaves some out.
func (q *Sequence) tick(start time.Time, first int) {
	each := time.Duration(float64(time.Second) / cmp.Or(q.Frames.Rate, plainRate))
	var timer *time.Timer
	timer = time.AfterFunc(each-time.Since(start)%each, func() {
		q.s.links.Post(func() {
			if q.ticker != timer {
				return
			}
			if q.target = min(first+int(time.Since(start)/each), q.Range.Last); q.target < q.Range.Last {
				q.tick(start, first)
			} else {
				q.ticker = nil
				q.s.links.OnChanged()
			}
			q.pursue()
		})
	})
	q.ticker = timer
}
