package easel

import (
	"fyne.io/fyne/v2"

	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/ui/internal/control"
)

// The softTool marks where a cut-out's edge is soft. It changes no mask.
type softTool struct{ crosshair }

var iconSoft = control.PathIcon("soft", "M3 21C3 13 5 7 10 2.5L10.8 3.6C7.4 8 6.4 13 6.6 21z M9 21C9 15 11 9.6 16.4 5.4L17 6.6C13.4 10.6 12.2 15 12.4 21z "+
	"M14.8 21C15 16.6 17 12.8 21.4 10L22 11.2C19 14 18 17 18 21z")

func (softTool) Traits() Traits {
	return Traits{Name: "Soft", Key: fyne.KeyY, Icon: iconSoft, ShowsSoft: true, ring: whiteRing}
}

func (softTool) Advice(Situation) string {
	return "Paint over hair, fur or glass, for the cut-out to see through. A right drag takes it back."
}

func (softTool) begin(e *Easel, g *gesture) action {
	return newExactTrail(e, func(pixels rle.Mask) document.Change { return document.SetSoft(pixels, !g.options.Against) })
}
