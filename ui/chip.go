package ui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// A chip is a flat button for a command, lit while the command is checked.
// Unlike Fyne's buttons it never takes the keyboard from the picture.
type chip struct {
	widget.BaseWidget
	command *command
	name    string        // may be empty
	icon    fyne.Resource // may be nil
	tile    bool          // the icon stands above the name, and the key in the corner

	OnTapped func()
	OnHover  func(inside bool)

	hovered, lit, off bool
}

var (
	_ fyne.Tappable     = (*chip)(nil)
	_ desktop.Hoverable = (*chip)(nil)
)

const (
	chipHeight  = 28
	chipPadding = 8
	chipGap     = 5
	tileWidth   = 56
	tileHeight  = 50
	tileIcon    = 22
)

func newChip(c *command, name string, icon fyne.Resource) *chip {
	b := &chip{command: c, name: name, icon: icon}
	b.ExtendBaseWidget(b)
	return b
}

// sync follows the command's state.
func (c *chip) sync() {
	if lit, off := c.command.isChecked(), !c.command.isEnabled(); lit != c.lit || off != c.off {
		c.lit, c.off = lit, off
		c.Refresh()
	}
}

func (c *chip) setIcon(icon fyne.Resource) {
	if icon != c.icon {
		c.icon = icon
		c.Refresh()
	}
}

func (c *chip) Tapped(*fyne.PointEvent)        { c.OnTapped() }
func (c *chip) MouseIn(*desktop.MouseEvent)    { c.hover(true) }
func (c *chip) MouseMoved(*desktop.MouseEvent) {}
func (c *chip) MouseOut()                      { c.hover(false) }

func (c *chip) hover(inside bool) {
	c.hovered = inside
	c.OnHover(inside)
	c.Refresh()
}

// colors returns the names of the ink and the colour of the surface.
func (c *chip) colors() (fyne.ThemeColorName, color.Color) {
	switch {
	case c.off:
		return theme.ColorNameDisabled, color.Transparent
	case c.lit:
		return theme.ColorNamePrimary, theme.Color(theme.ColorNameSelection)
	case c.hovered:
		return theme.ColorNameForeground, theme.Color(theme.ColorNameHover)
	}
	return theme.ColorNameForeground, color.Transparent
}

func (c *chip) CreateRenderer() fyne.WidgetRenderer {
	surface := &canvas.Rectangle{CornerRadius: 6}
	icon := &canvas.Image{FillMode: canvas.ImageFillContain}
	name, key := newText(c.name), newCaption("").aligned(fyne.TextAlignTrailing)
	if c.tile {
		name.size, name.align, key.value = theme.SizeNameCaptionText, fyne.TextAlignCenter, c.command.cornerKey()
	}
	iconSize := theme.IconInlineSize()
	nameX := float32(chipPadding)
	if c.icon != nil {
		nameX += iconSize + chipGap
	}
	minSize := func() fyne.Size {
		switch {
		case c.tile:
			return fyne.NewSize(tileWidth, tileHeight)
		case c.name == "":
			return fyne.NewSquareSize(chipHeight)
		}
		return fyne.NewSize(nameX+name.MinSize().Width+chipPadding, chipHeight)
	}
	return newRenderer(c, []fyne.CanvasObject{surface, icon, name, key}, minSize, func(size fyne.Size) {
		name.color, surface.FillColor = c.colors()
		if c.icon != nil {
			icon.Resource = theme.NewColoredResource(c.icon, name.color)
		}
		surface.Resize(size)
		switch {
		case c.tile:
			place(icon, (size.Width-tileIcon)/2, 7, tileIcon, tileIcon)
			place(name, 0, size.Height-19, size.Width, 16)
			place(key, 0, 1, size.Width-4, 14)
		case c.name == "":
			place(icon, (size.Width-iconSize)/2, (size.Height-iconSize)/2, iconSize, iconSize)
		default:
			place(icon, chipPadding, (size.Height-iconSize)/2, iconSize, iconSize)
			place(name, nameX, 0, size.Width-nameX, size.Height)
		}
	})
}
