package dialog

import (
	"cmp"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/work/dataset"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// A ClassesForm renames, merges, drops and reorders the classes of one export.
type ClassesForm struct {
	Rows []*ClassRow

	stack   *Stack
	classes annotation.Classes
	Button  *widget.Button
}

// A ClassRow is what becomes of one class.
type ClassRow struct {
	Old, New string
	Dropped  bool
}

func (s *Stack) newClassesForm(classes annotation.Classes) *ClassesForm {
	f := &ClassesForm{stack: s, classes: classes}
	f.Button = widget.NewButton("Rename, merge, drop or reorder…", f.show)
	for _, c := range classes {
		f.Rows = append(f.Rows, &ClassRow{Old: c.Name, New: c.Name})
	}
	return f
}

func (f *ClassesForm) show() {
	type line struct {
		keep *widget.Check
		name *Entry
		up   *widget.Button
	}
	lines := map[fyne.CanvasObject]line{}
	var list *widget.List
	list = widget.NewList(func() int { return len(f.Rows) }, func() fyne.CanvasObject {
		l := line{widget.NewCheck("", nil), f.stack.newEntry(""), widget.NewButtonWithIcon("", theme.MoveUpIcon(), nil)}
		o := control.Between(control.AtLeast(170, l.keep), l.name, l.up)
		lines[o] = l
		return o
	}, func(i int, o fyne.CanvasObject) {
		row, l := f.Rows[i], lines[o]
		l.keep.Text, l.keep.Checked, l.keep.OnChanged = words.Shortened(row.Old, 18), !row.Dropped, func(kept bool) { row.Dropped = !kept }
		l.keep.Refresh()
		l.name.OnChanged = func(name string) { row.New = strings.TrimSpace(name) }
		l.name.SetText(row.New)
		l.up.OnTapped = func() {
			f.Rows[i], f.Rows[max(i-1, 0)] = f.Rows[max(i-1, 0)], row
			list.Refresh()
		}
	})
	help := control.NewParagraph("Untick a class to leave it out. Give two classes one name to merge them. Only this export changes.")
	f.stack.showPrompt("Classes of the export", control.Column(4, help, control.AtLeastSize(fyne.NewSize(0, float32(min(len(f.Rows), 8))*42), list)), promptWidth,
		words.Choice{Name: "OK", Role: words.RoleConfirm, Run: func() {
			if e := f.edits(); len(e.Rename)+len(e.Drop)+len(e.Order) > 0 {
				f.Button.SetText("Changed for this export…")
			}
		}})
}

// edits returns what was chosen. f may be nil.
func (f *ClassesForm) edits() (e dataset.ClassEdits) {
	if f == nil {
		return e
	}
	e.Rename = map[string]string{}
	moved := false
	for i, row := range f.Rows {
		name := cmp.Or(row.New, row.Old)
		if moved = moved || row.Old != f.classes[i].Name; row.Dropped {
			e.Drop = append(e.Drop, row.Old)
			continue
		} else if name != row.Old {
			e.Rename[row.Old] = name
		}
		e.Order = append(e.Order, name)
	}
	if !moved {
		e.Order = nil
	}
	return e
}
