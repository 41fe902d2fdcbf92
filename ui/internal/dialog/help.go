package dialog

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"github.com/kerf-cut/kerf/assets"
	"github.com/kerf-cut/kerf/internal/version"
	"github.com/kerf-cut/kerf/ui/internal/control"
	"github.com/kerf-cut/kerf/ui/internal/words"
)

// ShowKeys lists the keys of the menus' commands, and the one that shows the bare photo.
func (s *Stack) ShowKeys(menus []control.Menu, holdPhoto fyne.KeyName) {
	line := func(what, how string) fyne.CanvasObject {
		keys := control.NewCaption(how)
		keys.Style.Bold = true
		return control.Between(nil, control.NewText(what).Shrinking(), keys)
	}
	section := func(title string, lines ...fyne.CanvasObject) fyne.CanvasObject {
		return control.Column(0, append([]fyne.CanvasObject{control.NewHeading(title)}, lines...)...)
	}
	extras := map[string][]fyne.CanvasObject{
		"Classes":  {line("Background", "0"), line("Class of the next object", "1 to 9"), line("Class of the selected one", "Shift+1 to 9")},
		"Sequence": {line("Choose a range", "drag on the numbers")},
		"View":     {line("Bare photo", "hold "+string(holdPhoto))},
	}
	sections := map[string]fyne.CanvasObject{}
	for _, m := range menus {
		lines := extras[m.Title]
		for _, c := range m.Items {
			if c != nil && len(c.Keys) > 0 {
				lines = append(lines, line(strings.TrimSuffix(c.Name, "…"), c.Keys[0].String()))
			}
		}
		sections[m.Title] = section(m.Title, lines...)
	}
	mouse := section("Mouse",
		line("Use the tool", "drag or click"), line("Take away", "right button"), line("Select more objects", "Shift+click"),
		line("Add a part anywhere", control.Ctrl("click").String()), line("Zoom at the pointer", "wheel"),
		line("Pan", "middle drag"), line("Pan with any tool", "hold Space"))

	page := container.NewGridWithColumns(4,
		control.Inset(0, 10, control.Column(10, mouse, sections["Tools"], sections["Classes"])),
		control.Inset(0, 10, control.Column(10, sections["Objects"], sections["Pictures"], sections["Edit"])),
		control.Inset(0, 10, control.Column(10, sections["File"], sections["View"], sections["Annealing"])),
		control.Inset(0, 10, control.Column(10, sections["Learn"], sections["Shape"], sections["Sequence"])))
	s.showPrompt("Keys and mouse", page, 1140, words.Choice{Name: "Close", Role: words.RoleCancel})
}

func (s *Stack) ShowAbout() {
	icon := canvas.NewImageFromResource(fyne.NewStaticResource("kerf.png", assets.Icon()))
	icon.FillMode = canvas.ImageFillContain
	icon.SetMinSize(fyne.NewSquareSize(88))
	about := control.NewParagraph("Cuts objects out of photos, by deterministic annealing for the multiway k-cut.\n\n" +
		"The method is that of Baranwal, Srivastava and Salapaka, “Multiway k-Cut in Static and Dynamic Graphs: " +
		"A Maximum Entropy Principle Approach”.\n\nFree software under the MIT licence.")
	s.showPrompt("Kerf "+version.String, control.Between(control.Column(0, icon), about, nil), 500, words.Choice{Name: "Close", Role: words.RoleCancel})
}
