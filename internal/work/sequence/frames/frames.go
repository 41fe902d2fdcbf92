// Package frames opens a folder of pictures, a multi-page TIFF or a video as a
// sequence, and gives its frames one at a time.
package frames

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/kerf-cut/kerf/internal/annotation/scale"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/work/sequence/frames/video"
)

// Kind says what holds the frames.
type Kind int

// The kinds.
const (
	Folder Kind = iota
	Stack
	Video
)

// ErrStill says that a file holds a single picture.
var ErrStill = errors.New("this is one picture: give a folder of frames, a TIFF of several pages, or a video")

// VideoExtensions are the usual endings of the videos that Open reads.
var VideoExtensions = []string{
	".mp4", ".m4v", ".mov", ".mkv", ".webm", ".avi", ".mpg", ".mpeg", ".ts", ".mts", ".m2ts",
	".wmv", ".flv", ".ogv", ".3gp", ".mxf", ".y4m", ".gif",
}

// maxWarnings keeps a fault that every frame has from filling memory and screen.
const maxWarnings = 10

// Sequence is an open sequence, whose frames count from 0. It holds a bounded
// number of them and is safe for concurrent use. Errors name the file.
type Sequence struct {
	Path string
	Kind Kind
	Size image.Point // of every frame, upright
	Rate float64     // a video's mean frames a second, or 0
	// View has the ranges that all frames are shown with. They are nil for ordinary
	// 8-bit pictures.
	View imagefile.View
	// Scale is that of the first frame.
	Scale scale.Scale

	count int
	files []string // a folder's, by name
	stack *imagefile.Stack
	pages []int // its page for each frame, from 0
	lie   imagefile.Layout
	given func(frame int) (*imagefile.File, error) // see Of
	video *video.Video
	depth depth // of the first frame

	mu       sync.Mutex
	warnings []string
	told     int            // how many of those Warnings has returned
	names    map[string]int // see Find
}

// Open reads what it must to count the frames, which for a video in an unusual
// or damaged container is all of it. The context serves this call alone.
func Open(ctx context.Context, path string) (*Sequence, error) {
	return OpenView(ctx, path, imagefile.View{})
}

// OpenView is Open with a choice of channels and ranges, for all frames of a
// folder or a stack, and with that of a stack's place. The view's page is not used.
func OpenView(ctx context.Context, path string, view imagefile.View) (*Sequence, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, codec.Named(path, err)
	}
	view.Page = 0
	s := &Sequence{Path: path, View: view}
	switch {
	case info.IsDir():
		err = s.openFolder(ctx)
	case !info.Mode().IsRegular():
		err = fmt.Errorf("%s: frames are read more than once, so they cannot come from a pipe or a device", path)
	case info.Size() == 0:
		err = fmt.Errorf("%s: the file is empty", path)
	default:
		err = s.openFile(ctx)
	}
	if err == nil && s.Kind != Stack && view.Place != (imagefile.Place{}) {
		err = fmt.Errorf("%s: only a TIFF has series, time points and depths to choose from", path)
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Sequence) openFile(ctx context.Context) error {
	animated, err := isAnimated(s.Path)
	if err != nil {
		return err
	}
	if !animated {
		s.stack, err = imagefile.OpenStack(s.Path)
		if err == nil {
			if s.pages, s.lie, err = s.stack.Layout().Choose(s.View.Place); err != nil {
				return codec.Named(s.Path, err)
			} else if s.Kind, s.count = Stack, len(s.pages); s.count == 1 {
				return fmt.Errorf("%s: %w", s.Path, ErrStill)
			}
			return s.findLevels(ctx)
		} else if imagefile.HasPictureName(s.Path) {
			return err
		}
	}
	if s.View.Channels != nil || s.View.Ranges != nil {
		return fmt.Errorf("%s: channels and ranges can be chosen for pictures and stacks, not for a video", s.Path)
	}
	if s.video, err = video.Open(ctx, s.Path, s.warn); err != nil {
		return err
	}
	s.Kind, s.count, s.Size, s.Rate = Video, s.video.Len(), s.video.Size, s.video.Rate
	if s.count == 1 && animated {
		return fmt.Errorf("%s: %w", s.Path, ErrStill)
	}
	return nil
}

