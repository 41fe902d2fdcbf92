package easel

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/kerf-cut/kerf/internal/work/document"
)

// Tools lists every tool, in the order in which they are offered.
var Tools = []Tool{
	boxTool{},
	lassoTool{},
	strokeTool{},
	unmarkTool{},
	brushTool{},
	eraserTool{},
	polygonTool{},
	vertexTool{},
	splitTool{},
	softTool{},
	panTool{},
}

// The tools that the window takes up by itself.
var (
	Box      Tool = boxTool{}
	Stroke   Tool = strokeTool{}
	Pan      Tool = panTool{}
	Vertices Tool = vertexTool{}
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
	Name      string
	Key       fyne.KeyName
	Icon      fyne.Resource
	EditsBox  bool // the box has handles, and shows in every view
	Exact     bool // it sets the pixels that it covers, and no others
	ShowsSoft bool // the marks of a soft edge show while it is in hand

	ring      ringInk
	onlyLooks bool // changes no marks, so it works while they can't be edited
}

// HasSize reports whether the brush's diameter matters to the tool.
func (t Traits) HasSize() bool { return t.ring != noRing }

// A ringInk says which ring, of the brush's size, follows the pointer.
type ringInk int

const (
	noRing ringInk = iota
	whiteRing
	classRing
)

// An action is what a tool does during one gesture.
type action interface {
	// move follows the pointer, which has gone by step to g.last.
	move(g *gesture, step fyne.Delta)
	// change returns what the gesture has done so far, if that touches the picture.
	change(g *gesture) (document.Change, bool)
}

// crosshair is the cursor of a tool that has no other.
type crosshair struct{}

func (crosshair) cursor(*Easel) desktop.Cursor { return desktop.CrosshairCursor }
