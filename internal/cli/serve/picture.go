package serve

import (
	"context"
	"encoding/binary"
	"image"
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
	"github.com/kerf-cut/kerf/segment"
)

// A picture is one that Python has sent.
type picture struct {
	pixels   *image.NRGBA
	prepared *segment.Picture
	last     atomic.Pointer[solved] // so that its stages can be asked for one by one
}

// source says where a call's picture is: kept under a handle, or in the array "image".
type source struct {
	Handle string `json:"handle"`
	BGR    bool   `json:"bgr"`
}

func (s *server) picture(r *request, from source) (*picture, error) {
	a := r.array("image")
	if a == nil {
		return s.pictures.get(from.Handle), nil
	}
	return pictureOf(a, from.BGR)
}

func pictureOf(a *array, bgr bool) (*picture, error) {
	p := new(picture)
	if isRGB8(a) {
		p.pixels = opaque(a, bgr)
	} else if shown, err := fileOf(a, bgr).Show(imagefile.View{}); err != nil {
		return nil, err
	} else {
		p.pixels = shown.Pixels
	}
	p.prepared = segment.NewPicture(p.pixels)
	return p, nil
}

func open(_ context.Context, s *server, r *request, from source) (reply, error) {
	p, err := s.picture(r, from)
	if err == nil {
		s.pictures.put(from.Handle, p)
	}
	return reply{}, err
}

type readArgs struct {
	Path []byte `json:"path"`
}

func read(_ context.Context, _ *server, _ *request, args readArgs) (reply, error) {
	shown, err := imagefile.Show(string(args.Path), imagefile.View{})
	if err != nil {
		return reply{}, err
	}
	return reply{Warnings: shown.Warnings, Arrays: []array{pixelsOf(shown.Pixels)}}, nil
}

// pixelsOf needs a picture with no gap between its rows.
func pixelsOf(img *image.NRGBA) array {
	return bytesOf("image", img.Pix, img.Rect.Dy(), img.Rect.Dx(), 4)
}

// fileOf takes an array of rows, columns and 1, 3 or 4 bands for a TIFF file of the
// same samples. It reuses the array's memory.
func fileOf(a *array, bgr bool) *imagefile.File {
	r := &raster.Raster{Size: image.Pt(a.Shape[1], a.Shape[0]), Bands: a.Shape[2], Width: a.width(), Pix: a.data}
	if isRGB8(a) {
		return &imagefile.File{Image: opaque(a, bgr)}
	}
	switch a.Type[1] {
	case 'u':
		r.Full = math.Ldexp(1, 8*r.Width) - 1
	case 'i':
		r.Kind = raster.Signed
	case 'f':
		r.Kind, r.Full = raster.Float, 1
	}
	if r.Bands >= 3 {
		r.Model = raster.RGB
	}
	if r.Bands == 4 {
		r.Alpha = 3
	}
	if a.Type[0] == '<' {
		for sample := range slices.Chunk(r.Pix, r.Width) {
			slices.Reverse(sample)
		}
	}
	if bgr && r.Model == raster.RGB {
		for p := range slices.Chunk(r.Pix, r.Bands*r.Width) {
			for i := range r.Width {
				p[i], p[2*r.Width+i] = p[2*r.Width+i], p[i]
			}
		}
	}
	return &imagefile.File{Image: r.Plain()}
}

func isRGB8(a *array) bool { return a.Shape[2] == 3 && a.Type == "|u1" }

// opaque is the one pass that nearly every call needs, so it moves a word at a time.
func opaque(a *array, bgr bool) *image.NRGBA {
	const alpha = 0xff << 24
	img := image.NewNRGBA(image.Rect(0, 0, a.Shape[1], a.Shape[0]))
	from, to := a.data[:len(a.data)+1], img.Pix // the last word takes in the spare byte
	for n := 0; 4*n < len(to); n++ {
		v := binary.LittleEndian.Uint32(from[3*n : 3*n+4 : 3*n+4])
		if bgr {
			v = bits.ReverseBytes32(v) >> 8
		}
		binary.LittleEndian.PutUint32(to[4*n:4*n+4:4*n+4], v|alpha)
	}
	return img
}
