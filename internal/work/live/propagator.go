package live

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

// A Propagator propagates off its owner's goroutine: over a range when it is asked to,
// and by itself to the frames that an edit of a key frame has put out of date.
// Its methods and callbacks all run on the owner's goroutine.
type Propagator struct {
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
	// Conflicts are those that the last run met.
	Conflicts []segment.Conflict

	model   *segment.Model
	asked   *Range // nil unless Propagate has yet to finish
	newStep bool   // what was asked for has no step in the history yet
	redo    bool   // the stale frames are to be redone
	keys    []string
	running *propagation
}

type propagation struct {
	cancel      context.CancelFunc
	dropped     bool
	done, total int
	conflicts   []segment.Conflict // the run's own, until it ends

	mu      sync.Mutex
	arrived map[int]*project.Propagated
	newest  int
}

// SetModel gives later frames the learned model, or with nil takes it away.
func (c *Propagator) SetModel(model *segment.Model) {
	c.model = model
	c.drop()
}

// Propagate propagates masks to the frames of a range that lack them, are out of date,
// or were propagated with other settings. Those that had the model stand without it.
// It returns how many that is.
func (c *Propagator) Propagate(r Range) int {
	c.drop()
	c.asked, c.newStep = &r, true
	_, count := c.wanted(c.Doc.Committed())
	c.Update()
	return count
}

// Stop keeps the frames that are done, and leaves the others as they are.
func (c *Propagator) Stop() {
	if r := c.running; r != nil {
		c.deliver(r)
	}
	c.drop()
	c.asked, c.newStep, c.redo = nil, false, false
}

func (c *Propagator) drop() {
	if c.running != nil {
		c.running.dropped = true
		c.running.cancel()
	}
}

// Busy reports whether a goroutine is at work, even one that was told to stop.
func (c *Propagator) Busy() bool { return c.running != nil }

// Active reports whether frames are being propagated, or will be once the key frames are finished.
func (c *Propagator) Active() bool { return c.asked != nil || c.running != nil && !c.running.dropped }

// Asked reports whether that is for a call of Propagate.
func (c *Propagator) Asked() bool { return c.asked != nil }

// Unrecorded reports whether a propagation was asked for that has given no frame yet,
// so that the history does not have it.
func (c *Propagator) Unrecorded() bool { return c.newStep }

// Progress counts the frames of the present run.
func (c *Propagator) Progress() (done, total int) {
	if r := c.running; r != nil && !r.dropped {
		return r.done, r.total
	}
	return 0, 0
}

// Update follows any change of the document, and is first called when that is opened.
func (c *Propagator) Update() {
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
	if wanted, count := c.wanted(p); count == 0 {
		c.asked, c.newStep, c.redo = nil, false, false
	} else if q, found := openQuestion(p.Sequence); found {
		c.decide(q, p.Sequence.Len, c.settings(p), count)
	} else {
		c.start(p.Sequence, c.settings(p), wanted, count)
	}
}

func (c *Propagator) settings(p *project.Project) project.Settings {
	s := p.Settings
	if s.Model = ""; c.model != nil {
		s.Model = project.ModelName(segment.SequenceModel)
	}
	return s
}

func (c *Propagator) wanted(p *project.Project) (wanted []bool, count int) {
	if len(p.Sequence.Keys) == 0 {
		return nil, 0
	}
	wanted, settings := make([]bool, p.Sequence.Len), c.settings(p)
	for i, state := range NewOverview(p.Sequence).States {
		switch asked := c.asked != nil && c.asked.Has(i); state {
		case Blank:
			wanted[i] = asked
		case Stale:
			wanted[i] = asked || c.redo
		case Done:
			had := p.Sequence.Propagated[i].Settings
			wanted[i] = asked && had != settings && (settings.Model != "" || had.Model == "")
		}
		if wanted[i] {
			count++
		}
	}
	return wanted, count
}

// run does work once the key frames have rested, and then, on the owner's goroutine, ends.
func (c *Propagator) run(total int, work func(context.Context, *propagation, *segment.Model) error, end func(*propagation, error)) {
	ctx, cancel := context.WithCancel(context.Background())
	r, rest, model := &propagation{cancel: cancel, total: total}, c.Rest, c.model
	if c.running = r; !c.redo {
		rest = 0
	}
	go func() {
		defer cancel()
		err := wait(ctx, rest)
		if err == nil {
			err = work(ctx, r, model)
		}
		c.Post(func() { end(r, err) })
	}()
}

func (c *Propagator) start(s *project.Sequence, settings project.Settings, wanted []bool, total int) {
	c.run(total, func(ctx context.Context, r *propagation, model *segment.Model) error {
		return c.Pictures.propagate(ctx, s, settings, model, func(i int) bool { return wanted[i] }, func(f *segment.Frame) {
			r.conflicts = append(r.conflicts, f.Conflicts...)
			propagated := &project.Propagated{Doubt: f.Doubt, Basis: s.Basis(f.Index), Settings: settings, Masks: masksOf(f.Result.Mask)}
			if r.add(f.Index, propagated) {
				time.AfterFunc(batchTime, func() { c.Post(func() { c.deliver(r) }) })
			}
		})
	}, c.end)
}

func wait(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
	return ctx.Err()
}

// add reports whether the frame begins a batch.
func (r *propagation) add(frame int, propagated *project.Propagated) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.arrived == nil {
		r.arrived = map[int]*project.Propagated{}
	}
	r.arrived[frame], r.newest = propagated, frame
	return len(r.arrived) == 1
}

// deliver gives frames to the newest step, so that undoing a mend also takes back
// what was redone for it.
func (c *Propagator) deliver(r *propagation) {
	r.mu.Lock()
	frames, newest := r.arrived, r.newest
	r.arrived = nil
	r.mu.Unlock()
	if r.dropped || frames == nil {
		return
	}
	r.done += len(frames)
	c.grow(func(p *project.Project) { document.SetPropagated(p, frames) })
	c.OnFrames(newest)
}

func (c *Propagator) grow(apply func(*project.Project)) {
	name := ""
	if c.newStep {
		name, c.newStep = StepName, false
	}
	c.Doc.Grow(name, apply)
}

func (c *Propagator) end(r *propagation, err error) {
	c.deliver(r)
	if c.running = nil; r.dropped {
		c.Update()
		c.OnEnd(0, nil)
		return
	}
	c.asked, c.newStep, c.redo, c.Conflicts = nil, false, false, r.conflicts
	c.OnEnd(r.done, err)
}
