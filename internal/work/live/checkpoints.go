package live

import (
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/work/sequence"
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
	spaced   []sequence.Checkpoint
	ends     []sequence.Checkpoint
}

// offer keeps a frame's checkpoint if it lies on the stride.
func (c *checkpoints) offer(r *sequence.Run, f *segment.Frame) {
	c.mu.Lock()
	defer c.mu.Unlock()
	offStride := func(frame int) bool { return frame%(firstStride<<c.thinning) != 0 }
	if offStride(f.Index) {
		return
	}
	c.spaced = slices.DeleteFunc(c.spaced, func(k sequence.Checkpoint) bool { return k.Frame == f.Index })
	c.spaced = append(c.spaced, r.Checkpoint(f))
	for len(c.spaced) > 1 && size(c.spaced) > checkpointBytes {
		c.thinning++
		c.spaced = slices.DeleteFunc(c.spaced, func(k sequence.Checkpoint) bool { return offStride(k.Frame) })
	}
}

func size(list []sequence.Checkpoint) (bytes int) {
	for _, k := range list {
		bytes += len(k.State)
	}
	return bytes
}

func (c *checkpoints) end(r *sequence.Run, last *segment.Frame) {
	k := r.Checkpoint(last)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.ends = append(slices.Delete(c.ends, 0, max(len(c.ends)+1-keptEnds, 0)), k)
}

func (c *checkpoints) all() []sequence.Checkpoint {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.Concat(c.spaced, c.ends)
}
