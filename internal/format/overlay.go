package format

import (
	"cmp"
	"image"
	"image/jpeg"
	"slices"

	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// An overlay, like a cut-out, has no syntax of its own, and so no package: the draw
// family makes its pixels.
var overlayCodec = codec.Codec{
	Name: "overlay", Description: "Picture with its overlay (PNG)",
	Ext: ".png", OtherExts: jpegExts, Suffix: "-overlay", Traits: NeedsPicture | Styled,
	Write: writeOverlay,
}

var jpegExts = []string{".jpg", ".jpeg"}

const jpegQuality = 92

func writeOverlay(w *codec.Writer) error {
	scene := overlay.Scene{
		Photo:  overlay.NewPyramid(w.Picture),
		Mask:   w.Mask,
		Result: w.Result,
		Labels: w.Labels,
		Style:  cmp.Or(w.Style, overlay.DefaultStyle()),
	}
	if len(w.Stages) > 0 {
		var err error
		if scene.Stage, err = w.ChosenStage(); err != nil {
			return err
		}
	}
	out := image.NewRGBA(w.Picture.Rect)
	overlay.Compose(out, scene, overlay.Viewport{Zoom: 1})
	if slices.Contains(jpegExts, ending(w.Path)) {
		return jpeg.Encode(w, out, &jpeg.Options{Quality: jpegQuality})
	}
	return codec.EncodePNG(w, out)
}
