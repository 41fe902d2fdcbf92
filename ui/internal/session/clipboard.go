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

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/ui/internal/system"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// Copy puts the cut-out on the clipboard, cropped to its objects.
func (x *Exchange) Copy() {
	finish, pixels, file, edge := x.s.finisher(), x.s.Picture.pixels, x.s.Source.file(), x.s.Edge
	x.s.tasks.add(&task{doing: "Copying the cut-out", failure: "The cut-out was not copied",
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
			item, path := p.Item(nil), filepath.Join(dir, "cutout.png")
			item.Picture, item.PicturePath = pixels, file
			if _, err := format.Write(ctx, path, format.Cutout, *item, format.Options{Crop: true, Edge: edge}); err != nil {
				return err
			}
			png, err := os.ReadFile(path)
			if err != nil {
				return err
			}
			return x.s.links.Clipboard.Copy(ctx, png)
		},
		done: func() { x.s.links.Status.Say("Copied the cut-out") },
	})
}

// Paste opens the picture on the clipboard. It gets a file first, for projects to refer to.
func (x *Exchange) Paste() {
	var path string
	t := &task{doing: "Pasting", failure: "Nothing was pasted", done: func() { x.s.Open.SwitchTo(path) }}
	t.run = func(ctx context.Context) error {
		data, err := x.s.links.Clipboard.Paste(ctx)
		if err != nil {
			return err
		}
		header, err := imagefile.ParseHeader(data)
		if err != nil {
			return err
		}
		sum := sha256.Sum256(data)
		path = filepath.Join(x.s.pastedDir(), fmt.Sprintf("pasted-%x.%s", sum[:4], strings.ToLower(header.Format)))
		if err := os.MkdirAll(x.s.pastedDir(), 0o700); err != nil {
			return err
		}
		return files.Write(path, func(w io.Writer) error {
			_, err := w.Write(data)
			return err
		})
	}
	t.failed = func(err error) {
		if errors.Is(err, system.ErrNoPicture) {
			x.s.links.Status.Say(words.Sentence(err))
		} else {
			x.s.links.Asker.ShowError(t.failure, err)
		}
	}
	x.s.tasks.add(t)
}
