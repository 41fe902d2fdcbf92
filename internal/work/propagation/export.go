package propagation

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/work/frames"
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

	// Picture returns a frame's objects, which are Write's to change. An object's Label
	// is the id that follows it. It is called from several goroutines.
	Picture func(frame int) (*annotation.Picture, error)
	Classes annotation.Classes
	// Labels, which may be nil, name and colour the objects in formats that have a label map.
	Labels label.Set

	Progress func(done, total int) // may be nil; never called twice at once
}

// Write makes a data set, with the frames of a video or a stack as PNG files, or in
// other formats a file for each frame. It returns what the format could not hold.
func (e Export) Write(ctx context.Context, s *frames.Sequence) (losses []string, err error) {
	if !slices.Contains(Formats(), e.Format) {
		return nil, fmt.Errorf("a sequence cannot be written in the format %q: choose from %s", e.Format, Formats().Names("and"))
	}
	if err := cmp.Or(spareFrames(s, e.Out), makeFolder(e.Out)); err != nil {
		return nil, err
	}
	if isDataSet(e.Format) {
		return e.writeDataSet(ctx, s)
	}
	var mu sync.Mutex
	err = e.each(ctx, s, e.Format.Has(format.NeedsPicture), func(ctx context.Context, n int, p *annotation.Picture, img *image.NRGBA) error {
		item := annotation.NewItem(p, e.Classes)
		if item.Picture, item.PicturePath = img, s.File(e.Frames[n]); e.Labels != nil {
			item.Labels = e.Labels
		}
		if s.Kind != frames.Folder {
			item.PicturePath = ""
		}
		path := filepath.Join(e.Out, s.Name(e.Frames[n])+e.Format.Ext())
		if err := files.Spare(s.File(e.Frames[n]), path); err != nil {
			return err
		}
		warnings, err := format.Write(ctx, path, e.Format, *item, format.Options{})
		mu.Lock()
		defer mu.Unlock()
		if len(losses) == 0 { // every frame would say much the same
			losses = warnings
		}
		return err
	})
	return losses, err
}

func (e Export) writeDataSet(ctx context.Context, s *frames.Sequence) (losses []string, err error) {
	d := &annotation.DataSet{Source: s.Path, Classes: e.Classes, Entries: make([]annotation.Entry, len(e.Frames))}
	pixels := make([]*image.NRGBA, len(e.Frames)) // of the frames that are being written
	for n, frame := range e.Frames {
		if entry := &d.Entries[n]; s.Kind == frames.Folder {
			d.Root, entry.Path, entry.Name = s.Path, s.File(frame), filepath.Base(s.File(frame))
		} else {
			entry.Name = s.Name(frame) + ".png"
			entry.Embedded = func() ([]byte, error) {
				var file bytes.Buffer
				err := codec.EncodePNG(&file, pixels[n])
				return file.Bytes(), err
			}
		}
	}
	w, err := format.NewDataSetWriter(d, e.Format, e.Out, false)
	if err != nil {
		return nil, err
	}
	err = e.each(ctx, s, s.Kind != frames.Folder, func(_ context.Context, n int, p *annotation.Picture, img *image.NRGBA) error {
		pixels[n] = img
		_, err := w.Add(n, p)
		pixels[n] = nil
		return err
	})
	if err == nil {
		err = w.Finish()
	}
	return w.Losses(), err
}

// each reads the frames in order, as a video likes, and writes them on all cores.
func (e Export) each(parent context.Context, s *frames.Sequence, withPixels bool,
	write func(ctx context.Context, n int, p *annotation.Picture, img *image.NRGBA) error,
) error {
	group, ctx := errgroup.WithContext(parent)
	group.SetLimit(runtime.GOMAXPROCS(0))
	var mu sync.Mutex
	var unread error
	done := 0
	for n, frame := range e.Frames {
		var img *image.NRGBA
		if unread = ctx.Err(); unread == nil && withPixels {
			img, unread = s.Frame(ctx, frame)
		}
		if unread != nil {
			break
		}
		group.Go(func() error {
			p, err := e.Picture(frame)
			if err != nil {
				return err
			}
			for i := range p.Objects {
				p.Objects[i].Track = p.Objects[i].Label
			}
			if err := write(ctx, n, p, img); err != nil || e.Progress == nil {
				return err
			}
			mu.Lock()
			defer mu.Unlock()
			done++
			e.Progress(done, len(e.Frames))
			return nil
		})
	}
	return cmp.Or(group.Wait(), unread)
}

func makeFolder(path string) error {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return fmt.Errorf("cannot make the folder %w", codec.Named(path, err))
	}
	return nil
}

func sameFile(a, b string) bool {
	x, errX := os.Stat(a)
	y, errY := os.Stat(b)
	return errX == nil && errY == nil && os.SameFile(x, y)
}

func spareFrames(s *frames.Sequence, out string) error {
	if sameFile(s.Path, out) {
		return fmt.Errorf("cannot write to %s: the frames are there, so choose another folder", out)
	}
	return nil
}
