package dataset

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/sync/semaphore"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/segment"
)

// Options says where and how a data set is written.
type Options struct {
	Out    string // the folder; it is made if need be
	Format format.Format
	// Cut, unless nil, has each object with only a box cut first. The ranking by
	// doubt is then written too.
	Cut   *segment.Options
	Force bool // cut again what an earlier run has cut

	Workers int // pictures at once; 0 means one for each core
	// With Shards above 1, only every Shards-th picture is done, from picture Shard,
	// which counts from 0, and nothing that the pictures share is written.
	Shard, Shards int
	Merge         []string // the Out of other runs, whose cuts are taken

	Progress func(done, total int) // may be nil; never called twice at once
}

// Report says what became of the pictures.
type Report struct {
	Done     int
	Skipped  int // finished by an earlier run
	Pending  int // the export stopped first
	Objects  int // in the pictures that were done or skipped
	Failures []Failure
	Losses   []string // each kind once, with its count
}

// Failure is a picture that could not be done.
type Failure struct {
	Picture string
	Err     error // names the file at fault
}

// outcome is what became of one picture. The zero value is one that was not reached.
type outcome struct {
	done, skipped bool
	err           error
	objects       int
	doubts        []ObjectDoubt
}

// The pictures that are cut at once may need so much memory together, in bytes.
// A larger one is cut alone.
const (
	memoryBudget  = 4 << 30
	bytesPerPixel = 40
)

type exporter struct {
	Options
	set     *annotation.DataSet
	writer  *format.DataSetWriter
	journal journal
	memory  *semaphore.Weighted
}

// Export writes a whole data set to a folder. A picture that fails is no error; an
// interruption or a full disk is, and the same call then takes up the work again.
// The report is nil only if nothing was begun.
func Export(ctx context.Context, d *annotation.DataSet, o Options) (*Report, error) {
	if o.Out == "" {
		return nil, errors.New("no folder was given")
	}
	x := &exporter{Options: o, set: d, memory: semaphore.NewWeighted(memoryBudget)}
	for _, dir := range slices.Concat([]string{o.Out}, o.Merge) {
		if x.journal = append(x.journal, filepath.Join(dir, journalFolder)); dir != o.Out && !isFolder(filepath.Join(dir, journalFolder)) {
			return nil, fmt.Errorf("%s: no run has left its cuts there", dir)
		}
	}
	var err error
	if x.writer, err = format.NewDataSetWriter(d, o.Format, o.Out, o.Cut == nil && boxesOnly(ctx, d)); err != nil {
		return nil, err
	}
	leftovers := x.findLeftovers()
	if err := os.MkdirAll(x.journal[0], 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the folder %s: %w", o.Out, errors.Unwrap(err))
	}
	shards := max(o.Shards, 1)
	outcomes := make([]outcome, (len(d.Entries)-o.Shard+shards-1)/shards)
	err = forEach(ctx, len(outcomes), o.Workers, o.Progress, func(ctx context.Context, i int) error {
		out := x.picture(ctx, o.Shard+i*shards)
		if errors.Is(out.err, context.Canceled) || files.DiskFull(out.err) {
			return out.err
		}
		outcomes[i] = out
		return nil
	})
	report := x.report(outcomes)
	// An earlier run's files are worth more than those of one in which all failed.
	if err == nil && shards == 1 && (report.Done+report.Skipped > 0 || len(outcomes) == 0) {
		err = x.finish(outcomes)
	}
	if leftovers.Remove(); err == nil && shards == 1 {
		_ = os.Remove(x.journal[0]) // if there were no cuts to keep
	}
	if report.Losses = x.writer.Losses(); files.DiskFull(err) {
		err = fmt.Errorf("%w: make room, and do the same again to go on", err)
	}
	return report, err
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// boxesOnly reports whether a set has boxes, and no mask.
func boxesOnly(ctx context.Context, d *annotation.DataSet) (boxes bool) {
	for i := 0; i < len(d.Entries) && ctx.Err() == nil; i++ {
		p, err := d.Entries[i].Read()
		if err != nil {
			continue
		}
		for _, o := range p.Objects {
			// A set of boxes may still have its crowds as pixels.
			if boxes = boxes || o.BoxOnly(); !o.Mask.Empty() && !o.Crowd {
				return false
			}
		}
	}
	return boxes
}

// findLeftovers finds nothing in a first run, or for a shard, whose siblings are
// writing beside it.
func (x *exporter) findLeftovers() files.Leftovers {
	if x.Shards > 1 || !isFolder(x.journal[0]) {
		return nil
	}
	var dirs []string
	_ = filepath.WalkDir(x.Out, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			dirs = append(dirs, path)
		}
		return nil
	})
	return files.FindLeftovers(dirs...)
}

