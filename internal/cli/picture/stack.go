package picture

import (
	"fmt"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// loadStack is loadMask for a command that takes all pages.
func loadStack(e *console.Env, path string, o format.ReadOptions) (*format.Stack, error) {
	if err := console.CheckMinScore(o.MinScore); err != nil {
		return nil, err
	}
	s, warnings, err := format.LoadStack(e.Ctx, path, o)
	e.Warn(warnings...)
	return s, withHint(err)
}

// pair narrows masks to the one series that a view chooses, and gives them the axes and the scale of their picture, which
// may be nil. They may be for all of that, or for only what is chosen. It returns the picture's page for each.
func pair(e *console.Env, maskPath string, masks *format.Stack, path string, picture *imagefile.Stack, v imagefile.View) (pages []int, err error) {
	layout := masks.Layout
	if picture == nil {
		path = maskPath
	} else if own := picture.Layout(); own.Len() != layout.Len() || len(own) > 1 || own[0].Times > 1 {
		layout = own
	}
	pages, chosen, err := layout.ChoosePage(v.Page, v.Place)
	switch {
	case err != nil:
		return nil, codec.Named(path, err)
	case len(chosen) > 1:
		return nil, fmt.Errorf("%s: the file has %s: choose one with --series", path, chosen)
	case len(masks.Pages) == layout.Len():
		err = masks.Align(layout)
		masks.Keep(pages, chosen)
	case len(masks.Pages) == len(pages):
		err = masks.Align(chosen)
		masks.Layout = chosen
	default:
		return nil, fmt.Errorf("%s has %d pages, but %s has %d: choose the picture's with --page, --series, --time or --depth", maskPath, len(masks.Pages), path, len(pages))
	}
	if err != nil || picture == nil {
		return pages, codec.Named(maskPath, err)
	}
	h, err := picture.Describe(pages[0])
	if err != nil {
		return nil, err
	}
	if h.Scale.Contradicts(masks.Scale) {
		e.Warn(fmt.Sprintf("%s has another pixel size or place than %s, whose own is used: is it the right picture?", maskPath, path))
	}
	masks.Scale = h.Scale.Or(masks.Scale)
	return pages, codec.Named(maskPath, annotation.CheckSize("mask", masks.Pages[0].Size, h.Size))
}

// runStack is convert from a stack to a stack.
func (c *convertCommand) runStack(e *console.Env, v imagefile.View) (err error) {
	masks, err := loadStack(e, c.Mask, format.ReadOptions{GrabCut: c.GrabCut})
	if err != nil {
		return err
	}
	var picture *imagefile.Stack
	if c.Image != "" {
		if picture, err = imagefile.OpenStack(c.Image); err != nil {
			return err
		}
		defer picture.Close()
	}
	if _, err := pair(e, c.Mask, masks, c.Image, picture, v); err != nil {
		return err
	}
	warnings, err := format.WriteStack(c.Output.Out, masks)
	e.Warn(warnings...)
	return err
}
