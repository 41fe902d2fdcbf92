package inspector

import (
	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

type inspectorCommands struct {
	play, warmer, colder *control.Command
	blend, heat, entropy *control.Command
	evidence             *control.Command
	gif, csv             *control.Command
}

func (n *Inspector) newCommands() inspectorCommands {
	hasStages := func() bool { return len(n.links.Stages()) > 0 }
	pick := func(name string, v overlay.View) *control.Command {
		return control.NewCommand(name, func() { n.showAs(v) }).When(hasStages).TickedIf(func() bool { return n.links.View() == v })
	}
	return inspectorCommands{
		play:    control.NewCommand("Play or pause", n.togglePlay, control.Bare(fyne.KeyK)).When(hasStages),
		warmer:  control.NewCommand("Previous stage", func() { n.step(-1) }, control.Bare(fyne.KeyLeft)).When(hasStages),
		colder:  control.NewCommand("Next stage", func() { n.step(1) }, control.Bare(fyne.KeyRight)).When(hasStages),
		blend:   pick("Blend", overlay.Blend),
		heat:    pick("Heat map", overlay.Heat),
		entropy: pick("Entropy", overlay.Entropy),
		evidence: control.NewCommand("Evidence", func() {
			if n.links.View() == overlay.Evidence {
				n.links.OnNextSource()
			}
			n.showAs(overlay.Evidence)
		}, control.Bare(fyne.KeyJ)).When(hasStages).TickedIf(func() bool { return n.links.View() == overlay.Evidence }),
		gif: control.NewCommand("Export stages as GIF…", n.links.OnExportGIF).When(hasStages),
		csv: control.NewCommand("Export curves as CSV…", n.links.OnExportCSV).When(hasStages),
	}
}

// MenuItems returns the inspector's commands, with nil for a separator.
func (n *Inspector) MenuItems() []*control.Command {
	c := &n.commands
	return []*control.Command{c.play, c.warmer, c.colder, nil, c.blend, c.heat, c.entropy, c.evidence, nil, c.gif, c.csv}
}

// IsStageView reports whether v is one of the inspector's views.
func IsStageView(v overlay.View) bool {
	return v == overlay.Blend || v == overlay.Heat || v == overlay.Entropy || v == overlay.Evidence
}
