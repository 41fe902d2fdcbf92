package easel

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
)

// Tools lists every tool, in the order in which they are offered.
var Tools = []Tool{
	boxTool{},
	brushTool{},
	eraserTool{},
	panTool{},
}

// The tools that the window takes up by itself.
var (
	Box   Tool = boxTool{}
	Brush Tool = brushTool{}
	Pan   Tool = panTool{}
)

// A Tool gives a drag its meaning. Tools are compared with ==.
type Tool interface {
	Traits() Traits
	// Advice says what to do next with the tool.
	Advice(Situation) string
	// cursor returns the pointer's shape, during a gesture and between them.
	cursor(*Easel) desktop.Cursor
	// begin is called when a button is pressed.
	begin(*Easel, *gesture) action
}

// Traits say how a tool is offered and shown.
type Traits struct {
	Name     string
	Key      fyne.KeyName
	Icon     fyne.Resource
	EditsBox bool // the box has handles, and shows in every view

	ring      ringInk
	onlyLooks bool // changes no marks, so it works while they can't be edited
}

// A ringInk says which ring, of the brush's size, follows the pointer.
type ringInk int

const (
	noRing ringInk = iota
	whiteRing
	labelRing
)

// A Situation is what a tool's advice depends on.
type Situation struct {
	Marks     segment.Marks
	Label     uint8
	LabelName string // as it stands in a sentence
}

// An action is what a tool does during one gesture.
type action interface {
	// move follows the pointer, which has gone by step to g.last.
	move(g *gesture, step fyne.Delta)
	// change returns what the gesture has done so far, if that touches the picture.
	change(g *gesture) (document.Change, bool)
}
