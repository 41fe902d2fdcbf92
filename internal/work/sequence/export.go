package sequence

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"image"
	"path/filepath"
	"runtime"
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/work/dataset"
	"github.com/kerf-cut/kerf/internal/work/run"
	"github.com/kerf-cut/kerf/internal/work/sequence/frames"
)

// Formats lists those that a sequence's masks are written in, the default first.
func Formats() format.List {
	list := slices.DeleteFunc(format.All(), func(f format.Format) bool { return f.Has(format.Staged) || isDataSet(f) })
	return append(list, format.DataSets()...)
}

func isDataSet(f format.Format) bool { return slices.Contains(format.DataSets(), f) }

// Export is the masks of a sequence on their way to a folder.
type Export struct {
	Out    string // it is made if need be
	Format format.Format
	Frames []int // those to write, in order
	Split  dataset.Shares
	Force  bool // replace files that others wrote or changed

	// Picture returns a frame's objects, which are Write's to change. An object's Label
	// is the id that follows it. It is called from several goroutines.
	Picture func(frame int) (*annotation.Picture, error)
	Classes annotation.Classes
	// Labels, which may be nil, name and colour the objects in formats that have a label map.
	Labels label.Set

	Progress func(done, total int) // may be nil; never called twice at once
}

// Inputs lists the files of a sequence.
func Inputs(s *frames.Sequence) []string {
	paths := []string{s.Path}
	for i := 0; s.Kind == frames.Folder && i < s.Len(); i++ {
		paths = append(paths, s.File(i))
	}
	return paths
}

// Write makes a data set, with the frames of a video or a stack as PNG files, or in other
// formats a file for each frame. It returns what the format could not hold, and the files that it spared.
func (e Export) Write(ctx context.Context, s *frames.Sequence) (losses, spared []string, err error) {
	if err := spareFrames(s, e.Out); err != nil {
		return nil, nil, err
	}
	folder, err := run.Open(e.Out, run.Options{Force: e.Force, Inputs: Inputs(s)})
	if err != nil {
		return nil, nil, err
	}
	losses, err = e.write(ctx, folder, s, func(*run.Pass) error { return nil })
	return losses, folder.Spared(), folder.Close(err)
}

// write also puts, by more, any other files that go with the masks.
func (e Export) write(ctx context.Context, folder *run.Folder, s *frames.Sequence, more func(*run.Pass) error) (losses []string, err error) {
	if !slices.Contains(Formats(), e.Format) {
		return nil, fmt.Errorf("a sequence cannot be written in the format %q: choose from %s", e.Format, Formats().Names("and"))
	} else if isDataSet(e.Format) {
		losses, err = e.writeDataSet(ctx, folder, s, more)
		if s.Kind != frames.Folder { // whose own files go with the data set
			losses = append(losses, e.Format.LosesOf(s.Scale)...)
		}
		return losses, err
	} else if e.Format == format.Stacked && s.Kind != frames.Folder {
		return e.writeStacks(ctx, folder, s, more)
	}
	var first sync.Once // every frame would say much the same
	notes, err := folder.Write(run.Set{Name: "each " + string(e.Format)}, func(out *run.Pass) error {
		pictures := newInOrder(s, e.Frames)
		return cmp.Or(more(out), run.Workers{Progress: e.Progress}.Each(ctx, len(e.Frames), func(ctx context.Context, n int) error {
			p, err := e.picture(n)
			if err != nil {
				return err
			}
			item := annotation.NewItem(p, e.Classes)
			if item.Scale, err = s.ScaleOf(e.Frames[n]); err != nil {
				return err
			} else if e.Labels != nil {
				item.Labels = e.Labels
			}
			if s.Kind == frames.Folder {
				item.PicturePath = s.File(e.Frames[n])
			}
			if e.Format.Has(format.NeedsPicture) {
				if item.Picture, err = pictures.take(ctx, n); err != nil {
					return err
				}
			}
			name := s.Name(e.Frames[n])
			path := filepath.Join(e.Out, name+e.Format.Ext())
			data, warnings, err := format.Encode(ctx, path, e.Format, *item, format.Options{})
			if err != nil {
				return err
			} else if len(warnings) > 0 {
				first.Do(func() { losses = warnings })
			}
			_, err = out.Put(path, data, name)
			return err
		}))
	})
	return append(losses, notes...), err
}

