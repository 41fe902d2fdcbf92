package sequence

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"hash/crc32"
	"os"
	"time"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/work/run"
	"github.com/kerf-cut/kerf/segment"
)

const (
	// queued is how many solved frames may wait for the disk.
	queued = 4
	// checkpointPeriod is the most solving that a kill can cost.
	checkpointPeriod = 5 * time.Second
)

// solve writes the masks on a goroutine of their own, which outlasts an interruption
// so that nothing solved is lost.
func (r *runner) solve(parent context.Context, wanted []bool) error {
	job := &Run{Sequence: r.keys.Sequence(r.frames), Options: r.Solve, Layout: r.frames.Layout(), Basis: r.basis}
	r.Warn(job.Unmarked()...)
	if job.Wanted = func(i int) bool { return wanted[i] }; !r.Force {
		job.Checkpoints = r.loadCheckpoint()
	}
	ctx, cancel := context.WithCancel(parent)
	defer cancel()
	solved, written := make(chan *segment.Frame, queued), make(chan error)
	go func() {
		err := r.write(job, solved)
		cancel()
		for range solved {
		}
		written <- err
	}()
	err := job.Each(ctx, func(f *segment.Frame) error {
		solved <- f
		return nil
	})
	close(solved)
	return cmp.Or(<-written, parent.Err(), err)
}

// basis adds to a frame's fingerprint the key frame that a checkpoint counts from.
func (r *runner) basis(frame int) string {
	return fmt.Sprint(r.interval[frame].inputs, "-", r.interval[frame].first)
}

func (r *runner) write(job *Run, solved <-chan *segment.Frame) error {
	var last *segment.Frame
	saved := time.Now()
	checkpoint := func() error {
		if saved = time.Now(); last != nil {
			return r.saveCheckpoint(job.Checkpoint(last))
		}
		return nil
	}
	for f := range solved {
		rec := run.Record{Set: run.FramesSet, Owner: r.frames.Name(f.Index), Inputs: r.interval[f.Index].inputs, Doubt: f.Doubt}
		if err := r.writeMask(f, rec); err != nil {
			return err
		}
		r.records[f.Index] = rec
		r.done++
		r.Warn(r.frames.Warnings()...)
		for _, c := range f.Conflicts {
			r.Warn(Describe(c, r.frames.Name))
		}
		r.Progress(Solving, r.done+r.skipped, r.total())
		if !f.Key {
			last = f
		}
		if time.Since(saved) > checkpointPeriod {
			if err := checkpoint(); err != nil {
				return err
			}
		}
	}
	if r.done+r.skipped == r.frames.Len() {
		return nil
	}
	return checkpoint()
}

func (r *runner) checkpointPath() string { return r.folder.Private("checkpoint") }

func (r *runner) saveCheckpoint(c Checkpoint) error {
	_, err := files.Put(r.checkpointPath(), append(fmt.Appendln(nil, c.Frame, c.Basis, crc32.ChecksumIEEE(c.State)), c.State...))
	return err
}

// loadCheckpoint returns none if the file is missing or damaged.
func (r *runner) loadCheckpoint() []Checkpoint {
	data, _ := os.ReadFile(r.checkpointPath())
	head, state, _ := bytes.Cut(data, []byte("\n"))
	c, sum := Checkpoint{State: state}, uint32(0)
	if _, err := fmt.Sscan(string(head), &c.Frame, &c.Basis, &sum); err != nil || sum != crc32.ChecksumIEEE(state) || c.Frame < 0 {
		return nil
	}
	return []Checkpoint{c}
}