// isAnimated reports whether a file begins as an animated PNG does, or as any GIF.
func isAnimated(path string) (bool, error) {
	f, err := os.Open(path)
	if err != nil {
		return false, codec.Named(path, err)
	}
	defer f.Close()
	head, _ := io.ReadAll(io.LimitReader(f, 4096)) // a decoder meets the same error and reports it
	return bytes.HasPrefix(head, []byte("GIF8")) ||
		bytes.HasPrefix(head, []byte("\x89PNG")) && bytes.Contains(head, []byte("\x00\x00\x00\x08acTL")), nil
}

// IsSequence reports whether a file is a TIFF of several pages, or is no picture and
// is named as a video. It decodes nothing, so an animated picture is not one.
func IsSequence(path string) bool {
	if !codec.IsFile(path) {
		return false
	}
	stack, err := imagefile.OpenStack(path)
	if err != nil {
		return !imagefile.HasPictureName(path) && slices.Contains(VideoExtensions, strings.ToLower(filepath.Ext(path)))
	}
	defer stack.Close()
	return stack.Len() > 1
}

// Close releases the file, and ends and waits for every ffmpeg that was started.
func (s *Sequence) Close() {
	if s.stack != nil {
		s.stack.Close()
	}
	if s.video != nil {
		s.video.Close()
	}
}

// Len returns the number of frames.
func (s *Sequence) Len() int { return s.count }

// Layout returns how the frames lie. Those of a video are time points.
func (s *Sequence) Layout() imagefile.Layout {
	if s.lie != nil {
		return s.lie
	} else if s.Kind == Video {
		return imagefile.Layout{{Times: s.count, Depths: 1}}
	}
	return imagefile.Line(s.count)
}

// Whole returns the layout of a stack's whole file, or nil.
func (s *Sequence) Whole() imagefile.Layout {
	if s.stack == nil {
		return nil
	}
	return s.stack.Layout()
}

// Shown describes a frame, given its pixels. It counts as a page of the sequence.
func (s *Sequence) Shown(frame int, pixels *image.NRGBA) *imagefile.Shown {
	own, _ := s.ScaleOf(frame) // reading the pixels has met the same error
	return &imagefile.Shown{Pixels: pixels, Ranges: s.View.Ranges, Scale: own, Layout: s.Whole(), Page: frame + 1, Pages: s.count}
}

// Page returns which page of a stack's file a frame is, from 1, and how many that has. Other frames count as pages.
func (s *Sequence) Page(frame int) (page, pages int) {
	if s.pages == nil {
		return frame + 1, s.count
	}
	return s.pages[frame] + 1, s.stack.Len()
}

// Frame returns a frame as it is meant to be shown, with its origin at 0,0 and no
// gap between rows. It may be shared, so it must not be changed.
func (s *Sequence) Frame(ctx context.Context, i int) (*image.NRGBA, error) {
	if i < 0 || i >= s.count {
		return nil, fmt.Errorf("%s: there is no frame %d: they go from 0 to %d", s.Path, i, s.count-1)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if s.video != nil {
		return s.video.Frame(ctx, i)
	}
	return s.show(i)
}

// Picture is Frame in the form that segment.Sequence takes.
func (s *Sequence) Picture(ctx context.Context, i int) (image.Image, error) {
	img, err := s.Frame(ctx, i)
	if err != nil {
		return nil, err
	}
	return img, nil
}

// Stamp returns a text that changes when a frame may have: when its file is
// written to, or when the mapping of deep samples to 8 bits changes.
func (s *Sequence) Stamp(i int) string {
	info, err := os.Stat(s.File(i))
	if err != nil {
		return ""
	}
	return fmt.Sprint(s.Name(i), " ", info.Size(), info.ModTime().UnixNano(), s.View)
}

// Warnings returns what has been found amiss since the last call, in order. Reading frames may add to them.
func (s *Sequence) Warnings() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	fresh := slices.Clone(s.warnings[s.told:])
	s.told = len(s.warnings)
	return fresh
}

func (s *Sequence) warn(message string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch n := len(s.warnings); {
	case n > maxWarnings || slices.Contains(s.warnings, message):
	case n == maxWarnings:
		s.warnings = append(s.warnings, s.Path+": further warnings are left out")
	default:
		s.warnings = append(s.warnings, message)
	}
}
