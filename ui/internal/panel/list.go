package panel

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/ui/internal/control"
)

const (
	rowHeight        = 26
	pictureRowHeight = 36
	headerHeight     = 31
)

// A List is a heading over rows, of which only those in sight exist. Unlike
// Fyne's, it never takes the keyboard, and redraws only the rows that change.
type List struct {
	// OnPick reports a click, with extend if Shift or Ctrl was down. Rows have a
	// pencil and an eye only where OnEdit and OnToggleHidden are set.
	OnPick                 func(id int, extend bool)
	OnEdit, OnToggleHidden func(id int)
	// OnMenu reports a right click, at a place in the window, and OnMove a drag by so many rows. Either may be nil.
	OnMenu func(id int, at fyne.Position)
	OnMove func(id, by int)

	Summary *control.Text
	Scroll  *container.Scroll

	buttons    *control.Dispatcher
	editTip    string
	length     int
	line       func(i int) Line
	revealed   int // the chosen place that was last scrolled to
	rowHeight  float32
	head, rows *fyne.Container
	content    fyne.CanvasObject
}

func newList(title, editTip string, buttons *control.Dispatcher, chips ...fyne.CanvasObject) *List {
	l := &List{buttons: buttons, editTip: editTip, Summary: control.NewCaption("").Shrinking(), revealed: -1, rowHeight: rowHeight}
	l.rows = container.New(rowsLayout{l})
	l.Scroll = container.NewVScroll(l.rows)
	l.Scroll.OnScrolled = func(fyne.Position) { l.fill() }
	header := control.Between(control.Inset(0, control.Margin-4, control.NewHeading(title)), l.Summary, control.Row(0, chips...))
	l.head = control.Column(0, widget.NewSeparator(), control.Inset(1, 4, header))
	l.content = control.Docked(l.head, nil, nil, nil, l.Scroll)
	return l
}

// Len returns the number of lines, and Line one of them.
func (l *List) Len() int        { return l.length }
func (l *List) Line(i int) Line { return l.line(i) }

// show reports whether the number of lines has changed.
func (l *List) show(length int, line func(int) Line) bool {
	resized := length != l.length
	if l.length, l.line = length, line; resized {
		l.Scroll.Refresh()
	}
	l.fill()
	return resized
}

// reveal scrolls to a place, unless it is the last that was asked for: the user may have scrolled since.
func (l *List) reveal(place int) {
	room, rowHeight := l.Scroll.Size().Height, l.rowHeight
	if place == l.revealed || room <= 0 {
		return
	}
	if l.revealed = place; place >= 0 {
		top, margin := float32(place)*rowHeight, min(rowHeight, max(room-rowHeight, 0)/2)
		y := min(max(l.Scroll.Offset.Y, top+rowHeight+margin-room), top-margin, l.height()-room)
		l.Scroll.ScrollToOffset(fyne.NewPos(0, max(y, 0)))
		l.fill()
	}
}

func (l *List) height() float32 { return float32(l.length) * l.rowHeight }

// fill gives each line in sight a row, the same one for as long as it stays there.
func (l *List) fill() {
	rowHeight := l.rowHeight
	count := int(l.Scroll.Size().Height/rowHeight) + 2
	for len(l.rows.Objects) < min(count, l.length) {
		l.rows.Objects = append(l.rows.Objects, newRow(l))
	}
	first := max(int(l.Scroll.Offset.Y/rowHeight), 0)
	for i := first; i < first+len(l.rows.Objects); i++ {
		row := l.Row(i)
		if control.SetVisible(row, i < l.length); i < l.length {
			control.Place(row, 4, float32(i)*rowHeight, l.rows.Size().Width-8, rowHeight)
			row.show(l.line(i))
		}
	}
}

// Row returns the row of a line that is in sight.
func (l *List) Row(i int) *Row { return l.rows.Objects[i%len(l.rows.Objects)].(*Row) }

type rowsLayout struct{ list *List }

func (r rowsLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(0, r.list.height()) }

func (r rowsLayout) Layout([]fyne.CanvasObject, fyne.Size) { r.list.fill() }
