package ui

import (
	"errors"
	"image/color"
	"strings"

	"fyne.io/fyne/v2/container"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/segment"
)

// firstObject returns the first label after the background, if there is one.
func (w *window) firstObject() uint8 {
	for _, l := range w.doc.Current().Labels {
		if l.ID != 0 && l.ID != segment.Ignore {
			return l.ID
		}
	}
	return 0
}

// pickLabel takes up the brush for a label.
func (w *window) pickLabel(id uint8) {
	if id == segment.Ignore {
		w.status.say("“Ignore” pixels come from the loaded mask and can’t be painted")
		return
	}
	w.brush.label, w.brush.tool = id, toolBrush
	w.sidebar.labels.reveal = true
}

// pickLabelAt picks by place in the list. The place after the last adds a label.
func (w *window) pickLabelAt(index int) {
	switch labels := w.doc.Current().Labels; {
	case index < len(labels):
		w.pickLabel(labels[index].ID)
	case index == len(labels) && w.canAddLabel():
		w.addLabel()
	}
}

func (w *window) canAddLabel() bool {
	_, ok := document.FreeLabel(w.doc.Current())
	return ok && w.hasPicture()
}

func (w *window) addLabel() {
	l, _ := document.FreeLabel(w.doc.Current())
	w.commit(document.SetLabel(l))
	w.pickLabel(l.ID)
}

func (w *window) toggleHidden(id uint8) {
	l := w.doc.Current().Labels.Get(id)
	l.Hidden = !l.Hidden
	w.commit(document.SetLabel(l))
}

func (w *window) deleteLabel(id uint8) {
	name := w.doc.Current().Labels.Get(id).Name
	w.commit(document.DeleteLabel(id))
	w.status.say("Deleted “" + name + "” and its marks; " + w.commands.undo.cornerKey() + " brings them back")
}

// swatchCount is how many of the default colours the label dialog offers.
const swatchCount = 24

// askLabel lets the user rename, recolour or delete a label.
func (w *window) askLabel(id uint8) {
	l := w.doc.Current().Labels.Get(id)
	name, hex := w.newEntry(l.Name), w.newEntry(label.Hex(l.Color))
	preview := newSwatch(l.Color, nil)
	hex.OnChanged = func(s string) {
		if c, err := label.ParseHex(strings.TrimSpace(s)); err == nil {
			preview.setColor(c)
		}
	}
	swatches := container.NewGridWithColumns(swatchCount / 2)
	for i := range swatchCount {
		swatches.Add(newSwatch(label.Default(uint8(i)).Color, func(c color.NRGBA) { hex.SetText(label.Hex(c)) }))
	}
	form := column(8, field("Name", name), field("Colour", between(nil, hex, atLeast(56, preview))), field("", swatches))

	choices := []choice{cancelChoice, {name: "Apply", role: roleConfirm,
		check: func() (err error) {
			if l.Name = strings.TrimSpace(name.Text); l.Name == "" {
				return errors.New("a label needs a name")
			}
			l.Color, err = label.ParseHex(strings.TrimSpace(hex.Text))
			return err
		},
		run: func() { w.commit(document.SetLabel(l)) },
	}}
	if id != 0 {
		choices = append([]choice{{name: "Delete label", role: roleAside, run: func() { w.deleteLabel(id) }}}, choices...)
	}
	w.showPrompt("Edit label", form, 460, choices...)
	name.focus()
}
