package format

import (
	"cmp"
	"errors"
	"image"
	"image/jpeg"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/draw/matte"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// The rendered pictures have no syntax of their own, and so no package: the draw
// family makes their pixels.
var (
	cutoutCodec = codec.Codec{
		Name: "cutout", Description: "Cut-out with soft edges (PNG)",
		Ext: ".png", Suffix: "-cutout", Traits: NeedsPicture | Crops,
		Write: writeCutout,
	}
	overlayCodec = codec.Codec{
		Name: "overlay", Description: "Picture with its overlay (PNG)",
		Ext: ".png", OtherExts: jpegExts, Suffix: "-overlay", Traits: NeedsPicture | Styled,
		Write: writeOverlay,
	}
)

var jpegExts = []string{".jpg", ".jpeg"}

const jpegQuality = 92

func writeCutout(w *codec.Writer) error {
	out := matte.Cutout(w.Picture, w.Mask, annotation.IsObject)
	bounds := matte.Bounds(out)
	switch {
	case bounds.Empty() && w.Crop:
		return errors.New("there is no object to crop to")
	case bounds.Empty():
		w.Warn("there is no object, so the cut-out is all transparent")
	case w.Crop:
		return codec.EncodePNG(w, out.SubImage(bounds))
	}
	return codec.EncodePNG(w, out)
}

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
