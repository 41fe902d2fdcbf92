package imagefile

import (
	"image"
	"image/color"
	"image/draw"

	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
	"github.com/kerf-cut/kerf/internal/parallel"
)

// bandRows is how many rows a core converts at a time.
const bandRows = 32

// rowFunc writes row y of a picture to dst as non-premultiplied RGBA.
type rowFunc func(dst []byte, y int)

// Picture returns the file's own colours, upright and with no profile applied, as a
// mask needs them. It may reuse the memory of f.Image, which is not to be read afterwards.
func (f *File) Picture() *image.NRGBA { return f.convert(f.rows()) }

func (f *File) convert(convert rowFunc) *image.NRGBA {
	stored := f.Image.Bounds().Size()
	size, origin, dx, dy := f.Orientation.layout(stored)
	out := &image.NRGBA{Rect: image.Rectangle{Max: size}, Stride: 4 * size.X}
	if out.Pix = fourBytePixels(f.Image); !f.Orientation.upright() || len(out.Pix) != 4*size.X*size.Y {
		out.Pix = make([]byte, 4*size.X*size.Y)
	}
	parallel.For(stored.Y, bandRows, func(lo, hi int) {
		if f.Orientation.upright() {
			for y := lo; y < hi; y++ {
				convert(out.Pix[y*out.Stride:][:out.Stride], y)
			}
			return
		}
		row := make([]byte, 4*stored.X)
		for y := lo; y < hi; y++ {
			convert(row, y)
			for x := range stored.X {
				*(*[4]byte)(out.Pix[4*(origin+x*dx+y*dy):]) = [4]byte(row[4*x:])
			}
		}
	})
	return out
}

// fourBytePixels returns the memory of a picture that can be converted in place.
func fourBytePixels(img image.Image) []byte {
	switch m := img.(type) {
	case *image.NRGBA:
		return m.Pix
	case *image.RGBA:
		return m.Pix
	case *image.CMYK:
		return m.Pix
	}
	return nil
}

// rows picks the converter for the file's type of pixel. Every converter turns
// a fully transparent pixel into zeros, so that its hidden colour never shows.
func (f *File) rows() rowFunc {
	switch m := f.Image.(type) {
	case *image.NRGBA:
		return func(dst []byte, y int) {
			copy(dst, m.Pix[y*m.Stride:])
			clearHidden(dst)
		}
	case *image.RGBA:
		return func(dst []byte, y int) {
			copy(dst, m.Pix[y*m.Stride:])
			unmultiply(dst)
		}
	case *image.Gray:
		return func(dst []byte, y int) {
			for x, v := range m.Pix[y*m.Stride:][:len(dst)/4] {
				put(dst, x, v, v, v, 255)
			}
		}
	case *image.Paletted:
		return palettedRows(m)
	case *image.YCbCr: // only lossy WebP
		return raster.YCbCrRows(m, raster.BT601, true)
	case *image.NYCbCrA:
		opaque := raster.YCbCrRows(&m.YCbCr, raster.BT601, true)
		return func(dst []byte, y int) {
			opaque(dst, y)
			for x, a := range m.A[y*m.AStride:][:len(dst)/4] {
				dst[4*x+3] = a
			}
			clearHidden(dst)
		}
	}
	if r := raster.Of(f.Image); r != nil {
		display, _ := r.Display(nil, nil) // only a choice can be wrong
		return display.Row
	}
	return func(dst []byte, y int) {
		for x := range len(dst) / 4 {
			c := color.NRGBAModel.Convert(f.Image.At(x, y)).(color.NRGBA)
			put(dst, x, c.R, c.G, c.B, c.A)
		}
		clearHidden(dst)
	}
}

func put(row []byte, x int, r, g, b, a uint8) {
	*(*[4]byte)(row[4*x:]) = [4]byte{r, g, b, a}
}

func clearHidden(row []byte) {
	for ; len(row) >= 4; row = row[4:] {
		if row[3] == 0 {
			clear(row[:3])
		}
	}
}

func unmultiply(row []byte) {
	for ; len(row) >= 4; row = row[4:] {
		if row[3] != 255 {
			c := color.NRGBAModel.Convert(color.RGBA{row[0], row[1], row[2], row[3]}).(color.NRGBA)
			put(row, 0, c.R, c.G, c.B, c.A)
		}
	}
}

func palettedRows(m *image.Paletted) rowFunc {
	var table [4 * 256]byte
	for i, entry := range m.Palette[:min(256, len(m.Palette))] {
		c := color.NRGBAModel.Convert(entry).(color.NRGBA)
		put(table[:], i, c.R, c.G, c.B, c.A)
	}
	clearHidden(table[:])
	return func(dst []byte, y int) {
		for x, i := range m.Pix[y*m.Stride:][:len(dst)/4] {
			*(*[4]byte)(dst[4*x:]) = [4]byte(table[4*int(i):])
		}
	}
}

// onCanvas places a GIF's first frame, which may cover only a part of the
// picture, on a transparent canvas.
func onCanvas(frame image.Image, canvas image.Rectangle) image.Image {
	if frame.Bounds() == canvas {
		return frame
	}
	out := image.NewNRGBA(canvas)
	draw.Draw(out, canvas, frame, image.Point{}, draw.Src)
	return out
}
