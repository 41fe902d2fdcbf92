package rle

import "image"

// FromAlphas is FromAlpha for the masks of some labels.
func FromAlphas(objects map[int]*image.Alpha) map[int]Mask {
	masks := map[int]Mask{}
	for label, alpha := range objects {
		masks[label] = FromAlpha(alpha)
	}
	return masks
}

// Alphas is the way back.
func Alphas(masks map[int]Mask) map[int]*image.Alpha {
	objects := map[int]*image.Alpha{}
	for label, mask := range masks {
		objects[label] = mask.Alpha()
	}
	return objects
}
