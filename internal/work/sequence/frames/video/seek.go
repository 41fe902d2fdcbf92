package video

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"
)

var errDamaged = errors.New("the video is damaged there, and ffmpeg cannot decode the frame")

// seek returns a run at or before a frame. A container may seek past the entry that
// was asked for, and a frame may be marked as an entry wrongly, so a run counts only
// if its entry comes out. Otherwise earlier ones are tried, and last the beginning.
func (v *Video) seek(ctx context.Context, frame int) (*run, error) {
	if v.entries == nil {
		return v.start(nil, "", v.Size)
	}
	filter := fmt.Sprintf(`select=gte(pts\,%d),`, v.times[frame])
	for n, back := v.entryBefore(frame), 1; ; n, back = n-back, 2*back {
		var seek []string
		if n > 0 {
			seconds := float64(v.times[v.entries[n]])*v.tick + 1e-6
			seek = []string{"-seek_timestamp", "1", "-noaccurate_seek", "-ss", fmt.Sprintf("%.6f", seconds)}
		}
		r, err := v.start(seek, filter, v.Size)
		if err != nil {
			return nil, err
		}
		release := context.AfterFunc(ctx, r.kill)
		entry := v.times[v.entries[v.entryBefore(frame)]]
		entered := n <= 0
		for h := range r.headers {
			if entered = entered || h.time == entry && h.entry; h.time >= v.times[frame] {
				r.held = &h
				break
			}
		}
		if release() && entered {
			r.next, r.from = frame, v.times[frame]
			return r, nil
		}
		if r.stop(); ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
}

// read returns the frame that is due from a run, in img if that is not nil. The run
// can go on after an error.
func (v *Video) read(r *run, img *image.NRGBA) (*image.NRGBA, error) {
	if img == nil {
		img = image.NewNRGBA(image.Rectangle{Max: v.Size})
	}
	frame := r.next
	r.next++
	for {
		if r.held == nil {
			h, ok := <-r.headers
			if !ok {
				return nil, errDamaged
			}
			r.held = &h
		}
		h, timed := *r.held, v.entries != nil
		if timed && h.time > v.times[frame] {
			return nil, errDamaged
		}
		if r.held = nil; h.time < r.from {
			continue // the filter drops it
		}
		if _, err := io.ReadFull(r.pixels, img.Pix); err != nil {
			return nil, errDamaged
		}
		switch {
		case timed && h.time < v.times[frame]:
			continue
		case h.size != v.Size:
			return nil, fmt.Errorf("the frame is %d×%d, but the first is %d×%d", h.size.X, h.size.Y, v.Size.X, v.Size.Y)
		case h.corrupt:
			v.warn(fmt.Sprintf("%s: the video is damaged near frame %d, so part of the picture may be wrong", v.path, frame))
		}
		clearHidden(img.Pix)
		return img, nil
	}
}

// clearHidden blackens what is wholly transparent, as it is in any picture that Kerf reads.
func clearHidden(pix []byte) {
	for ; len(pix) >= 4; pix = pix[4:] {
		if pix[3] == 0 {
			clear(pix[:3])
		}
	}
}
