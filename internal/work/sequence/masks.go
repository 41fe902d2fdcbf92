package sequence

import (
	"bytes"
	"fmt"
	"image"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/run"
)

// direct reports whether the masks are the output. For other formats they are kept
// with the ledger, and exported when all are done.
func (r *runner) direct() bool { return r.Format == format.Default }

func (r *runner) maskFolder() string {
	if r.direct() {
		return r.Out
	}
	return r.folder.Private("masks")
}

func (r *runner) maskPath(frame int) string {
	return filepath.Join(r.maskFolder(), r.frames.Name(frame)+".png")
}

func (r *runner) writeMask(frame int, mask *image.Gray, rec run.Record) (err error) {
	var file bytes.Buffer
	if r.direct() && r.keys.Deep() {
		err = codec.EncodePNG(&file, r.deepen(mask))
	} else {
		err = r.interval[frame].look.Encode(&file, mask)
	}
	if err == nil {
		_, err = r.folder.Put(r.maskPath(frame), file.Bytes(), rec)
	}
	return err
}

// deepen gives each object its ID. "Ignore" stays 255, unless that is one.
func (r *runner) deepen(mask *image.Gray) *image.Gray16 {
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

// objects reads back a mask that is kept with the ledger.
func (r *runner) objects(frame int) (*annotation.Picture, error) {
	f, err := imagefile.Read(r.maskPath(frame))
	if err != nil {
		return nil, err
	}
	img, ok := f.Image.(*image.Paletted)
	if !ok {
		return nil, fmt.Errorf("%s: the file was changed during the run", r.maskPath(frame))
	}
	regions := rle.Split(&image.Gray{Pix: img.Pix, Stride: img.Stride, Rect: img.Rect})
	p := &annotation.Picture{Size: r.frames.Size, Ignore: regions[annotation.Ignore]}
	for _, o := range r.keys.Objects {
		if region := regions[o.Label.ID]; !region.Empty() {
			p.Objects = append(p.Objects, annotation.Object{
				ID: o.ID, Label: o.ID, Class: o.Class, Box: region.Bounds(), Mask: region, Doubt: r.records[frame].Doubt,
			})
		}
	}
	return p, nil
}
