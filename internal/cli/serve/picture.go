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
	// Stains says that each band is a measurement of its own, and Ranges are as in a view.
	Stains bool              `json:"stains"`
	Ranges []imagefile.Range `json:"ranges"`
}

func (s *server) picture(r *request, from source) (*picture, error) {
	a := r.array("image")
	if a == nil {
		return s.pictures.get(from.Handle), nil
	}
	return pictureOf(a, from)
}

func pictureOf(a *array, from source) (*picture, error) {
	p := new(picture)
	if isRGB8(a) && from.Ranges == nil {
		p.pixels = opaque(a, from.BGR)
	} else if shown, err := fileOf(a, from).Show(imagefile.View{Ranges: from.Ranges}); err != nil {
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
	Path []byte         `json:"path"` // or else the file is the array "file"
	View imagefile.View `json:"view"`
}

func read(_ context.Context, _ *server, r *request, args readArgs) (_ reply, err error) {
	var file *imagefile.Stack
	if contents := r.array("file"); contents != nil {
		file, err = imagefile.InMemory(contents.data)
	} else {
		file, err = imagefile.OpenStack(string(args.Path))
	}
	if err != nil {
		return reply{}, err
	}
	defer file.Close()
	shown, err := file.Show(args.View)
	if err != nil {
		return reply{}, err
	}
	return reply{Warnings: shown.Warnings, Arrays: []array{pixelsOf(shown.Pixels)}}, nil
}

// pixelsOf needs a picture with no gap between its rows.
func pixelsOf(img *image.NRGBA) array {
	return bytesOf("image", img.Pix, img.Rect.Dy(), img.Rect.Dx(), 4)
}

// fileOf takes an array of rows, columns and 1 to 4 bands for a TIFF file of the
// same samples. It reuses the array's memory.
func fileOf(a *array, from source) *imagefile.File {
	r := &raster.Raster{Size: image.Pt(a.Shape[1], a.Shape[0]), Bands: a.Shape[2], Width: a.width(), Pix: a.data}
	if isRGB8(a) {
		return &imagefile.File{Image: opaque(a, from.BGR)}
	}
	switch a.Type[1] {
	case 'u':
		r.Full = math.Ldexp(1, 8*r.Width) - 1
	case 'i':
		r.Kind = raster.Signed
	case 'f':
		r.Kind, r.Full = raster.Float, 1
	}
	if r.Bands >= 3 && !from.Stains {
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
	if from.BGR && r.Model == raster.RGB {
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