func (x *exporter) picture(ctx context.Context, i int) (out outcome) {
	e := &x.set.Entries[i]
	defer func() {
		if fault := recover(); fault != nil { // one picture must not cost the others
			out = outcome{err: fmt.Errorf("%s: internal error, please report it: %v", e.Name, fault)}
		}
	}()
	if err := ctx.Err(); err != nil {
		return outcome{err: err}
	}
	p, err := e.Read()
	if err != nil {
		return outcome{err: err}
	}
	hasBoxes, resumed := x.Cut != nil && waiting(p) != nil, false
	var warnings map[int]string
	if hasBoxes {
		var cuts []cut
		if cuts, resumed, err = x.cuts(ctx, e, p); err != nil {
			return outcome{err: err}
		}
		warnings = apply(p, cuts)
	}
	wrote, err := x.writer.Add(i, p)
	if err != nil {
		return outcome{err: err}
	}
	skipped := resumed || !hasBoxes && !wrote
	return outcome{done: !skipped, skipped: skipped, objects: len(p.Objects), doubts: doubtsOf(i, p, warnings)}
}

// cuts returns those of p's boxes, and reports whether the journal had them.
func (x *exporter) cuts(ctx context.Context, e *annotation.Entry, p *annotation.Picture) (cuts []cut, resumed bool, err error) {
	need := min(int64(p.Size.X)*int64(p.Size.Y)*bytesPerPixel, memoryBudget)
	if err := x.memory.Acquire(ctx, need); err != nil {
		return nil, false, err
	}
	defer x.memory.Release(need)
	file, err := codec.PictureFile(e)
	if err != nil {
		return nil, false, err
	}
	name := cutsName(file, p, *x.Cut)
	cuts, own := x.journal.read(name, p)
	if resumed = cuts != nil && !x.Force; !resumed {
		photo, err := LoadPicture(e)
		if err != nil {
			return nil, false, err
		}
		if cuts, err = solve(ctx, photo, p, *x.Cut); err != nil {
			return nil, false, fmt.Errorf("%s: %w", cmp.Or(e.Path, e.File), err)
		}
	}
	if !resumed || !own {
		err = x.journal.write(name, cuts)
	}
	return cuts, resumed, err
}

func (x *exporter) report(outcomes []outcome) *Report {
	r := &Report{}
	for i, out := range outcomes {
		switch r.Objects += out.objects; {
		case out.done:
			r.Done++
		case out.skipped:
			r.Skipped++
		case out.err != nil:
			r.Failures = append(r.Failures, Failure{pictureName(x.set, x.Shard+i*max(x.Shards, 1)), out.err})
		default:
			r.Pending++
		}
	}
	return r
}

func (x *exporter) finish(outcomes []outcome) error {
	if err := x.writer.Finish(); err != nil || x.Cut == nil {
		return err
	}
	doubts := make([][]ObjectDoubt, len(outcomes))
	for i, out := range outcomes {
		doubts[i] = out.doubts
	}
	return newRanking(doubts).write(x.set, x.Out)
}
