package propagation

import (
	"fmt"
	"hash/crc32"
	"image"
	"io"
	"os"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// direct reports whether the masks are the output. For other formats they are kept
// with the ledger, and exported when all are done.
func (r *run) direct() bool { return r.Format == format.Default }

func (r *run) maskFolder() string {
	if r.direct() {
		return r.Out
	}
	return filepath.Join(r.Out, ledgerFolder, "masks")
}

func (r *run) maskPath(frame int) string {
	return filepath.Join(r.maskFolder(), r.frames.Name(frame)+".png")
}

// writeMask returns the file's checksum.
func (r *run) writeMask(frame int, mask *image.Gray) (sum uint32, err error) {
	hash := crc32.NewIEEE()
	err = files.Write(r.maskPath(frame), func(w io.Writer) error {
		if w = io.MultiWriter(w, hash); r.direct() && r.keys.Deep() {
			return codec.EncodePNG(w, r.deepen(mask))
		}
		return r.span[frame].look.Encode(w, mask)
	})
	return hash.Sum32(), err
}

// deepen gives each object its ID. "Ignore" stays 255, unless that is one.
func (r *run) deepen(mask *image.Gray) *image.Gray16 {
	ids := [256]int{annotation.Ignore: annotation.Ignore}
	for _, o := range r.keys.Objects {
		if ids[o.Label.ID] = o.ID; o.ID == annotation.Ignore {
			ids[annotation.Ignore] = 0
		}
	}
	deep := image.NewGray16(mask.Rect)
	for y := range mask.Rect.Dy() {
		row := deep.Pix[y*deep.Stride:]
		for x, v := range mask.Pix[y*mask.Stride:][:mask.Rect.Dx()] {
			row[2*x], row[2*x+1] = byte(ids[v]>>8), byte(ids[v])
		}
	}
	return deep
}

// stands reports whether the file of a recorded mask is still there. One that was
// mended by hand stands too; one that is damaged does not.
func (r *run) stands(frame int, rec record) bool {
	path := r.maskPath(frame)
	data, err := os.ReadFile(path)
	if err != nil || crc32.ChecksumIEEE(data) == rec.sum {
		return err == nil
	}
	f, err := imagefile.Parse(data)
	if err != nil || !r.direct() || f.Image.Bounds().Size() != r.frames.Size {
		return false
	}
	r.Warn(path + " was changed by another program and is left as it is: copy it to the masks to make it a key frame")
	return true
}

// objects reads back a mask that is kept with the ledger.
func (r *run) objects(frame int) (*annotation.Picture, error) {
	f, err := imagefile.Read(r.maskPath(frame))
	if err != nil {
		return nil, err
	}
	img, ok := f.Image.(*image.Paletted)
	if !ok {
		return nil, fmt.Errorf("%s: the file was changed during the run", r.maskPath(frame))
	}
	regions := annotation.Split(&image.Gray{Pix: img.Pix, Stride: img.Stride, Rect: img.Rect})
	p := &annotation.Picture{Size: r.frames.Size, Ignore: regions[annotation.Ignore]}
	for _, o := range r.keys.Objects {
		if region := regions[o.Label.ID]; !region.Empty() {
			p.Objects = append(p.Objects, annotation.Object{
				ID: o.ID, Label: o.ID, Class: o.Class, Box: region.Bounds(), Mask: region, Doubt: r.records[frame].doubt,
			})
		}
	}
	return p, nil
}
