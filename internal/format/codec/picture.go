package codec

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/jpeg"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// PutPicture copies the picture, less its GPS position, to stem and an ending, and
// returns that path. takes says whether the format's readers show such a file as Kerf
// does. If they do not, it is written as Kerf shows it, with the ending of other: .png or .jpg.
func (s *Sheet) PutPicture(stem string, takes func(imagefile.Header) bool, other string) (string, error) {
	data, err := PictureFile(s.Entry)
	if err != nil {
		return "", err
	}
	name := cmp.Or(s.Entry.Path, s.Entry.File)
	header, err := imagefile.ParseHeader(data)
	if err = cmp.Or(err, annotation.CheckSize("annotation", s.Size, header.Size)); err != nil {
		return "", Named(name, err)
	}
	ext, known := usualExts[header.Format]
	if own := filepath.Ext(name); known && other != ".jpg" && slices.Contains(ext, strings.ToLower(own)) {
		ext = []string{own}
	}
	if known && header.Ordinary && takes(header) {
		if files.Same(name, stem+ext[0]) { // the set is written around its pictures
			return stem + ext[0], nil
		}
		data = imagefile.WithoutLocation(data)
	} else {
		f, err := imagefile.Parse(data)
		if err != nil {
			return "", Named(name, err)
		}
		if data, err = encode(f, other); err != nil {
			return "", Named(name, err)
		}
		ext = []string{other}
		s.Target.Losses.Add(fmt.Sprintf("pictures written again as upright 8-bit %s files, for the readers of %s", other, s.Codec.Name), 1)
	}
	return stem + ext[0], s.Put(stem+ext[0], data)
}

// usualExts has the endings of the pictures that other tools read.
var usualExts = map[string][]string{
	"JPEG": {".jpg", ".jpeg"}, "PNG": {".png"}, "TIFF": {".tif", ".tiff"}, "WebP": {".webp"}, "BMP": {".bmp"},
}

// Common reports whether Pillow and OpenCV both show a picture as Kerf does.
func Common(h imagefile.Header) bool { return h.Format == "JPEG" || h.Orientation <= 1 }

func encode(f *imagefile.File, ext string) ([]byte, error) {
	const quality = 95
	var file bytes.Buffer
	img, err := shown(f)
	if err == nil && ext == ".jpg" {
		err = jpeg.Encode(&file, img, &jpeg.Options{Quality: quality})
	} else if err == nil {
		err = EncodePNG(&file, img)
	}
	return file.Bytes(), err
}

func shown(f *imagefile.File) (*image.NRGBA, error) {
	s, err := f.Show(imagefile.View{})
	if err != nil {
		return nil, err
	}
	return s.Pixels, nil
}

// Embeds reports whether an entry's picture is to be had only from its annotation file.
func Embeds(e *annotation.Entry) bool { return e.Embedded != nil && !IsFile(e.Path) }

// PictureFile returns the bytes of an entry's picture.
func PictureFile(e *annotation.Entry) ([]byte, error) {
	if Embeds(e) {
		return e.Embedded()
	}
	if err := Missing(e); err != nil {
		return nil, err
	}
	data, err := os.ReadFile(e.Path)
	return data, Named(e.Path, err)
}

// Missing returns an error if an entry has no picture.
func Missing(e *annotation.Entry) error {
	if e.Embedded != nil || IsFile(e.Path) {
		return nil
	}
	return fmt.Errorf("%s: %w", cmp.Or(e.Path, e.File, e.Name), ErrNoPicture)
}

// LoadPicture decodes an entry's picture, from its file or from its annotations.
func LoadPicture(e *annotation.Entry) (*image.NRGBA, error) {
	if err := Missing(e); err != nil {
		return nil, err
	}
	if !Embeds(e) {
		return imagefile.Load(e.Path)
	}
	data, err := e.Embedded()
	if err != nil {
		return nil, err
	}
	f, err := imagefile.Parse(data)
	if err != nil {
		return nil, Named(e.File, fmt.Errorf("imageData: %w", err))
	}
	return shown(f)
}

// PictureSize returns the upright size of an entry's picture, from its header.
func PictureSize(e *annotation.Entry) (image.Point, error) {
	if err := Missing(e); err != nil {
		return image.Point{}, err
	}
	if !Embeds(e) {
		return imagefile.Size(e.Path)
	}
	data, err := e.Embedded()
	if err != nil {
		return image.Point{}, err
	}
	header, err := imagefile.ParseHeader(data)
	return header.Size, Named(e.File, err)
}
