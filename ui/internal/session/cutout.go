package session

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/draw/matte"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/ui/internal/system"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// A matting is the cut-out of one version, with its soft edges.
type matting struct {
	version *project.Project
	photo   *overlay.Pyramid // that it is cut from
	cutout  *overlay.Pyramid // nil until it is made
	cancel  context.CancelFunc
}

// Cutout returns the shown objects as an export would cut them out. Until that
// is made, which this call starts, it returns nil.
func (s *Session) Cutout() *overlay.Pyramid {
	p, m := s.Doc.Current(), s.matting
	if m != nil && m.version == p && m.photo == s.Picture.Pyramid {
		return m.cutout
	}
	if m != nil {
		m.cancel()
	}
	if s.matting = nil; s.Doc.Drafting() || !p.Finished() {
		return nil
	}
	ctx, cancel := context.WithCancel(context.Background())
	m, pixels := &matting{version: p, photo: s.Picture.Pyramid, cancel: cancel}, s.Picture.pixels
	s.matting = m
	s.mattings++
	go func() {
		mask := annotation.NewMask(p.Size)
		for _, o := range p.Objects {
			if !o.Hidden {
				o.Mask.Paint(mask, 1)
			}
		}
		var made *overlay.Pyramid
		if out, err := matte.Cutout(ctx, pixels, mask, annotation.IsObject, p.SoftPlane()); err == nil { // or it was cancelled
			made = overlay.NewPyramid(out)
		}
		s.links.Post(func() {
			m.cutout = made
			s.mattings--
			s.links.OnProgress()
		})
	}()
	return nil
}

// Copy puts the cut-out on the clipboard, cropped to its objects.
func (s *Session) Copy() {
	finish, pixels, file := s.finisher(), s.Picture.pixels, s.pictureFile()
	s.tasks.add(&task{doing: "Copying the cut-out", failure: "The cut-out was not copied",
		run: func(ctx context.Context) error {
			p, err := finish(ctx)
			if err != nil {
				return err
			}
			dir, err := os.MkdirTemp("", "kerf")
			if err != nil {
				return err
			}
			defer os.RemoveAll(dir)
			item, path := p.Item(), filepath.Join(dir, "cutout.png")
			item.Picture, item.PicturePath = pixels, file
			if _, err := format.Write(ctx, path, format.Cutout, *item, format.Options{Crop: true}); err != nil {
				return err
			}
			png, err := os.ReadFile(path)
			if err != nil {
				return err
			}
			return s.links.Clipboard.Copy(ctx, png)
		},
		done: func() { s.links.Status.Say("Copied the cut-out") },
	})
}

func (s *Session) pastedDir() string { return filepath.Join(s.links.StateDir, "pasted") }

// Paste opens the picture on the clipboard. It gets a file first, for projects to refer to.
func (s *Session) Paste() {
	var path string
	t := &task{doing: "Pasting", failure: "Nothing was pasted", done: func() { s.SwitchTo(path) }}
	t.run = func(ctx context.Context) error {
		data, err := s.links.Clipboard.Paste(ctx)
		if err != nil {
			return err
		}
		header, err := imagefile.ParseHeader(data)
		if err != nil {
			return err
		}
		sum := sha256.Sum256(data)
		path = filepath.Join(s.pastedDir(), fmt.Sprintf("pasted-%x.%s", sum[:4], strings.ToLower(header.Format)))
		if err := os.MkdirAll(s.pastedDir(), 0o700); err != nil {
			return err
		}
		return files.Write(path, func(w io.Writer) error {
			_, err := w.Write(data)
			return err
		})
	}
	t.failed = func(err error) {
		if errors.Is(err, system.ErrNoPicture) {
			s.links.Status.Say(words.Sentence(err))
		} else {
			s.links.Asker.ShowError(t.failure, err)
		}
	}
	s.tasks.add(t)
}
