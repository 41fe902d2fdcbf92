package frames

import (
	"context"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation/scale"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
)

func (s *Sequence) openFolder(ctx context.Context) error {
	entries, err := os.ReadDir(s.Path)
	if err != nil {
		return codec.Named(s.Path, err)
	}
	stems := map[string]string{}
	for _, entry := range entries {
		name := entry.Name()
		if entry.IsDir() || !imagefile.HasPictureName(name) {
			continue
		}
		stem := files.Fold(codec.Stem(name))
		if other, twice := stems[stem]; twice {
			return fmt.Errorf("%s and %s would be two frames of one name: keep only the frames in that folder",
				filepath.Join(s.Path, other), name)
		}
		stems[stem], s.files = name, append(s.files, name)
	}
	if s.count = len(s.files); s.count == 0 {
		return fmt.Errorf("%s: the folder holds no pictures; those in folders below it are not frames", s.Path)
	}
	slices.SortFunc(s.files, func(a, b string) int { return files.Natural(codec.Stem(a), codec.Stem(b)) })
	return s.findLevels(ctx)
}

// Check reads the headers of a folder's frames from first to last, and returns an
// error for the first that is no picture or has another size. It spares finding
// that out late in a long job.
func (s *Sequence) Check(ctx context.Context, first, last int) error {
	for i := first; s.Kind == Folder && i <= last && ctx.Err() == nil; i++ {
		size, err := imagefile.Size(s.File(i))
		if err != nil {
			return err
		} else if size != s.Size {
			return s.otherSize(i, size)
		}
	}
	return ctx.Err()
}

func (s *Sequence) otherSize(i int, size image.Point) error {
	return fmt.Errorf("%s: the frame is %d×%d, but the first (%s) is %d×%d",
		s.Describe(i), size.X, size.Y, s.Name(0), s.Size.X, s.Size.Y)
}

// read decodes a frame of a folder or a stack, and returns what is left of the view.
func (s *Sequence) read(i int) (f *imagefile.File, view imagefile.View, err error) {
	if view = s.View; s.given != nil {
		f, err = s.given(i)
		return f, view, err
	}
	if s.Kind == Stack {
		view.Page, view.Place = s.pages[i]+1, imagefile.Place{}
		if f, view, err = s.stack.ReadView(view); err != nil {
			err = fmt.Errorf("frame %d of %w", i, err)
		}
		return f, view, err
	}
	file, err := imagefile.OpenStack(s.File(i))
	if err != nil {
		return nil, view, err
	}
	defer file.Close()
	return file.ReadView(view)
}

// withFile calls use with the file of a frame that is no video's, and its page there, from 0.
func (s *Sequence) withFile(frame int, use func(file *imagefile.Stack, page int) error) error {
	if s.Kind == Stack {
		return use(s.stack, s.pages[frame])
	}
	file, err := imagefile.OpenStack(s.File(frame))
	if err != nil {
		return err
	}
	defer file.Close()
	return use(file, 0)
}

// ScaleOf returns a frame's own scale.
func (s *Sequence) ScaleOf(frame int) (own scale.Scale, err error) {
	if s.Kind == Video || s.given != nil {
		return own, nil
	}
	err = s.withFile(frame, func(file *imagefile.Stack, page int) error {
		h, err := file.Describe(page)
		own = h.Scale
		return err
	})
	return own, err
}

// Samples returns all channels of a frame, as they were measured.
func (s *Sequence) Samples(ctx context.Context, frame int) (r *raster.Raster, err error) {
	if s.Kind == Video {
		pixels, err := s.Frame(ctx, frame)
		if err != nil {
			return nil, err
		}
		return raster.Of(pixels), nil
	}
	err = s.withFile(frame, func(file *imagefile.Stack, page int) (err error) {
		r, err = file.Samples(page)
		return err
	})
	return r, err
}

func (s *Sequence) show(i int) (*image.NRGBA, error) {
	f, view, err := s.read(i)
	if err != nil {
		return nil, err
	}
	if depthOf(f) != s.depth {
		return nil, fmt.Errorf("%s: the frame has another bit depth or other channels than the first (%s)", s.Describe(i), s.Name(0))
	}
	shown, err := f.Show(view)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Describe(i), err)
	}
	if size := shown.Pixels.Rect.Size(); size != s.Size {
		return nil, s.otherSize(i, size)
	}
	for _, w := range shown.Warnings {
		s.warn(s.File(i) + ": " + w)
	}
	return shown.Pixels, nil
}
