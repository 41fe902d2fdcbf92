package ui

import (
	"bytes"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/kerf-cut/kerf/assets"
	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/cli"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/easel"
)

// Each kind of mark is made in the window, on a photo, and then given to the library and as flags to the command line.
func TestTheCommandLineGivesTheWindowsMask(t *testing.T) {
	pot, pear := image.Rect(250, 35, 810, 410), image.Rect(90, 190, 330, 410)
	stroke := func(label uint8, xy ...int) (s segment.Stroke) {
		for p := range slices.Chunk(xy, 2) {
			s = segment.Stroke{Label: label, Radius: 6, Points: append(s.Points, image.Pt(p[0], p[1]))}
		}
		return s
	}
	loaded := annotation.NewMask(assets.Sample().Rect.Max)
	rle.FromRect(image.Rect(380, 170, 640, 380)).Paint(loaded, 1)
	rle.FromRect(image.Rect(110, 260, 220, 390)).Paint(loaded, 2)
	for name, m := range map[string]segment.Marks{
		"a box":                     {Box: &pot},
		"a box and a click against": {Box: &pot, Strokes: []segment.Stroke{segment.Click(image.Pt(735, 220), 0)}},
		"a box and clicks":          {Box: &pot, Clicks: []image.Point{{770, 390}, {300, 390}}},
		"a stroke out of a box":     {Box: new(image.Rect(350, 35, 810, 410)), Strokes: []segment.Stroke{stroke(1, 380, 270, 320, 220)}},
		"boxes that overlap":        {Boxes: []image.Rectangle{pot, image.Rect(420, 35, 620, 260), pear}},
		"a click":                   {Strokes: []segment.Stroke{segment.Click(image.Pt(150, 330), 1)}},
		"strokes of two classes":    {Strokes: []segment.Stroke{stroke(0, 60, 60, 200, 70), stroke(1, 450, 270, 580, 270), stroke(2, 150, 300, 160, 360)}},
		"a mask and strokes":        {Base: loaded, Strokes: []segment.Stroke{stroke(1, 620, 280, 670, 280), stroke(0, 115, 265, 130, 265)}},
		"a snapped mask":            {Base: loaded, Snap: true},
	} {
		t.Run(name, func(t *testing.T) {
			u := launch(t, t.TempDir(), writePNG(t, filepath.Join(t.TempDir(), "photo.png"), assets.Sample()))
			u.easel.ZoomTo(1)
			args := append([]string{"kerf-cli", "segment", u.path("photo.png"), "-o", u.path("cli.png")}, u.mark(m)...)
			defer func(args []string) { os.Args = args }(os.Args)
			os.Args = args
			equal(t, "exit code", cli.Main(), 0)
			library, err := segment.Segment(t.Context(), assets.Sample(), m, segment.Options{})
			must(t, err)
			equal(t, "something is found", annotation.Areas(library.Mask)[1] > 1000, true)
			equal(t, "same mask in the library", bytes.Equal(library.Mask.Pix, u.mask().Pix), true)
			equal(t, "same mask on the command line", bytes.Equal(loadMask(t, u.path("cli.png")).Mask.Pix, u.mask().Pix), true)
		})
	}
}

// mark makes marks with the mouse, and returns the flags that stand for them.
func (u *user) mark(m segment.Marks) (flags []string) {
	if m.Base != nil {
		flags = append(flags, "--mask", writePNG(u.t, u.path("loaded.png"), m.Base))
		u.work.Files.LoadMask(u.path("loaded.png"), false)
		u.settle()
	}
	if m.Snap {
		flags = append(flags, "--snap")
		u.press(bare(fyne.KeyS))
	}
	if m.Box != nil {
		m.Boxes = []image.Rectangle{*m.Box}
	}
	for _, b := range m.Boxes {
		flags = append(flags, "--box", fmt.Sprintf("%d,%d,%d,%d", b.Min.X, b.Min.Y, b.Max.X, b.Max.Y))
		u.drag(b.Min, b.Max)
	}
	for _, at := range m.Clicks { // unlike scribbles, these keep their order
		flags = append(flags, "--click", fmt.Sprintf("%d,%d", at.X, at.Y))
		u.clickWith(fyne.KeyModifierShortcutDefault, at)
	}
	for _, s := range m.Strokes {
		if m.Box == nil && s.Label > 0 {
			u.press(bare(fyne.KeyName(rune('0' + s.Label))))
		}
		if u.options.Tool, u.options.Diameter = easel.Box, 2*s.Radius; len(s.Points) > 1 {
			u.options.Tool = easel.Stroke
		}
		u.refresh()
		u.dragWith([]desktop.MouseButton{desktop.MouseButtonSecondary, desktop.MouseButtonPrimary}[min(s.Label, 1)], s.Points...)
	}
	if m.Strokes != nil {
		flags = append(flags, "--scribbles", writePNG(u.t, u.path("marks.png"), m.Paint(assets.Sample().Rect)))
	}
	return flags
}

func TestTheInspectorShowsTheCutBetweenNeighbours(t *testing.T) {
	u := launch(t, t.TempDir(), writePNG(t, filepath.Join(t.TempDir(), "photo.png"), assets.Sample()))
	u.mark(segment.Marks{Boxes: []image.Rectangle{image.Rect(250, 35, 810, 410), image.Rect(420, 35, 620, 260)}})
	u.press(bare(fyne.KeyI), ctrl(fyne.KeyJ))
	stages := u.work.Stages()
	last, won := stages[len(stages)-1], u.objects()[1].Mask.Subtract(u.objects()[0].Mask).Intersect(u.objects()[0].Claim)
	equal(t, "labels", len(last.Labels), 3)
	equal(t, "pixels were contested", won.Empty(), false)
	for _, r := range won.Runs() {
		equal(t, "the loser's share of a pixel", last.At(int(r.X0), int(r.Y))[1] < 0.5, true)
	}
}