// writeStacks writes a file for each series.
func (e Export) writeStacks(ctx context.Context, folder *run.Folder, s *frames.Sequence, more func(*run.Pass) error) (losses []string, err error) {
	pages := slices.Repeat([]*annotation.Picture{{Size: s.Size}}, s.Len())
	err = run.Workers{Progress: e.Progress}.Each(ctx, len(e.Frames), func(_ context.Context, n int) (err error) {
		pages[e.Frames[n]], err = e.picture(n)
		return err
	})
	if err != nil {
		return nil, err
	} else if len(e.Frames) < s.Len() {
		losses = append(losses, annotation.Loss{What: "frames that are not done, and so are empty pages", Count: s.Len() - len(e.Frames)}.String())
	}
	notes, err := folder.Write(run.Set{Name: "stacks"}, func(out *run.Pass) error {
		for n, series := range s.Layout() {
			stack, name := &format.Stack{Pages: pages[series.First:][:series.Len()], Classes: e.Classes}, "labels"
			if stack.Scale, err = s.ScaleOf(series.First); err != nil {
				return err
			} else if len(s.Layout()) > 1 {
				name += fmt.Sprint("-", n+1)
			}
			series.First = 0
			stack.Layout = imagefile.Layout{series}
			data, err := stack.Encode(func(warning string) { losses = append(losses, warning) })
			if err != nil {
				return err
			} else if _, err = out.Put(filepath.Join(e.Out, name+e.Format.Ext()), data, name); err != nil {
				return err
			}
		}
		return more(out)
	})
	return append(losses, notes...), err
}

func (e Export) picture(n int) (*annotation.Picture, error) {
	p, err := e.Picture(e.Frames[n])
	for i := 0; err == nil && i < len(p.Objects); i++ {
		p.Objects[i].Track = p.Objects[i].Label
	}
	return p, err
}

func (e Export) writeDataSet(ctx context.Context, folder *run.Folder, s *frames.Sequence, more func(*run.Pass) error) (losses []string, err error) {
	d := &annotation.DataSet{Source: s.Path, Classes: e.Classes, Entries: make([]annotation.Entry, len(e.Frames))}
	pictures := newInOrder(s, e.Frames)
	for n, frame := range e.Frames {
		entry := &d.Entries[n]
		if entry.Read = func() (*annotation.Picture, error) { return e.picture(n) }; s.Kind == frames.Folder {
			d.Root, entry.Path, entry.Name = s.Path, s.File(frame), filepath.Base(s.File(frame))
			continue
		}
		entry.Name = s.Name(frame) + ".png"
		entry.Embedded = func() ([]byte, error) {
			var file bytes.Buffer
			pixels, err := pictures.take(ctx, n)
			if err == nil {
				err = codec.EncodePNG(&file, pixels)
			}
			return file.Bytes(), err
		}
	}
	o := dataset.Options{Out: e.Out, Format: e.Format, Split: e.Split, Workers: run.Workers{Progress: e.Progress}}
	report, err := dataset.ExportTo(ctx, folder, d, o, more)
	if err != nil {
		return nil, err
	} else if len(report.Failures) > 0 {
		err = report.Failures[0].Err
	}
	return report.Losses, err
}

// inOrder reads frames in order, as a video likes, for workers that ask for them nearly so.
type inOrder struct {
	source *frames.Sequence
	frames []int

	mu    sync.Mutex
	next  int
	ahead map[int]*image.NRGBA // read for a worker that is yet to ask
}

func newInOrder(s *frames.Sequence, list []int) *inOrder {
	return &inOrder{source: s, frames: list, ahead: map[int]*image.NRGBA{}}
}

// take returns the picture of the nth frame of the list.
func (o *inOrder) take(ctx context.Context, n int) (img *image.NRGBA, err error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if img = o.ahead[n]; img != nil {
		delete(o.ahead, n)
		return img, nil
	}
	for ; o.next < n && n-o.next <= runtime.GOMAXPROCS(0) && len(o.ahead) < runtime.GOMAXPROCS(0); o.next++ {
		o.ahead[o.next], _ = o.source.Frame(ctx, o.frames[o.next]) // one that fails is read again by its own worker
	}
	o.next = n + 1
	return o.source.Frame(ctx, o.frames[n])
}

func spareFrames(s *frames.Sequence, out string) error {
	if files.Same(s.Path, out) {
		return fmt.Errorf("cannot write to %s: the frames are there, so choose another folder", out)
	}
	return nil
}
