package imagefile

import "image"

// Orientation is EXIF's number, 1 to 8, for how the stored pixels are turned
// and mirrored. Zero means upright, as 1 does.
type Orientation uint8

func (o Orientation) upright() bool { return o <= 1 }

// layout returns the upright size of a picture with the given stored size, and
// where its pixels go: stored pixel (x, y) gets index origin + x·dx + y·dy.
func (o Orientation) layout(stored image.Point) (size image.Point, origin, dx, dy int) {
	w, h := stored.X, stored.Y
	size, dx, dy = stored, 1, w
	if o >= 5 {
		size, dx, dy = image.Pt(h, w), h, 1
	}
	if o == 2 || o == 3 || o == 7 || o == 8 {
		origin, dx = origin+(w-1)*dx, -dx
	}
	if o == 3 || o == 4 || o == 6 || o == 7 {
		origin, dy = origin+(h-1)*dy, -dy
	}
	return size, origin, dx, dy
}

// Apply turns a stored plane with its origin at 0,0 upright. It returns the
// same plane if that is upright already.
func (o Orientation) Apply(stored *image.Gray) *image.Gray {
	if o.upright() {
		return stored
	}
	size, origin, dx, dy := o.layout(stored.Rect.Size())
	out := image.NewGray(image.Rectangle{Max: size})
	for y := range stored.Rect.Dy() {
		for x, v := range stored.Pix[y*stored.Stride:][:stored.Rect.Dx()] {
			out.Pix[origin+x*dx+y*dy] = v
		}
	}
	return out
}
