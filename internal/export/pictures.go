package export

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"image/png"

	"github.com/kerf-cut/kerf/internal/draw/matte"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/maskfile"
	"github.com/kerf-cut/kerf/segment"
)

const jpegQuality = 92

// Harder compression takes several times as long, for files a tenth smaller.
var pngEncoder = png.Encoder{CompressionLevel: png.BestSpeed}

func (w *writer) indexed() error {
	return maskfile.EncodeIndexed(w, w.Mask, w.Labels)
}

func (w *writer) binary() error {
	out := image.NewGray(w.Mask.Rect)
	for i, id := range w.Mask.Pix {
		if isObject(id) {
			out.Pix[i] = 255
		}
	}
	if n := len(w.objects()); n > 1 {
		w.warn(fmt.Sprintf("a binary mask cannot tell labels apart: all %d are white", n))
	}
	w.warnOfIgnore(Binary)
	return pngEncoder.Encode(w, out)
}

func (w *writer) cutout() error {
	out := matte.Cutout(w.Picture, w.Mask, isObject)
	bounds := matte.Bounds(out)
	switch {
	case bounds.Empty() && w.Crop:
		return errors.New("there is no object to crop to")
	case bounds.Empty():
		w.warn("there is no object, so the cut-out is all transparent")
	case w.Crop:
		return pngEncoder.Encode(w, out.SubImage(bounds))
	}
	return pngEncoder.Encode(w, out)
}

func (w *writer) overlay() error {
	scene := overlay.Scene{
		Photo:  overlay.NewPyramid(w.Picture),
		Mask:   w.Mask,
		Result: w.Result,
		Labels: w.Labels,
		Style:  cmp.Or(w.Style, overlay.DefaultStyle()),
	}
	if len(w.Stages) > 0 {
		var err error
		if scene.Stage, err = w.stage(); err != nil {
			return err
		}
	}
	out := image.NewRGBA(w.Picture.Rect)
	overlay.Compose(out, scene, overlay.Viewport{Zoom: 1})
	if isJPEG(w.path) {
		return jpeg.Encode(w, out, &jpeg.Options{Quality: jpegQuality})
	}
	return pngEncoder.Encode(w, out)
}

// objects lists the labels in the mask, but for the background and "ignore".
func (w *writer) objects() []uint8 {
	var ids []uint8
	for id, area := range maskfile.Areas(w.Mask) {
		if area > 0 && isObject(uint8(id)) {
			ids = append(ids, uint8(id))
		}
	}
	return ids
}

func (w *writer) warnOfIgnore(f Format) {
	if n := maskfile.Areas(w.Mask)[segment.Ignore]; n > 0 {
		w.warn(fmt.Sprintf(`the format %s has no "ignore": %s became background`, f, count(n, "pixel")))
	}
}

// count writes a number with its noun.
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
