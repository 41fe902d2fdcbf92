package maskimage

import (
	"fmt"
	"image"
	"image/color"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// highestGreyMark is the highest value at which a file that stores grey as RGB
// is still read by value: the labels of one solve.
const highestGreyMark = 32

// LoadScribbles reads a picture of marks, in which 0 is unmarked and v marks
// label v−1. If size is not zero the file must have that size. The labels
// returned are those that the file gives a colour. Errors name path.
//
// A grey or indexed file holds those values. In a colour file transparent, or
// else the commonest colour, is unmarked. The other colours are the labels from
// the darkest up, beginning with the background; a single colour is the object.
func LoadScribbles(path string, size image.Point) (*image.Gray, label.Set, error) {
	file, err := imagefile.OpenStack(path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	if file.Len() > 1 {
		return nil, nil, fmt.Errorf("%s: scribbles have one page, but this is a stack of %d", path, file.Len())
	}
	f, err := file.Read(0)
	if err != nil {
		return nil, nil, err
	}
	marks, labels, err := scribbles(f)
	if err == nil {
		err = annotation.CheckSize("scribbles file", marks.Rect.Size(), size)
	}
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	return marks, labels, nil
}

func scribbles(f *imagefile.File) (*image.Gray, label.Set, error) {
	switch img := f.Image.(type) {
	case *image.Paletted:
		if !fadesOut(img.Palette) {
			return f.Orientation.Apply(indices(img)), nil, nil
		}
	case *image.Gray:
		if !f.Lossy {
			return f.Orientation.Apply(packed(img)), nil, nil
		}
	case *image.Gray16:
		if values, ok := lowBytes(img); ok {
			return f.Orientation.Apply(values), nil, nil
		}
	}
	img := f.Picture()
	hardenAlpha(img)
	p, err := newPainting(img, f.Lossy)
	if err != nil {
		return nil, nil, fmt.Errorf("%w; draw the scribbles on a layer of their own", err)
	}
	if !slices.ContainsFunc(p.colours, func(c color.NRGBA) bool {
		return c != transparent && (!isGrey(c) || c.R > highestGreyMark)
	}) && slices.MaxFunc(p.colours, byBrightness).R > 0 {
		return p.greyValues(), nil, nil
	}
	unmarked := slices.Index(p.colours, transparent)
	if unmarked < 0 {
		unmarked = p.commonest()
	}
	first := uint8(1)
	if len(p.colours) == 2 {
		first = 2
	}
	marks := p.rank(unmarked, first)
	var labels label.Set
	for i, c := range p.colours {
		if marks[i] > 1 { // the background keeps its dark colour in the mask
			labels = append(labels, coloured(marks[i]-1, c))
		}
	}
	return p.apply(marks), labels, nil
}

// lowBytes returns a 16-bit plane as 8 bits, if all its values fit.
func lowBytes(img *image.Gray16) (*image.Gray, bool) {
	out := annotation.NewMask(img.Rect.Size())
	for i := range out.Pix {
		if img.Pix[2*i] != 0 {
			return nil, false
		}
		out.Pix[i] = img.Pix[2*i+1]
	}
	return out, true
}
