//go:build windows || darwin

package system

import (
	"context"
	"errors"
	"path/filepath"

	"github.com/ncruces/zenity"
	"golang.design/x/clipboard"
)

// Copy puts a picture on the clipboard.
func (Clipboard) Copy(_ context.Context, png []byte) error {
	if err := clipboard.Init(); err != nil {
		return err
	}
	if clipboard.Write(clipboard.FmtImage, png) == nil {
		return errors.New("the clipboard did not take the picture")
	}
	return nil
}

// Paste returns the picture on the clipboard, as a PNG file.
func (Clipboard) Paste(context.Context) ([]byte, error) {
	if err := clipboard.Init(); err != nil {
		return nil, err
	}
	if data := clipboard.Read(clipboard.FmtImage); len(data) > 0 {
		return data, nil
	}
	return nil, ErrNoPicture
}

// Choose returns the path that the user picks, or "" for none. An error means
// that the system has no dialog to offer.
func Choose(ctx context.Context, c Choice) (string, error) {
	options := []zenity.Option{zenity.Context(ctx), zenity.Title(c.Title), zenity.Filename(c.Start + string(filepath.Separator))}
	if c.Folder {
		options = append(options, zenity.Directory())
	}
	path, err := zenity.SelectFile(options...)
	if errors.Is(err, zenity.ErrCanceled) {
		return "", nil
	}
	return path, err
}
