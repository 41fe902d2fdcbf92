package dialog

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/work/measure"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// ShowMeasurements shows a table, below its counts by class.
func (s *Stack) ShowMeasurements(t *measure.Table, export func()) *widget.Table {
	const digits, mostClasses, mostRows, longestName = 6, 12, 11, 24
	var counts []string
	for _, c := range t.Counts() {
		counts = append(counts, fmt.Sprintf("%s: %s", words.Shortened(c.Class, longestName), words.Number(c.Objects)))
	}
	if len(counts) > mostClasses {
		counts = append(counts[:mostClasses], "…")
	}
	lines := []string{strings.Join(counts, "  ·  ")}
	for _, w := range t.Warnings {
		lines = append(lines, words.AsSentence(w))
	}
	columns := t.Columns()
	cell := func(row, column int) string {
		return words.Shortened(columns[column].Cell(t.Rows[row], digits), longestName)
	}
	table := widget.NewTable(func() (int, int) { return len(t.Rows), len(columns) }, func() fyne.CanvasObject { return widget.NewLabel("") },
		func(id widget.TableCellID, o fyne.CanvasObject) { o.(*widget.Label).SetText(cell(id.Row, id.Col)) })
	heading := func(column int) string { return strings.ReplaceAll(columns[column].Name, "_", " ") }
	table.ShowHeaderRow = true
	table.UpdateHeader = func(id widget.TableCellID, o fyne.CanvasObject) { o.(*widget.Label).SetText(heading(id.Col)) }
	table.OnSelected = func(widget.TableCellID) { s.Window.Canvas().Unfocus() } // so that Escape still closes
	total := float32(60)
	for column := range columns {
		widest := fyne.MeasureText(heading(column), theme.TextSize(), fyne.TextStyle{Bold: true}).Width
		for row := 0; row < len(t.Rows); row += 1 + len(t.Rows)/100 {
			widest = max(widest, fyne.MeasureText(cell(row, column), theme.TextSize(), fyne.TextStyle{}).Width)
		}
		table.SetColumnWidth(column, widest+26)
		total += widest + 26 + theme.Padding()
	}
	height := float32(2+min(len(t.Rows), mostRows)) * (widget.NewLabel("").MinSize().Height + theme.Padding())
	body := control.Column(4, control.NewParagraph(strings.Join(lines, "\n")), control.AtLeastSize(fyne.NewSize(200, height), table))
	s.showPrompt("Measurements", body, max(total, promptWidth),
		words.Choice{Name: "Close", Role: words.RoleCancel}, words.Choice{Name: "Export as CSV…", Role: words.RoleConfirm, Run: export})
	return table
}
