package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

const promptWidth = 480

type role int

const (
	rolePlain   role = iota
	roleConfirm      // the Enter key
	roleCancel       // the Escape key
	roleAside        // gives something up, and stands apart from the others
)

// A choice is a button of a prompt.
type choice struct {
	name  string
	role  role
	check func() error // may be nil; an error is shown, and keeps the prompt open
	run   func()       // may be nil; runs after the prompt has closed
}

var cancelChoice = choice{name: "Cancel", role: roleCancel}

// A prompt is a modal dialog. Unlike Fyne's, it answers to Enter and Escape,
// fits wrapped text, and scrolls where the window is too small for it.
type prompt struct {
	w       *window
	below   *prompt
	title   string
	choices []choice
	hide    func()
	fit     func() // after the content has changed its height
	problem *widget.Label
	onPath  func(string) // of a file dialog
}

func (w *window) push(p *prompt) {
	w.easel.finish()
	w.releaseKeys()
	p.w, p.below, w.prompt = w, w.prompt, p
}

func (w *window) showPrompt(title string, body fyne.CanvasObject, width float32, choices ...choice) {
	p := &prompt{title: title, choices: choices, problem: newParagraph("")}
	p.problem.Importance = widget.DangerImportance
	p.problem.Hide()
	heading := newHeading(title).shrinking()
	heading.size = theme.SizeNameSubHeadingText
	scroll := container.NewVScroll(body)
	content := inset(8, 8, docked(inset(6, 6, heading), column(0, p.problem, inset(6, 6, p.newButtons())), nil, nil, inset(6, 0, scroll)))
	popUp := widget.NewModalPopUp(content, w.win.Canvas())
	p.hide = popUp.Hide
	p.fit = func() {
		room := w.win.Canvas().Size().SubtractWidthHeight(24, 24)
		for range 2 { // text knows its height only once it has its width
			height := popUp.MinSize().Height - scroll.MinSize().Height + body.MinSize().Height
			popUp.Resize(fyne.NewSize(width, height).Min(room))
			content.Refresh()
		}
	}
	w.push(p)
	popUp.Show()
	p.fit()
}

func (p *prompt) newButtons() fyne.CanvasObject {
	left, right := row(8), row(8)
	for _, c := range p.choices {
		b := widget.NewButton(c.name, func() { p.choose(c) })
		if c.role == roleConfirm {
			b.Importance = widget.HighImportance
		}
		side := right
		if c.role == roleAside {
			side = left
		}
		side.Add(atLeast(84, b))
	}
	return row(8, left, layout.NewSpacer(), right)
}

func (p *prompt) choose(c choice) {
	if c.check != nil {
		if err := c.check(); err != nil {
			p.problem.SetText(sentence(err))
			p.problem.Show()
			p.fit()
			return
		}
	}
	p.close()
	if c.run != nil {
		c.run()
	}
	p.w.refresh()
}

func (p *prompt) close() {
	p.w.prompt = p.below
	p.hide()
}

// onKey reports whether the key is one that answers a prompt.
func (p *prompt) onKey(name fyne.KeyName) bool {
	wanted := roleCancel
	if name == fyne.KeyReturn || name == fyne.KeyEnter {
		wanted = roleConfirm
	} else if name != fyne.KeyEscape {
		return false
	}
	i := slices.IndexFunc(p.choices, func(c choice) bool { return c.role == wanted || len(p.choices) == 1 })
	if i >= 0 {
		p.choose(p.choices[i])
	}
	return true
}

// ask shows a message with choices.
func (w *window) ask(title, message string, choices ...choice) {
	w.showPrompt(title, newParagraph(message), promptWidth, choices...)
}

func (w *window) tell(title, message string) {
	w.ask(title, message, choice{name: "OK", role: roleConfirm})
}

func (w *window) showError(title string, err error) { w.tell(title, sentence(err)) }
