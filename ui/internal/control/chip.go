package control

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// A Chip is a flat button for a command, lit while the command is checked.
// Unlike Fyne's buttons it never takes the keyboard from the picture.
type Chip struct {
	widget.BaseWidget
	command *Command
	name    string        // may be empty
	icon    fyne.Resource // may be nil
	Tile    bool          // the icon stands above the name, and the key in the corner
	Quiet   bool          // it is grey until the pointer is on it

	OnTapped func()
	OnHover  func(inside bool)

	hovered, lit, off bool
}

var (
	_ fyne.Tappable     = (*Chip)(nil)
	_ desktop.Hoverable = (*Chip)(nil)
)

const (
	ChipHeight  = 28
	chipPadding = 8
	chipGap     = 5
	tileWidth   = 56
	tileHeight  = 48
	tileIcon    = 22
)

func newChip(c *Command, name string, icon fyne.Resource) *Chip {
	b := &Chip{command: c, name: name, icon: icon}
	b.ExtendBaseWidget(b)
	return b
}

// sync follows the command's state.
func (c *Chip) sync() {
	if lit, off := c.command.IsChecked(), !c.command.IsEnabled(); lit != c.lit || off != c.off {
		c.lit, c.off = lit, off
		c.Refresh()
	}
}

func (c *Chip) SetIcon(icon fyne.Resource) {
	if icon != c.icon {
		c.icon = icon
		c.Refresh()
	}
}

func (c *Chip) Name() string { return c.name }

func (c *Chip) SetName(name string) {
	if name != c.name {
		c.name = name
		c.Refresh()
	}
}

func (c *Chip) Tapped(*fyne.PointEvent)        { c.OnTapped() }
func (c *Chip) MouseIn(*desktop.MouseEvent)    { c.hover(true) }
func (c *Chip) MouseMoved(*desktop.MouseEvent) {}
func (c *Chip) MouseOut()                      { c.hover(false) }

func (c *Chip) hover(inside bool) {
	c.hovered = inside
	c.OnHover(inside)
	c.Refresh()
}

// colors returns the names of the ink and the colour of the surface.
func (c *Chip) colors() (fyne.ThemeColorName, color.Color) {
	switch {
	case c.off:
		return theme.ColorNameDisabled, color.Transparent
	case c.lit:
		return theme.ColorNamePrimary, theme.Color(theme.ColorNameSelection)
	case c.hovered:
		return theme.ColorNameForeground, theme.Color(theme.ColorNameHover)
	case c.Quiet:
		return theme.ColorNameDisabled, color.Transparent
	}
	return theme.ColorNameForeground, color.Transparent
}

func (c *Chip) CreateRenderer() fyne.WidgetRenderer {
	surface := &canvas.Rectangle{CornerRadius: 6}
	icon := &canvas.Image{FillMode: canvas.ImageFillContain}
	name, key := NewText(c.name), NewCaption("").Aligned(fyne.TextAlignTrailing)
	if c.Tile {
		name.SizeName, name.align, key.Value = theme.SizeNameCaptionText, fyne.TextAlignCenter, c.command.cornerKey()
	}
	iconSize := theme.IconInlineSize()
	nameX := float32(chipPadding)
	if c.icon != nil {
		nameX += iconSize + chipGap
	}
	minSize := func() fyne.Size {
		switch name.Value = c.name; {
		case c.Tile:
			return fyne.NewSize(tileWidth, tileHeight)
		case c.name == "":
			return fyne.NewSquareSize(ChipHeight)
		}
		return fyne.NewSize(nameX+name.MinSize().Width+chipPadding, ChipHeight)
	}
	return NewRenderer(c, []fyne.CanvasObject{surface, icon, name, key}, minSize, func(size fyne.Size) {
		name.Value = c.name
		name.ColorName, surface.FillColor = c.colors()
		if c.icon != nil {
			icon.Resource = theme.NewColoredResource(c.icon, name.ColorName)
		}
		surface.Resize(size)
		switch {
		case c.Tile:
			Place(icon, (size.Width-tileIcon)/2, 7, tileIcon, tileIcon)
			Place(name, 0, size.Height-19, size.Width, 16)
			Place(key, 0, 1, size.Width-4, 14)
		case c.name == "":
			Place(icon, (size.Width-iconSize)/2, (size.Height-iconSize)/2, iconSize, iconSize)
		default:
			Place(icon, chipPadding, (size.Height-iconSize)/2, iconSize, iconSize)
			Place(name, nameX, 0, size.Width-nameX, size.Height)
		}
	})
}
