package sequence

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/run"
	"github.com/kerf-cut/kerf/internal/work/sequence/keyframes"
	"github.com/kerf-cut/kerf/segment"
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

func (r *runner) writeMask(f *segment.Frame, rec run.Record) (err error) {
	var file bytes.Buffer
	switch labels := r.keys.LabelMap(f).(type) {
	case *image.Gray:
		err = r.interval[f.Index].look.Encode(&file, labels)
	default:
		err = codec.EncodePNG(&file, labels)
	}
	if err == nil {
		_, err = r.folder.Put(r.maskPath(f.Index), file.Bytes(), rec)
	}
	return err
}

// objects reads back a mask that is kept with the ledger.
func (r *runner) objects(frame int) (*annotation.Picture, error) {
	f, err := imagefile.Read(r.maskPath(frame))
	if err != nil {
		return nil, err
	}
	values, size, ok := f.Indices()
	if !ok || size != r.frames.Size {
		return nil, fmt.Errorf("%s: the file was changed during the run", r.maskPath(frame))
	}
	runs := map[int][]rle.Run{}
	for v, run := range rle.RunsOf(values, size.X) {
		runs[int(v)] = append(runs[int(v)], run)
	}
	p := &annotation.Picture{Size: size}
	for _, o := range r.keys.Objects {
		if region := rle.New(runs[o.ID]); !region.Empty() {
			p.Objects = append(p.Objects, r.object(o, region, frame))
		}
		delete(runs, o.ID)
	}
	p.Ignore = rle.New(runs[annotation.Ignore])
	return p, nil
}

func (r *runner) object(o keyframes.Track, region rle.Mask, frame int) annotation.Object {
	return annotation.Object{ID: o.ID, Label: o.ID, Value: cmp.Or(o.Value, o.ID), Class: o.Class, Box: region.Bounds(), Mask: region, Doubt: r.records[frame].Doubt}
}
