package codec

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/jpeg"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// Target is a data set on its way to a folder, or back to its own files.
type Target struct {
	*annotation.DataSet
	Codec     *Codec
	Dir       string // "" to save in place
	BoxesOnly bool   // no object has a mask, or will get one
	Losses    Tally

	inputs map[string]bool // by physical path
}

// NewTarget returns a target that refuses to write over the set's own files,
// unless dir is "".
func NewTarget(d *annotation.DataSet, c *Codec, dir string) *Target {
	t := &Target{DataSet: d, Codec: c, Dir: dir, inputs: map[string]bool{}}
	if t.InPlace() {
		return t
	}
	t.inputs[physical(d.Source)] = true
	for _, e := range d.Entries {
		t.inputs[physical(e.Path)], t.inputs[physical(e.File)] = true, true
	}
	return t
}

func physical(path string) string { return files.Physical(files.Absolute(path)) }

// InPlace reports whether the set is saved over its own files.
func (t *Target) InPlace() bool { return t.Dir == "" }

// Spare returns an error if path is a file of the set that is being exported.
func (t *Target) Spare(path string) error {
	if IsFile(path) && t.inputs[physical(path)] {
		return fmt.Errorf("cannot write %s: that would overwrite an input", path)
	}
	return nil
}

// SpareSource returns an error if the export would go into the folder that the
// set's own files of that format are in.
func (t *Target) SpareSource() error {
	if !t.InPlace() && t.Format == t.Codec.Name && !IsFile(t.Source) && physical(t.Source) == physical(t.Dir) {
		return fmt.Errorf("cannot write to %s: that would overwrite the input", t.Dir)
	}
	return nil
}

// Put writes a file and its folder, unless it has those contents already.
func (t *Target) Put(path string, data []byte) error {
	_, err := t.put(path, data)
	return err
}

func (t *Target) put(path string, data []byte) (wrote bool, err error) {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() == int64(len(data)) {
		if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, data) {
			return false, nil
		}
	}
	if err := cmp.Or(t.Spare(path), Named(filepath.Dir(path), os.MkdirAll(filepath.Dir(path), 0o777))); err != nil {
		return false, err
	}
	return true, files.Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Stems returns for each entry a path with no ending that no other has and that
// stays inside any folder. It begins with the folder that head gives for the
// entry; the entry's own folders follow, joined by sep.
func (t *Target) Stems(head func(*annotation.Entry) string, sep string) []string {
	stems, taken := make([]string, len(t.Entries)), map[string]bool{}
	var late []int
	for i := range t.Entries {
		e := &t.Entries[i]
		name := strings.ReplaceAll(e.Name, `\`, "/")
		if imagefile.HasPictureName(name) {
			name = strings.TrimSuffix(name, path.Ext(name))
		}
		if !filepath.IsLocal(name) || strings.Contains(name, ":") {
			name = path.Base(name)
		}
		parts := strings.Split(path.Clean(name), "/")
		// Ultralytics takes the last folder named images for the one to swap for labels.
		folders := slices.DeleteFunc(slices.Clone(parts[:len(parts)-1]), func(s string) bool { return s == "images" })
		parts = append(folders, parts[len(parts)-1])
		if sep != "/" {
			parts = []string{strings.Join(parts, sep)}
		}
		for j := range parts {
			parts[j] = files.PlainName(parts[j])
		}
		if stems[i] = filepath.Join(head(e), filepath.Join(parts...)); taken[files.Fold(stems[i])] {
			late = append(late, i)
		}
		taken[files.Fold(stems[i])] = true
	}
	// Numbers are dealt last, so that cat-2.jpg keeps the name cat-2.
	last := map[string]int{}
	for _, i := range late {
		for stem := stems[i]; taken[files.Fold(stems[i])]; {
			last[stem] = max(last[stem], 1) + 1
			stems[i] = stem + "-" + strconv.Itoa(last[stem])
		}
		taken[files.Fold(stems[i])] = true
	}
	if !t.InPlace() {
		t.Losses.Add("pictures given a number, as another has their name", len(late))
	}
	return stems
}

// Sheet is one picture on its way to a Target.
type Sheet struct {
	*Target
	*annotation.Picture
	Index int // among the Entries
	Entry *annotation.Entry
	// Wrote says that the output did not hold all of the picture already.
	Wrote bool
}

// Put is Target.Put, and sets Wrote.
func (s *Sheet) Put(path string, data []byte) error {
	wrote, err := s.put(path, data)
	s.Wrote = s.Wrote || wrote
	return err
}

// PutPicture copies the picture to stem and an ending, and returns that path.
// takes says whether the format's readers show such a file as Kerf does. If they
// do not, it is written upright with the ending of other: .png or .jpg.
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
	if !known || !takes(header) {
		f, err := imagefile.Parse(data)
		if err != nil {
			return "", Named(name, err)
		}
		if data, err = encode(f, other); err != nil {
			return "", Named(name, err)
		}
		ext = []string{other}
		s.Target.Losses.Add(fmt.Sprintf("pictures written again as upright %s files, for the readers of %s", other, s.Codec.Name), 1)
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

// SplitFolder returns the folder of a split's pictures, or "" for no split.
func SplitFolder(split string) string {
	if split == "" {
		return ""
	}
	return cmp.Or(SplitOf(split), files.PlainName(split))
}

// ClassesChanged reports whether the names of the classes are not those that were saved.
func (t *Target) ClassesChanged() bool {
	return t.Saved == nil || !slices.EqualFunc(*t.Saved, t.Classes, func(a, b annotation.Class) bool { return a.Name == b.Name })
}
