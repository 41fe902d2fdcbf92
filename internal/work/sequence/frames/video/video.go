// Package video gives any frame of a video by its number, through ffmpeg. Frame i is
// the ith that decoding the whole file gives, upright, whatever the frame rate does.
package video

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"slices"
	"sync"
)

const (
	// maxRuns serves two readers that go forwards in turn, and a third that jumps.
	maxRuns = 3
	// nearby is how many frames a run passes over in the time that starting one takes.
	nearby = 24
	// A reader that goes backwards is served a block of frames by one run. A block has
	// up to blockBytes, within these limits.
	blockBytes               = 128 << 20
	leastBlock, largestBlock = 4, 32
	// recentFrames are kept after they were given, for a second reader or a step back.
	recentFrames = 6
)

// Video is an open video. It is safe for concurrent use, and errors name the file.
type Video struct {
	Size image.Point // upright
	Rate float64     // mean frames a second, or 0 if unknown

	index
	path, url  string
	tick       float64 // seconds
	ffmpeg     string
	syncOption string
	warn       func(string)

	life context.Context // of all runs
	end  context.CancelFunc

	turn   chan struct{} // full while runs is in use
	runs   []*run        // the last used last
	starts int           // of runs, so far

	mu     sync.Mutex
	recent []kept // given, the last last
	ahead  []kept // decoded on the way to a later frame, and not yet given
}

type kept struct {
	frame int
	img   *image.NRGBA
}

// Open lists the frames. warn hears of damage, then and later, from any goroutine.
func Open(ctx context.Context, path string, warn func(string)) (*Video, error) {
	v := &Video{path: path, url: fileURL(path), warn: warn, turn: make(chan struct{}, 1)}
	v.life, v.end = context.WithCancel(context.WithoutCancel(ctx))
	if err := v.open(ctx); err != nil {
		v.end()
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("%s: %w", path, err))
	}
	return v, nil
}

func (v *Video) open(ctx context.Context) (err error) {
	if v.ffmpeg, err = find("ffmpeg"); err != nil {
		return err
	}
	ffprobe, err := find("ffprobe")
	if err != nil {
		return err
	}
	p, err := v.probe(ctx, ffprobe)
	if err != nil {
		return err
	}
	v.tick, v.syncOption = p.number("time_base"), "-fps_mode"
	if 1000*p.number("major")+p.number("minor") < 59_027 { // the libavformat of FFmpeg 5.1
		v.syncOption = "-vsync"
	}
	if err := v.list(ctx, p); err != nil {
		return err
	}
	if v.Rate = p.number("avg_frame_rate"); v.entries != nil && v.Len() > 1 && v.tick > 0 {
		v.Rate = float64(v.Len()-1) / (float64(v.times[v.Len()-1]-v.times[0]) * v.tick)
	}
	return nil
}

// Close ends every ffmpeg, and waits for them.
func (v *Video) Close() {
	v.end()
	v.turn <- struct{}{}
	defer func() { <-v.turn }()
	for _, r := range v.runs {
		r.stop()
	}
	v.runs = nil
}

// Len returns the number of frames.
func (v *Video) Len() int { return len(v.times) }

// Frame returns a frame, which must not be changed.
func (v *Video) Frame(ctx context.Context, frame int) (*image.NRGBA, error) {
	if img, _ := v.recall(frame); img != nil {
		return img, nil
	}
	select {
	case v.turn <- struct{}{}:
		defer func() { <-v.turn }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	img, backwards := v.recall(frame)
	if img != nil {
		return img, nil
	}
	img, err := v.decode(ctx, frame, backwards)
	if err != nil {
		if v.life.Err() != nil {
			err = errors.New("the video is closed")
		}
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("%s, frame %d: %w", v.path, frame, err))
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	v.recent = keep(v.recent, kept{frame, img}, recentFrames)
	return img, nil
}

// recall returns a frame if it is kept. If not, it reports whether one just after it
// was given lately.
func (v *Video) recall(frame int) (img *image.NRGBA, backwards bool) {
	v.mu.Lock()
	defer v.mu.Unlock()
	for _, list := range []*[]kept{&v.recent, &v.ahead} {
		if i := slices.IndexFunc(*list, func(k kept) bool { return k.frame == frame }); i >= 0 {
			k := (*list)[i]
			*list = slices.Delete(*list, i, i+1)
			v.recent = keep(v.recent, k, recentFrames)
			return k.img, false
		}
	}
	return nil, slices.ContainsFunc(v.recent, func(k kept) bool { return frame < k.frame && k.frame <= frame+leastBlock })
}

func keep(list []kept, k kept, most int) []kept {
	return append(slices.Delete(list, 0, max(len(list)+1-most, 0)), k)
}

func (v *Video) decode(ctx context.Context, frame int, backwards bool) (img *image.NRGBA, err error) {
	block := min(max(blockBytes/(4*v.Size.X*v.Size.Y), leastBlock), largestBlock)
	// Of the frames on the way, the last few are kept for requests that come out of order.
	start, firstKept := frame, frame-leastBlock
	if backwards {
		start, firstKept = max(frame+1-block, 0), frame+1-block
	}
	r := v.take(frame)
	if r == nil {
		if r, err = v.seek(ctx, start); err != nil {
			return nil, err
		}
	}
	release := context.AfterFunc(ctx, r.kill)
	for r.next <= frame && ctx.Err() == nil {
		due := r.next
		if img, err = v.read(r, img); err == nil && firstKept <= due && due < frame {
			v.mu.Lock()
			v.ahead, img = keep(v.ahead, kept{due, img}, 2*block), nil
			v.mu.Unlock()
		}
	}
	if alive := release(); !alive || err != nil || backwards || r.next == v.Len() {
		r.stop()
	} else if v.runs = append(v.runs, r); len(v.runs) > maxRuns {
		v.runs[0].stop()
		v.runs = slices.Delete(v.runs, 0, 1)
	}
	return img, cmp.Or(ctx.Err(), err)
}

// take removes and returns the run that reaches a frame soonest, or nil if a new one would.
func (v *Video) take(frame int) *run {
	best := -1
	for i, r := range v.runs {
		if r.next <= frame && (frame-r.next <= nearby || v.entries == nil) && (best < 0 || r.next > v.runs[best].next) {
			best = i
		}
	}
	if best < 0 {
		return nil
	}
	r := v.runs[best]
	v.runs = slices.Delete(v.runs, best, best+1)
	return r
}
