// Package carry keeps the carried masks of a sequence's document in step with its
// key frames, as package live keeps one picture's masks in step with its marks.
package carry

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
)

// StepName is that of a propagation in the undo history.
const StepName = "propagating"

// batchTime is how long frames are gathered before the document gets them.
const batchTime = 80 * time.Millisecond

// A Carrier propagates off its owner's goroutine: over a range when it is asked to,
// and by itself to the frames that an edit of a key frame has put out of date.
// Its methods and callbacks all run on the owner's goroutine.
type Carrier struct {
	Doc      *document.Document
	Pictures *Pictures
	// Post runs a function on the owner's goroutine.
	Post func(func())
	// Rest is how long key frames must stay as they are before frames are redone,
	// since one stroke is mostly followed by another.
	Rest time.Duration
	// OnFrames reports that the document has more frames, and the last that came.
	OnFrames func(newest int)
	// OnEnd reports that a run is over. One that was dropped has 0 frames and no error.
	OnEnd func(frames int, err error)

	model   *segment.Model
	asked   *Range // nil unless Propagate has yet to finish
	newStep bool   // what was asked for has no step in the history yet
	redo    bool   // the stale frames are to be redone
	keys    []string
	running *run
}

type run struct {
	cancel      context.CancelFunc
	dropped     bool
	done, total int

	mu      sync.Mutex
	arrived map[int]*project.Carried
	newest  int
}

// SetModel gives later frames the learned model, or with nil takes it away.
func (c *Carrier) SetModel(model *segment.Model) {
	c.model = model
	c.drop()
}

// Propagate carries masks to the frames of a range that lack them, are out of date,
// or were carried with other settings. Those that had the model stand without it.
// It returns how many that is.
func (c *Carrier) Propagate(r Range) int {
	c.drop()
	c.asked, c.newStep = &r, true
	_, count := c.wanted(c.Doc.Committed())
	c.Update()
	return count
}

// Stop keeps the frames that are done, and leaves the others as they are.
func (c *Carrier) Stop() {
	if r := c.running; r != nil {
		c.deliver(r)
	}
	c.drop()
	c.asked, c.newStep, c.redo = nil, false, false
}

func (c *Carrier) drop() {
	if c.running != nil {
		c.running.dropped = true
		c.running.cancel()
	}
}

// Busy reports whether a goroutine is at work, even one that was told to stop.
func (c *Carrier) Busy() bool { return c.running != nil }

// Active reports whether frames are being carried, or will be once the key frames are finished.
func (c *Carrier) Active() bool { return c.asked != nil || c.running != nil && !c.running.dropped }

// Asked reports whether that is for a call of Propagate.
func (c *Carrier) Asked() bool { return c.asked != nil }

// Unrecorded reports whether a propagation was asked for that has given no frame yet,
// so that the history does not have it.
func (c *Carrier) Unrecorded() bool { return c.newStep }

// Progress counts the frames of the present run.
func (c *Carrier) Progress() (done, total int) {
	if r := c.running; r != nil && !r.dropped {
		return r.done, r.total
	}
	return 0, 0
}

// Update follows any change of the document, and is first called when that is opened.
func (c *Carrier) Update() {
	p := c.Doc.Committed()
	keys := make([]string, len(p.Sequence.Keys))
	for i, k := range p.Sequence.Keys {
		keys[i] = k.String()
	}
	if c.keys != nil && !slices.Equal(keys, c.keys) {
		c.drop()
		c.redo = true
	}
	if c.keys = keys; c.running != nil || c.asked == nil && !c.redo || !p.Finished() {
		return
	}
	if wanted, count := c.wanted(p); count > 0 {
		c.start(job{p.Sequence, c.Pictures, c.settings(p), c.model, func(i int) bool { return wanted[i] }}, count)
	} else {
		c.asked, c.newStep, c.redo = nil, false, false
	}
}

func (c *Carrier) settings(p *project.Project) project.Settings {
	s := p.Settings
	s.Model = c.model != nil
	return s
}

func (c *Carrier) wanted(p *project.Project) (wanted []bool, count int) {
	if len(p.Sequence.Keys) == 0 {
		return nil, 0
	}
	wanted, settings := make([]bool, p.Sequence.Len), c.settings(p)
	for i, state := range NewSurvey(p.Sequence).States {
		switch asked := c.asked != nil && c.asked.Has(i); state {
		case Blank:
			wanted[i] = asked
		case Stale:
			wanted[i] = asked || c.redo
		case Done:
			had := p.Sequence.Carried[i].Settings
			wanted[i] = asked && had != settings && (settings.Model || !had.Model)
		}
		if wanted[i] {
			count++
		}
	}
	return wanted, count
}

func (c *Carrier) start(j job, total int) {
	ctx, cancel := context.WithCancel(context.Background())
	r, rest := &run{cancel: cancel, total: total}, c.Rest
	if c.running = r; !c.redo {
		rest = 0
	}
	go func() {
		defer cancel()
		err := wait(ctx, rest)
		if err == nil {
			err = j.run(ctx, func(f *segment.Frame) {
				carried := &project.Carried{Doubt: f.Doubt, Basis: j.sequence.Basis(f.Index), Settings: j.settings, Masks: masksOf(f.Result.Mask)}
				if r.add(f.Index, carried) {
					time.AfterFunc(batchTime, func() { c.Post(func() { c.deliver(r) }) })
				}
			})
		}
		c.Post(func() { c.end(r, err) })
	}()
}

func wait(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
	return ctx.Err()
}

// add reports whether the frame begins a batch.
func (r *run) add(frame int, carried *project.Carried) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.arrived == nil {
		r.arrived = map[int]*project.Carried{}
	}
	r.arrived[frame], r.newest = carried, frame
	return len(r.arrived) == 1
}

// deliver gives frames to the newest step, so that undoing a mend also takes back
// what was redone for it.
func (c *Carrier) deliver(r *run) {
	r.mu.Lock()
	frames, newest := r.arrived, r.newest
	r.arrived = nil
	r.mu.Unlock()
	if r.dropped || frames == nil {
		return
	}
	name := ""
	if c.newStep {
		name, c.newStep = StepName, false
	}
	r.done += len(frames)
	c.Doc.Grow(name, func(p *project.Project) { document.Carry(p, frames) })
	c.OnFrames(newest)
}

func (c *Carrier) end(r *run, err error) {
	c.deliver(r)
	if c.running = nil; r.dropped {
		c.Update()
		c.OnEnd(0, nil)
		return
	}
	c.asked, c.newStep, c.redo = nil, false, false
	c.OnEnd(r.done, err)
}
