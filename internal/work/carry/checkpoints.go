package carry

import (
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/segment"
)

const (
	// checkpointBytes bounds them all, however long the sequence.
	checkpointBytes = 48 << 20
	// firstStride is the frames from one checkpoint to the next, until they are thinned.
	firstStride = 8
	// keptEnds are those of the last frames of the latest runs.
	keptEnds = 2
)

// checkpoints spare a run the way from its key frame: one that goes on after a stop,
// and one that wants a single frame's stages. They change no mask.
type checkpoints struct {
	mu       sync.Mutex
	thinning int // the stride is doubled so many times
	spaced   []checkpoint
	ends     []checkpoint
}

type checkpoint struct {
	frame    int
	basis    string
	settings project.Settings
	data     []byte
}

func (j job) checkpointOf(f *segment.Frame) checkpoint {
	return checkpoint{f.Index, j.sequence.Basis(f.Index), j.settings, f.Checkpoint()}
}

// offer keeps a frame's checkpoint if it lies on the stride.
func (c *checkpoints) offer(j job, f *segment.Frame) {
	c.mu.Lock()
	defer c.mu.Unlock()
	offStride := func(frame int) bool { return frame%(firstStride<<c.thinning) != 0 }
	if offStride(f.Index) {
		return
	}
	c.spaced = slices.DeleteFunc(c.spaced, func(k checkpoint) bool { return k.frame == f.Index })
	c.spaced = append(c.spaced, j.checkpointOf(f))
	for len(c.spaced) > 1 && size(c.spaced) > checkpointBytes {
		c.thinning++
		c.spaced = slices.DeleteFunc(c.spaced, func(k checkpoint) bool { return offStride(k.frame) })
	}
}

func size(list []checkpoint) (bytes int) {
	for _, k := range list {
		bytes += len(k.data)
	}
	return bytes
}

func (c *checkpoints) end(j job, last *segment.Frame) {
	k := j.checkpointOf(last)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.ends = append(slices.Delete(c.ends, 0, max(len(c.ends)+1-keptEnds, 0)), k)
}

// best returns the checkpoint that spares a job the most frames, or nil.
func (c *checkpoints) best(j job) (data []byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	most := 0
	for _, k := range slices.Concat(c.spaced, c.ends) {
		if k.settings != j.settings || j.sequence.Key(k.frame) != nil || k.basis != j.sequence.Basis(k.frame) {
			continue
		}
		if spared := j.spared(k.frame); spared > most {
			data, most = k.data, spared
		}
	}
	return data
}

// spared counts the frames from the key frame up to this one, if the first that is
// wanted lies beyond it. Frames are given forwards, but for those before the first key frame.
func (j job) spared(frame int) int {
	key, after := j.sequence.Around(frame)
	step := 1
	if key == nil {
		key, step = after, -1
	}
	for i := key.Frame + step; 0 <= i && i < j.sequence.Len && j.sequence.Key(i) == nil; i += step {
		if j.wanted(i) {
			if (i-frame)*step > 0 {
				return (frame - key.Frame) * step
			}
			break
		}
	}
	return 0
}
