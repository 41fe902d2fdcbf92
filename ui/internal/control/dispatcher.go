package control

import (
	"strings"

	"fyne.io/fyne/v2"
)

// A Dispatcher makes the buttons for commands, and keeps them in step. All that
// a user asks of a part goes through OnCommand, which may refuse it.
type Dispatcher struct {
	OnCommand func(*Command)
	// OnTip names the button under the pointer, and is empty when it leaves.
	OnTip func(string)

	chips []*Chip
}

// Run asks for an action that has no command of its own.
func (d *Dispatcher) Run(action func()) { d.OnCommand(NewCommand("", action)) }

// Sync makes each button follow its command's state.
func (d *Dispatcher) Sync() {
	for _, c := range d.chips {
		c.sync()
	}
}

// Chip returns a button that runs c and follows its state.
func (d *Dispatcher) Chip(c *Command, name string, icon fyne.Resource) *Chip {
	b := d.UnsyncedChip(c, name, icon)
	d.chips = append(d.chips, b)
	return b
}

// UnsyncedChip returns a button that runs c and, under the pointer, names it
// and its key in a tip.
func (d *Dispatcher) UnsyncedChip(c *Command, name string, icon fyne.Resource) *Chip {
	b := newChip(c, name, icon)
	b.OnTapped = func() { d.OnCommand(c) }
	b.OnHover = func(inside bool) {
		tip := strings.TrimSuffix(c.Name, "…")
		if k := c.cornerKey(); k != "" {
			tip += " (" + k + ")"
		}
		if !inside || tip == name {
			tip = ""
		}
		d.OnTip(tip)
	}
	return b
}

// Segments returns one button for each of a set of commands that exclude each other.
func (d *Dispatcher) Segments(commands ...*Command) fyne.CanvasObject {
	chips := Row(0)
	for _, c := range commands {
		chips.Add(d.Chip(c, c.Name, nil))
	}
	return NewCard(chips)
}
