package labelme

import (
	"bytes"
	"encoding/json"
	"image"
	"io"
	"path/filepath"
	"strconv"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/annotation/outline"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/maskimage"
)

func write(w *codec.Writer) error {
	var embedded bytes.Buffer
	imagePath := w.PictureName()
	switch {
	case w.PicturePath != "":
		imagePath = files.Relative(filepath.Dir(w.Path), w.PicturePath, files.FollowLinks)
	case w.Picture != nil:
		if err := codec.EncodePNG(&embedded, w.Picture); err != nil {
			return err
		}
	default:
		// labelme opens no file without a picture, so the mask stands in for it.
		if err := maskimage.EncodeIndexed(&embedded, w.Mask, w.Labels); err != nil {
			return err
		}
		w.Warn("no picture was given, so labelme will show the polygons over the mask")
	}
	rings := outline.Trace(w.Mask)
	w.WarnOfHoles(rings)
	return encode(w, w.Mask, rings, w.Labels, imagePath, embedded.Bytes())
}

// encode writes a polygon for each of the mask's rings that is not a
// hole. imagePath leads from the file to its picture, and imageData, if not
// nil, is that picture's file.
func encode(w io.Writer, mask *image.Gray, rings []outline.Ring, labels label.Set, imagePath string, imageData []byte) error {
	f := file{
		Version:     json.RawMessage(strconv.Quote(version)),
		Shapes:      []shape{},
		ImagePath:   imagePath,
		ImageData:   imageData,
		ImageHeight: jsonfile.Length(mask.Rect.Dy()),
		ImageWidth:  jsonfile.Length(mask.Rect.Dx()),
		Labels:      label.Store(annotation.Complete(labels, mask)),
	}
	for _, ring := range rings {
		if ring.Hole() {
			continue
		}
		s := shape{Label: shapeName(labels.Get(ring.Label)), Type: "polygon", Group: json.RawMessage(strconv.Itoa(int(ring.Label)))}
		for _, p := range ring.InnerPolygon() {
			s.Points = append(s.Points, []jsonfile.Coordinate{jsonfile.Coordinate(p.X), jsonfile.Coordinate(p.Y)})
		}
		f.Shapes = append(f.Shapes, s)
	}
	return jsonfile.Encode(w, f, "  ")
}
