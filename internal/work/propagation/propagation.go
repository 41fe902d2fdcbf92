// Package propagation carries the masks of key frames through a sequence, from
// files to files, and takes up the work where an earlier run left it.
package propagation

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/frames"
	"github.com/kerf-cut/kerf/internal/work/propagation/keyframes"
	"github.com/kerf-cut/kerf/segment"
)

// Phase is a part of a job that has progress of its own.
type Phase int

// The phases. Indexed PNGs need no Exporting.
const (
	Solving Phase = iota
	Exporting
)

// Job says which masks go where.
type Job struct {
	Masks  string // a folder with a mask for each key frame, or one mask
	Out    string // the folder; it is made if need be
	Format format.Format
	// First and Last bound the frames to write. Key frames outside still count.
	First, Last int
	Solve       segment.Options
	Force       bool // do again what an earlier run has done

	// Neither may be nil, and neither is called twice at once.
	Progress func(phase Phase, done, total int)
	Warn     func(messages ...string)
}

// run is a Job under way.
type run struct {
	Job
	frames *frames.Sequence
	keys   *keyframes.Set
	ledger *ledger

	span          []*span  // of each frame
	records       []record // of each frame; empty until it is finished
	done, skipped int

	mu     sync.Mutex
	warned int // of the sequence's warnings
}

// Run does the job. After an error or an interruption the same call goes on where
// this one stopped, and ends with the same files. The report is nil only if nothing
// was begun.
func (j Job) Run(ctx context.Context, s *frames.Sequence) (report *Report, err error) {
	r := &run{Job: j, frames: s}
	r.passWarnings()
	if r.keys, err = keyframes.Read(ctx, j.Masks, s); err != nil {
		return nil, err
	}
	r.Warn(r.keys.Warnings...)
	r.span = r.spans()
	if err := cmp.Or(r.spareInputs(), s.Check(ctx, r.span[j.First].first, r.span[j.Last].last)); err != nil {
		return nil, err
	}
	if err := makeFolder(j.Out); err != nil {
		return nil, err
	}
	if r.ledger, err = openLedger(j.Out); err != nil {
		return nil, err
	}
	defer r.ledger.close()
	r.removeLeftovers()
	wanted := r.plan()
	if err := cmp.Or(makeFolder(r.maskFolder()), r.ledger.replace(r.records)); err != nil {
		return nil, err
	}
	if r.skipped < r.total() {
		err = r.solve(ctx, wanted)
	}
	report = r.report()
	if len(report.Frames) == s.Len() {
		r.ledger.dropCheckpoint()
	}
	// In order, the records are the same however many runs it took.
	err = cmp.Or(err, r.ledger.replace(r.records), report.writeDoubts(j.Out))
	if err == nil && !r.direct() {
		report.Losses, err = r.export(ctx, report)
	}
	if r.passWarnings(); files.DiskFull(err) {
		err = fmt.Errorf("%w: make room, and do the same again to go on", err)
	}
	return report, err
}

func (r *run) total() int             { return r.Last + 1 - r.First }
func (r *run) inRange(frame int) bool { return r.First <= frame && frame <= r.Last }

func (r *run) passWarnings() {
	r.mu.Lock()
	defer r.mu.Unlock()
	warnings := r.frames.Warnings()
	r.Warn(warnings[r.warned:]...)
	r.warned = len(warnings)
}

// plan keeps the records that still hold, and returns which frames to solve.
func (r *run) plan() (wanted []bool) {
	old := r.ledger.read()
	r.records, wanted = make([]record, r.frames.Len()), make([]bool, r.frames.Len())
	outdated := 0
	for i := range wanted {
		name := r.frames.Name(i)
		rec, known := old[name]
		delete(old, name)
		holds := rec.inputs == r.span[i].inputs && (!r.Force || !r.inRange(i)) && r.stands(i, rec)
		if holds {
			r.records[i] = rec
		}
		switch {
		case r.inRange(i) && holds:
			r.skipped++
		case r.inRange(i):
			wanted[i] = true
		case known && !holds:
			outdated++
		}
	}
	if n := outdated + len(old); n > 0 {
		r.Warn(fmt.Sprintf("%s: frames of an earlier run that are out of date, and not among those of this one: %d", r.Out, n))
	}
	return wanted
}

// export writes all the frames that are finished, so that runs over several ranges add up.
func (r *run) export(ctx context.Context, report *Report) (losses []string, err error) {
	e := Export{
		Out: r.Out, Format: r.Format, Picture: r.objects, Classes: r.keys.Classes,
		Progress: func(done, total int) { r.Progress(Exporting, done, total) },
	}
	for _, f := range report.Frames {
		e.Frames = append(e.Frames, f.Index)
	}
	for _, o := range r.keys.Objects {
		if !r.keys.Deep() {
			e.Labels = append(e.Labels, o.Label)
		}
	}
	return e.Write(ctx, r.frames)
}

// spareInputs refuses an output that would replace a frame or a key frame's mask, or
// be taken for one by the next run.
func (r *run) spareInputs() error {
	masks, out := files.Physical(files.Absolute(filepath.Dir(r.keys.Keys[0].Path))), files.Physical(files.Absolute(r.Out))
	if inside, err := filepath.Rel(out, masks); sameFile(masks, out) || isDataSet(r.Format) && err == nil && filepath.IsLocal(inside) {
		return fmt.Errorf("cannot write to %s: the key frames' masks are there, so choose another folder", r.Out)
	}
	// A link may lead from the output to an input, or from an input to the output.
	inputs := map[string]string{}
	for _, key := range r.keys.Keys {
		inputs[files.Physical(files.Absolute(key.Path))] = key.Path
	}
	for i := range r.frames.Len() {
		inputs[files.Physical(files.Absolute(r.frames.File(i)))] = r.frames.File(i)
	}
	for i := r.First; i <= r.Last; i++ {
		path := filepath.Join(r.Out, r.frames.Name(i)+r.Format.Ext())
		if input, ok := inputs[files.Physical(files.Absolute(path))]; ok {
			return cmp.Or(spareFrames(r.frames, r.Out), files.Spare(input, path))
		}
	}
	return spareFrames(r.frames, r.Out)
}

// removeLeftovers clears away what a killed run was writing.
func (r *run) removeLeftovers() {
	dirs := []string{r.Out, r.ledger.dir, r.maskFolder()}
	if isDataSet(r.Format) {
		entries, _ := os.ReadDir(r.Out) // tidying is not worth an error
		for _, entry := range entries {
			dirs = append(dirs, filepath.Join(r.Out, entry.Name()))
		}
	}
	files.FindLeftovers(dirs...).Remove()
}
