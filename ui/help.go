package ui

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"github.com/kerf-cut/kerf/assets"
	"github.com/kerf-cut/kerf/internal/version"
)

func (w *window) showKeys() {
	line := func(what, how string) fyne.CanvasObject {
		keys := newCaption(how)
		keys.style.Bold = true
		return between(nil, newText(what).shrinking(), keys)
	}
	section := func(title string, lines ...fyne.CanvasObject) fyne.CanvasObject {
		return column(0, append([]fyne.CanvasObject{newHeading(title)}, lines...)...)
	}
	extras := map[string][]fyne.CanvasObject{
		"Labels": {line("Background", "0"), line("Choose a label", "1 to 9")},
		"View":   {line("Bare photo", "hold "+string(keyHoldPhoto))},
	}
	sections := map[string]fyne.CanvasObject{}
	for _, m := range w.menus() {
		lines := extras[m.title]
		for _, c := range m.items {
			if c != nil && len(c.keys) > 0 {
				lines = append(lines, line(strings.TrimSuffix(c.name, "…"), c.keys[0].String()))
			}
		}
		sections[m.title] = section(m.title, lines...)
	}
	mouse := section("Mouse",
		line("Use the tool", "drag or click"), line("Paint background", "right drag"), line("Zoom at the pointer", "wheel"),
		line("Pan", "middle drag"), line("Pan with any tool", "hold Space"))

	page := container.NewGridWithColumns(3,
		inset(0, 10, column(10, mouse, sections["Tools"], sections["Folder"])),
		inset(0, 10, column(10, sections["Labels"], sections["View"], sections["Annealing"])),
		inset(0, 10, column(10, sections["File"], sections["Edit"])))
	w.showPrompt("Keys and mouse", page, 780, choice{name: "Close", role: roleCancel})
}

func (w *window) showAbout() {
	icon := canvas.NewImageFromResource(fyne.NewStaticResource("kerf.png", assets.Icon()))
	icon.FillMode = canvas.ImageFillContain
	icon.SetMinSize(fyne.NewSquareSize(88))
	about := newParagraph("Cuts objects out of photos, by deterministic annealing for the multiway k-cut.\n\n" +
		"The method is that of Baranwal, Srivastava and Salapaka, “Multiway k-Cut in Static and Dynamic Graphs: " +
		"A Maximum Entropy Principle Approach”.\n\nFree software under the MIT licence.")
	w.showPrompt("Kerf "+version.String, between(column(0, icon), about, nil), 500, choice{name: "Close", role: roleCancel})
}
