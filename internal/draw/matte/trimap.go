package matte

import (
	"errors"
	"image"
	"slices"
)

// TrimapMargin is how far a soft brush or JPEG may have moved a trimap's values.
const TrimapMargin = 25

// Trimap takes black for Background, white for Foreground and any other grey for Unknown.
func Trimap(greys *image.Gray) (*image.Gray, error) {
	trimap := image.NewGray(greys.Rect)
	for i, v := range greys.Pix {
		if v >= 255-TrimapMargin {
			trimap.Pix[i] = Foreground
		} else if v > TrimapMargin {
			trimap.Pix[i] = Unknown
		}
	}
	switch {
	case !slices.Contains(trimap.Pix, Foreground):
		return nil, errors.New("the trimap has no white, which marks what is surely the object")
	case !slices.Contains(trimap.Pix, Background):
		return nil, errors.New("the trimap has no black, which marks what is surely background")
	}
	return trimap, nil
}
