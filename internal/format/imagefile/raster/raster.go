// Package raster holds pictures that fit none of package image's types: any
// number of bands, of any kind of number. It maps them to 8 bits for display.
package raster

import (
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"math"
)

// maxBytes limits the samples of one picture. It admits the most pixels that
// Kerf reads, at four bands of 16 bits.
const maxBytes = 2_000_000_000

// Unsupported is a decoder's error for a valid file with a feature that it lacks.
// The text completes "TIFF with … is not supported".
type Unsupported string

func (u Unsupported) Error() string { return string(u) + " is not supported" }

// Kind is the kind of number in a sample.
type Kind uint8

// The kinds.
const (
	Unsigned Kind = iota
	Signed
	Float
)

// Model says what the first bands mean.
type Model uint8

// The models.
const (
	Channels Model = iota // each band is a measurement of its own; one alone is grey
	RGB
	CMYK
)

// Raster is a picture with its samples as they were measured.
type Raster struct {
	Size  image.Point
	Bands int
	Kind  Kind
	Width int    // bytes a sample: 1, 2, 4 or 8
	Pix   []byte // big-endian, pixel by pixel, with no gap between rows

	Model         Model
	Full          float64  // the sample that means full intensity; 0 if the kind has none
	Alpha         int      // the band of opacity; 0 if there is none
	Premultiplied bool     // colours are scaled by alpha
	Negative      bool     // the least sample is white
	NoData        *float64 // a sample that stands for a gap in a map
}

// Allocate makes room for the samples, unless they are too many.
func (r *Raster) Allocate() error {
	n := float64(r.Size.X) * float64(r.Size.Y) * float64(r.Bands) * float64(r.Width)
	if n > maxBytes {
		return Unsupported(fmt.Sprintf("%.1f GB of samples, past the limit of %d GB,", n/1e9, maxBytes/1_000_000_000))
	}
	r.Pix = make([]byte, int(n))
	return nil
}

// Of returns a raster that shares the picture's memory, or nil if the picture is
// not laid out as one.
func Of(img image.Image) *Raster {
	var r Raster
	switch m := img.(type) {
	case *Raster:
		return m
	case *image.Gray:
		r = Raster{Pix: m.Pix, Bands: 1, Width: 1}
	case *image.Gray16:
		r = Raster{Pix: m.Pix, Bands: 1, Width: 2}
	case *image.CMYK:
		r = Raster{Pix: m.Pix, Bands: 4, Width: 1, Model: CMYK}
	case *image.NRGBA:
		r = Raster{Pix: m.Pix, Bands: 4, Width: 1, Model: RGB, Alpha: 3}
	case *image.NRGBA64:
		r = Raster{Pix: m.Pix, Bands: 4, Width: 2, Model: RGB, Alpha: 3}
	case *image.RGBA64:
		r = Raster{Pix: m.Pix, Bands: 4, Width: 2, Model: RGB, Alpha: 3, Premultiplied: true}
	default:
		return nil
	}
	r.Size, r.Full = img.Bounds().Size(), float64(int(1)<<(8*r.Width)-1)
	if len(r.Pix) != r.Size.X*r.Size.Y*r.Bands*r.Width {
		return nil
	}
	return &r
}

// Plain returns the raster as one of package image's types, if one says the same.
func (r *Raster) Plain() image.Image {
	if r.Kind != Unsigned || r.Negative || r.Premultiplied || r.NoData != nil {
		return r
	}
	bytes := r.Width == 1 && r.Full == 0xff
	switch {
	case bytes && r.Bands == 1:
		return &image.Gray{Pix: r.Pix, Stride: r.Size.X, Rect: r.Bounds()}
	case r.Width == 2 && r.Full == 0xffff && r.Bands == 1:
		return &image.Gray16{Pix: r.Pix, Stride: 2 * r.Size.X, Rect: r.Bounds()}
	case bytes && r.Model == RGB && r.Bands == 4 && r.Alpha == 3:
		return &image.NRGBA{Pix: r.Pix, Stride: 4 * r.Size.X, Rect: r.Bounds()}
	case bytes && r.Model == RGB && r.Bands == 3:
		out := image.NewNRGBA(r.Bounds())
		for i := range r.Size.X * r.Size.Y {
			p := r.Pix[3*i:][:3]
			*(*[4]byte)(out.Pix[4*i:]) = [4]byte{p[0], p[1], p[2], 0xff}
		}
		return out
	}
	return r
}

// Channels returns the number of bands, less alpha.
func (r *Raster) Channels() int {
	if r.Alpha != 0 {
		return r.Bands - 1
	}
	return r.Bands
}

// Band returns that of a channel, which counts from 1.
func (r *Raster) Band(channel int) int {
	if r.Alpha == 0 || channel <= r.Alpha {
		return channel - 1
	}
	return channel
}

// IsGap reports whether a sample stands for no measurement.
func (r *Raster) IsGap(v float64) bool {
	return !(math.Abs(v) <= gapMark) || r.NoData != nil && v == *r.NoData
}

// Row writes one band's samples in row y to dst, which is as long as a row.
func (r *Raster) Row(dst []float64, y, band int) { r.Span(dst, 0, y, band) }

// Span is Row for a part of one, from column x on.
func (r *Raster) Span(dst []float64, x, y, band int) {
	step := r.Bands * r.Width
	row := r.Pix[(y*r.Size.X+x)*step+band*r.Width:]
	switch {
	case r.Kind == Unsigned && r.Width == 1:
		for x := range dst {
			dst[x] = float64(row[x*step])
		}
	case r.Kind == Unsigned && r.Width == 2:
		for x := range dst {
			dst[x] = float64(binary.BigEndian.Uint16(row[x*step:]))
		}
	default:
		for x := range dst {
			dst[x] = r.sample(row[x*step:])
		}
	}
}

func (r *Raster) sample(p []byte) float64 {
	var v uint64
	for _, b := range p[:r.Width] {
		v = v<<8 | uint64(b)
	}
	switch spare := 64 - 8*r.Width; {
	case r.Kind == Unsigned:
		return float64(v)
	case r.Kind == Signed:
		return float64(int64(v<<spare) >> spare)
	case r.Width == 2:
		return half(uint16(v))
	case r.Width == 4:
		return float64(math.Float32frombits(uint32(v)))
	}
	return math.Float64frombits(v)
}

// half decodes IEEE 754's binary16. Infinities become NaN: neither is shown.
func half(bits uint16) float64 {
	exponent, fraction := int(bits>>10&31), float64(bits&1023)
	switch exponent {
	case 31:
		return math.NaN()
	case 0:
		exponent = 1
	default:
		fraction += 1024
	}
	return math.Ldexp(fraction, exponent-25) * float64(1-2*int(bits>>15))
}

// Bounds has its origin at 0,0.
func (r *Raster) Bounds() image.Rectangle { return image.Rectangle{Max: r.Size} }

// ColorModel is that of At.
func (r *Raster) ColorModel() color.Model { return color.Gray16Model }

// At makes a raster an image.Image, and gives only the first band's sample,
// clipped to 16 bits. A Display gives the colours.
func (r *Raster) At(x, y int) color.Color {
	if !image.Pt(x, y).In(r.Bounds()) {
		return color.Gray16{}
	}
	return color.Gray16{Y: uint16(min(max(r.sample(r.Pix[(y*r.Size.X+x)*r.Bands*r.Width:]), 0), 0xffff))}
}
