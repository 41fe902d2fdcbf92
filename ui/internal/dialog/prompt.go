package dialog

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

const promptWidth = 480

// A Prompt is a modal dialog. Unlike Fyne's, it answers to Enter and Escape,
// fits wrapped text, and scrolls where the window is too small for it.
type Prompt struct {
	stack   *Stack
	below   *Prompt
	Title   string
	Choices []words.Choice
	hide    func()
	fit     func() // after the content has changed its height
	Problem *widget.Label
	onPath  func(string) // of a file dialog
}

func (s *Stack) showPrompt(title string, body fyne.CanvasObject, width float32, choices ...words.Choice) {
	p := &Prompt{Title: title, Choices: choices, Problem: control.NewParagraph("")}
	p.Problem.Importance = widget.DangerImportance
	p.Problem.Hide()
	heading := control.NewHeading(title).Shrinking()
	heading.SizeName = theme.SizeNameSubHeadingText
	scroll := container.NewVScroll(body)
	content := control.Inset(8, 8, control.Docked(control.Inset(6, 6, heading), control.Column(0, p.Problem, control.Inset(6, 6, p.newButtons())), nil, nil, control.Inset(6, 0, scroll)))
	popUp := widget.NewModalPopUp(content, s.Window.Canvas())
	p.hide = popUp.Hide
	p.fit = func() {
		room := s.Window.Canvas().Size().SubtractWidthHeight(24, 24)
		for range 2 { // text knows its height only once it has its width
			height := popUp.MinSize().Height - scroll.MinSize().Height + body.MinSize().Height
			popUp.Resize(fyne.NewSize(width, height).Min(room))
			content.Refresh()
		}
	}
	s.push(p)
	popUp.Show()
	p.fit()
}

func (p *Prompt) newButtons() fyne.CanvasObject {
	left, right := control.Row(8), control.Row(8)
	for _, c := range p.Choices {
		b := widget.NewButton(c.Name, func() { p.Choose(c) })
		if c.Role == words.RoleConfirm {
			b.Importance = widget.HighImportance
		}
		side := right
		if c.Role == words.RoleAside {
			side = left
		}
		side.Add(control.AtLeast(84, b))
	}
	return control.Row(8, left, layout.NewSpacer(), right)
}

func (p *Prompt) Choose(c words.Choice) {
	if c.Check != nil {
		if err := c.Check(); err != nil {
			p.Problem.SetText(words.Sentence(err))
			p.Problem.Show()
			p.fit()
			return
		}
	}
	p.close()
	if c.Run != nil {
		c.Run()
	}
	p.stack.OnAnswered()
}

func (p *Prompt) close() {
	p.stack.top = p.below
	p.hide()
}

// OnKey reports whether the key is one that answers a prompt.
func (p *Prompt) OnKey(name fyne.KeyName) bool {
	wanted := words.RoleCancel
	if name == fyne.KeyReturn || name == fyne.KeyEnter {
		wanted = words.RoleConfirm
	} else if name != fyne.KeyEscape {
		return false
	}
	i := slices.IndexFunc(p.Choices, func(c words.Choice) bool { return c.Role == wanted || len(p.Choices) == 1 })
	if i >= 0 {
		p.Choose(p.Choices[i])
	}
	return true
}
