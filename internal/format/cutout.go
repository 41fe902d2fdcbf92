package format

import (
	"errors"
	"image"
	"image/jpeg"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/draw/matte"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

var cutoutCodec = codec.Codec{
	Name: string(Cutout), Description: "Cut-out with soft edges (PNG)",
	Ext: ".png", OtherExts: jpegExts, Suffix: "-cutout", Traits: NeedsPicture | Crops,
	Write: writeCutout,
}

// Cutout is the format that heeds Options.Trimap, Edge and Background.
const Cutout Format = "cutout"

// CheckCutoutPath returns an error if a cut-out with these options cannot be the
// kind of file that path names.
func CheckCutoutPath(path string, o Options) error {
	if slices.Contains(jpegExts, ending(path)) && o.Background == nil {
		return errors.New("JPEG has no transparency: a cut-out ends in .png, unless it is put on a background")
	}
	return nil
}

// writeCutout works in the photo's own colour space, so that no colour is clipped.
func writeCutout(w *codec.Writer) (err error) {
	if err := CheckCutoutPath(w.Path, w.Options); err != nil {
		return err
	}
	photo := imagefile.LoadOriginal(w.PicturePath, w.Picture)
	var out *image.NRGBA
	if w.Trimap != nil {
		out, err = matte.FromTrimap(w.Ctx, photo.Pixels, w.Trimap)
	} else if w.MatteHints != nil {
		out, err = matte.Cutout(w.Ctx, photo.Pixels, w.Mask, annotation.IsObject, w.MatteHints())
	} else {
		out, err = matte.Cutout(w.Ctx, photo.Pixels, w.Mask, annotation.IsObject, nil)
	}
	if err != nil {
		return err
	}
	out = w.Edge.Apply(out, photo.Pixels)
	bounds := matte.Bounds(out)
	switch {
	case bounds.Empty() && w.Crop:
		return errors.New("there is no object to crop to")
	case bounds.Empty():
		w.Warn("there is no object, so the cut-out is all transparent")
	}
	if !w.Crop {
		bounds = out.Rect
	}
	if w.Background != nil {
		matte.Flatten(out, photo.Colour(*w.Background))
	}
	if slices.Contains(jpegExts, ending(w.Path)) {
		// Opaque pixels are the same in both types, and the encoder is quick only for this one.
		return jpeg.Encode(photo.TagJPEG(w), (*image.RGBA)(out).SubImage(bounds), &jpeg.Options{Quality: jpegQuality})
	}
	return codec.EncodePNG(photo.TagPNG(w), out.SubImage(bounds))
}
