package sequence

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/work/dataset"
	"github.com/kerf-cut/kerf/internal/work/run"
	"github.com/kerf-cut/kerf/internal/work/sequence/frames"
	"github.com/kerf-cut/kerf/internal/work/sequence/keyframes"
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
	Masks  string // a folder with a mask for each key frame, one mask, or a stack of them
	Out    string // the folder; it is made if need be
	Format format.Format
	// First and Last bound the frames to write. Key frames outside still count.
	First, Last int
	Solve       segment.Options
	Force       bool              // do again what an earlier run has done, and replace files that others wrote or changed
	Encoding    textfile.Encoding // of the masks
	Split       dataset.Shares

	// Neither may be nil, and neither is called twice at once.
	Progress func(phase Phase, done, total int)
	Warn     func(messages ...string)
}

// runner is a Job under way.
type runner struct {
	Job
	frames *frames.Sequence
	keys   *keyframes.Set
	folder *run.Folder

	interval      []*interval  // of each frame
	records       []run.Record // of each frame; empty until it is finished
	done, skipped int
}

// Run does the job. After an error or an interruption the same call goes on where
// this one stopped, and ends with the same files. The report is nil only if nothing
// was begun.
func (j Job) Run(ctx context.Context, s *frames.Sequence) (report *Report, err error) {
	r := &runner{Job: j, frames: s}
	r.Warn(s.Warnings()...)
	if r.keys, err = keyframes.Read(ctx, j.Masks, s, j.Encoding); err != nil {
		return nil, err
	}
	r.Warn(r.keys.Warnings...)
	r.interval = r.intervals()
	if err := cmp.Or(r.spareInputs(), s.Check(ctx, r.interval[j.First].first, r.interval[j.Last].last)); err != nil {
		return nil, err
	}
	inputs := Inputs(s)
	for _, key := range r.keys.Keys {
		inputs = append(inputs, key.Path)
	}
	if r.folder, err = run.Open(j.Out, run.Options{Force: j.Force, Inputs: inputs}); err != nil {
		return nil, err
	}
	defer func() { err = r.folder.Close(err) }()
	wanted, err := r.plan()
	if err != nil {
		return nil, err
	}
	if r.skipped < r.total() {
		err = r.solve(ctx, wanted)
	}
	if report = r.report(); len(report.Frames) == s.Len() {
		_ = os.Remove(r.checkpointPath()) // there may be none
	}
	doubts := filepath.Join(j.Out, DoubtFile)
	if err == nil && r.direct() {
		_, err = r.folder.Put(doubts, report.doubts(), run.Record{Set: run.FramesSet})
		report.Losses = r.Format.LosesOf(s.Scale)
	} else if err == nil {
		report.Losses, err = r.export(ctx, report, func(out *run.Pass) error {
			_, err := out.Put(doubts, report.doubts(), DoubtFile)
			return err
		})
	}
	r.Warn(s.Warnings()...)
	report.Spared = r.folder.Spared()
	return report, err
}

func (r *runner) total() int             { return r.Last + 1 - r.First }
func (r *runner) inRange(frame int) bool { return r.First <= frame && frame <= r.Last }

// plan keeps the records that still hold, removes the masks of frames that are gone, and returns which frames to solve.
func (r *runner) plan() (wanted []bool, err error) {
	r.records, wanted = make([]run.Record, r.frames.Len()), make([]bool, r.frames.Len())
	earlier, paths, outdated := r.folder.Owners(run.FramesSet), []string{}, 0
	if r.direct() {
		paths = append(paths, filepath.Join(r.Out, DoubtFile))
	}
	for i := range wanted {
		path := r.maskPath(i)
		rec, holds := r.folder.Finished(path, r.interval[i].inputs)
		if holds = holds && (!r.Force || !r.inRange(i)); holds {
			r.records[i] = rec
		}
		switch _, known := earlier[path]; {
		case r.inRange(i) && holds:
			r.skipped++
		case r.inRange(i):
			wanted[i], paths = true, append(paths, path)
		case known && !holds:
			outdated++
		}
		delete(earlier, path)
	}
	if err := r.folder.Check(paths); err != nil {
		return nil, err
	}
	for path, owner := range earlier {
		if owner != "" && filepath.Dir(path) == filepath.Dir(r.maskPath(0)) {
			if _, err := r.folder.Remove(path); err != nil {
				return nil, err
			}
		}
	}
	if outdated > 0 {
		r.Warn(fmt.Sprintf("%s: frames of an earlier run that are out of date, and not among those of this one: %d", r.Out, outdated))
	}
	return wanted, nil
}

// export writes all the frames that are finished, so that runs over several ranges add up.
func (r *runner) export(ctx context.Context, report *Report, more func(*run.Pass) error) (losses []string, err error) {
	e := Export{
		Out: r.Out, Format: r.Format, Split: r.Split, Picture: r.objects, Classes: r.keys.Classes,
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
	return e.write(ctx, r.folder, r.frames, more)
}

// spareInputs refuses an output that would replace a frame or a key frame's mask, or
// be taken for one by the next run.
func (r *runner) spareInputs() error {
	masks, out := files.Physical(files.Absolute(filepath.Dir(r.keys.Keys[0].Path))), files.Physical(files.Absolute(r.Out))
	if format.IsStack(r.Masks) { // which the ledger spares, and beside which nothing is looked for
		return spareFrames(r.frames, r.Out)
	} else if inside, err := filepath.Rel(out, masks); files.Same(masks, out) || isDataSet(r.Format) && err == nil && filepath.IsLocal(inside) {
		return fmt.Errorf("cannot write to %s: the key frames' masks are there, so choose another folder", r.Out)
	}
	return spareFrames(r.frames, r.Out)
}
