package ui

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"time"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/segment"
)

// The statusBar has the last message on the left and figures on the right.
type statusBar struct {
	message, figures *text
	said             string
	color            fyne.ThemeColorName

	spinner       *widget.Activity
	progress      *text
	cancel        *widget.Button
	busy, content fyne.CanvasObject
}

func newStatusBar(buttons fyne.CanvasObject) *statusBar {
	s := &statusBar{message: newCaption("").shrinking(), figures: newCaption("").shrinking().aligned(fyne.TextAlignTrailing)}
	s.color = theme.ColorNameForeground
	s.spinner, s.progress = widget.NewActivity(), newCaption("").shrinking()
	s.cancel = widget.NewButton("Cancel", nil)
	s.busy = between(s.spinner, s.progress, inset(-3, 0, s.cancel))
	s.busy.Hide()
	s.content = between(nil, inset(0, 10, container.NewStack(s.message, s.busy)), row(8, atLeast(400, s.figures), inset(-2, 4, buttons)))
	return s
}

// showProgress covers the message while a slow task runs.
func (s *statusBar) showProgress(progress string, cancel func()) {
	s.progress.setColored(progress, theme.ColorNameForeground)
	s.cancel.OnTapped = cancel
	if setVisible(s.busy, true) {
		s.message.Hide()
		s.spinner.Start()
		s.content.Refresh()
	}
}

func (s *statusBar) hideProgress() {
	if setVisible(s.busy, false) {
		s.spinner.Stop()
		s.message.Show()
		s.content.Refresh()
	}
}

func (s *statusBar) say(message string) {
	s.said, s.color = message, theme.ColorNameForeground
	s.tip("")
}

func (s *statusBar) warn(message string) {
	s.said, s.color = message, theme.ColorNameError
	s.tip("")
}

// tip covers the message until it is called with an empty string.
func (s *statusBar) tip(tip string) {
	if tip == "" {
		s.message.setColored(s.said, s.color)
	} else {
		s.message.setColored(tip, theme.ColorNameForeground)
	}
}

var english = message.NewPrinter(language.English)

// count writes n with a unit, as in "12,345 nodes".
func count(n int, unit string) string {
	if n != 1 {
		unit += "s"
	}
	return english.Sprintf("%d %s", n, unit)
}

func duration(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%d ms", max(d.Milliseconds(), 1))
	}
	return fmt.Sprintf("%.1f s", d.Seconds())
}

// sentence words an error for a user, who has no use for a system call's name.
func sentence(err error) string {
	s := err.Error()
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		s = strings.Replace(s, e.Op+" "+e.Path, e.Path, 1)
	}
	return asSentence(s)
}

// asSentence ends s with a full stop, and capitalises it unless it begins with a file's name.
func asSentence(s string) string {
	r := []rune(s)
	if first, _, _ := strings.Cut(string(r), " "); len(r) > 0 && !strings.ContainsAny(first, `./\:`) {
		r[0] = unicode.ToUpper(r[0])
	}
	return strings.TrimSuffix(string(r), ".") + "."
}

// refreshReadings updates what depends on the pointer and the viewport.
func (w *window) refreshReadings() {
	w.probe.show(w.easel)
	if !w.hasPicture() {
		return
	}
	var figures []string
	if pixel, pointing := w.easel.pointedPixel(); pointing {
		figures = append(figures, fmt.Sprintf("%d, %d", pixel.X, pixel.Y))
	}
	size := w.easel.view.picture
	figures = append(figures, fmt.Sprintf("%d × %d px", size.X, size.Y), fmt.Sprintf("%.0f%%", 100*w.easel.view.zoom()))
	switch r := w.result(); {
	case w.arrival != nil:
		figures = append(figures, count(w.arrival.Nodes, "node"), fmt.Sprintf("annealing, β = %.3g", w.arrival.Beta))
	case w.solver.Busy() && w.hasMarks() && !w.doc.Drafting():
		figures = append(figures, "solving…")
	case r != nil:
		figures = append(figures, count(r.Nodes, "node"), "solved in "+duration(w.outcome.Took))
	}
	w.status.figures.set(strings.Join(figures, "  ·  "))
}

func (w *window) refreshHint() {
	if o := w.outcome; o != nil && o.Err != nil && !errors.Is(o.Err, segment.ErrNoMarks) {
		w.hint.setColored(sentence(o.Err), theme.ColorNameError)
	} else {
		w.hint.setColored(w.advice(), theme.ColorNameForeground)
	}
}

// advice says what to do next.
func (w *window) advice() string {
	p := w.doc.Current()
	name := "“" + shortened(p.Labels.Get(w.brush.label).Name, 24) + "”"
	switch view, tool := w.style.View, w.brush.tool; {
	case !w.hasPicture():
		return "Open a picture, a project or a folder, or drop one on the window."
	case view == overlay.Unsure && w.hasStages():
		return "The glowing regions hardened last. A stroke helps most there."
	case view == overlay.Blend && w.hasStages():
		return "The labels’ colours, mixed by p. Point at a pixel to read its p(j|i)."
	case view == overlay.Heat && w.hasStages():
		return "The probability of " + name + ". Pick a label to see its map."
	case view == overlay.Entropy && w.hasStages():
		return "The entropy of p: bright where labels are tied, dark where one has won."
	case tool == toolPan:
		return "Drag to move the picture. The wheel zooms."
	case tool == toolEraser:
		return "Drag over strokes to erase them."
	case tool == toolBox && w.hasBase():
		return "Drag a box to keep your corrections inside it."
	case tool == toolBox && !w.hasMarks():
		return "Drag a box around the object that you want, or just click on it."
	case tool == toolBox && p.Marks.Box != nil:
		return "Click on what is missing, right-drag over what is too much, or adjust the box."
	case tool == toolBox:
		return "Click on what is missing, right-drag over what is too much, or drag a box."
	case w.hasBase():
		return "Paint " + name + " where the mask is wrong. It changes only nearby."
	case w.brush.label == 0:
		return "Paint over what belongs to the background."
	}
	return "Paint over " + name + ". A right drag paints background."
}
