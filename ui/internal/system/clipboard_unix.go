//go:build !windows && !darwin

package system

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
)

// The programs reach the clipboard of one display system. A type of content is added to paste.
type programs struct {
	pkg                string
	copy, types, paste []string
}

var (
	wayland = programs{"wl-clipboard", strings.Fields("wl-copy --type image/png"), strings.Fields("wl-paste --list-types"), strings.Fields("wl-paste --type")}
	x11     = programs{"xclip", strings.Fields("xclip -selection clipboard -t image/png"),
		strings.Fields("xclip -selection clipboard -o -t TARGETS"), strings.Fields("xclip -selection clipboard -o -t")}
)

// findPrograms prefers Wayland's, though under XWayland either will do.
func findPrograms() (programs, error) {
	usable := []programs{x11}
	if os.Getenv("WAYLAND_DISPLAY") != "" {
		usable = []programs{wayland, x11}
	}
	for _, c := range usable {
		if _, err := exec.LookPath(c.copy[0]); err == nil {
			return c, nil
		}
	}
	return programs{}, fmt.Errorf("pictures on the clipboard need the package %s: install it", usable[0].pkg)
}

// Copy puts a picture on the clipboard.
func (Clipboard) Copy(ctx context.Context, png []byte) error {
	c, err := findPrograms()
	if err != nil {
		return err
	}
	// It leaves a child to serve the clipboard, which would hold open any pipe for its output.
	cmd := exec.CommandContext(ctx, c.copy[0], c.copy[1:]...)
	cmd.Stdin = bytes.NewReader(png)
	if err := cmd.Run(); err != nil {
		return cmp.Or(ctx.Err(), fmt.Errorf("%s: %w", c.copy[0], err))
	}
	return nil
}

// Paste returns the file of the picture on the clipboard, as a PNG if it is offered as one.
func (Clipboard) Paste(ctx context.Context) ([]byte, error) {
	c, err := findPrograms()
	if err != nil {
		return nil, err
	}
	listed, _ := exec.CommandContext(ctx, c.types[0], c.types[1:]...).Output() // an empty clipboard fails it
	types := strings.Fields(string(listed))
	for _, kind := range []string{"image/png", "image/tiff", "image/bmp", "image/webp", "image/jpeg"} {
		if !slices.Contains(types, kind) {
			continue
		}
		data, err := exec.CommandContext(ctx, c.paste[0], append(slices.Clone(c.paste[1:]), kind)...).Output()
		if err != nil {
			return nil, cmp.Or(ctx.Err(), fmt.Errorf("%s: %w", c.paste[0], err))
		}
		return data, nil
	}
	return nil, cmp.Or(ctx.Err(), ErrNoPicture)
}
