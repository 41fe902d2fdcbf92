package maskimage

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"image"
	"image/color"
	"io"
	"slices"
	"sync"

	"github.com/klauspost/compress/zlib"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// labelsKeyword names the PNG text chunk that holds the labels as JSON.
const labelsKeyword = "kerf_labels"

// EncodeIndexed writes a PNG whose index is the label, with the labels' colours
// as its palette and their names in a text chunk.
func EncodeIndexed(w io.Writer, mask *image.Gray, labels label.Set) error {
	return NewLook(annotation.Complete(labels, mask), nil).Encode(w, mask)
}

// A Look is the palette and the names of indexed PNGs, ready to be written many times.
type Look []byte

// NewLook gives the indices that have no label the colours of spare, which may be
// short or nil.
func NewLook(labels label.Set, spare color.Palette) Look {
	colours := make([]byte, 0, 3*256)
	for id := range 256 {
		c := fileColour(labels.Get(uint8(id)))
		if id < len(spare) && !slices.ContainsFunc(labels, func(l label.Label) bool { return int(l.ID) == id }) {
			c = paletteColour(spare, uint8(id))
		}
		colours = append(colours, c.R, c.G, c.B)
	}
	// The text is not compressed and names no language.
	text := slices.Concat([]byte(labelsKeyword), make([]byte, 5), jsonfile.Value(label.Store(labels)))
	return imagefile.AppendChunk(imagefile.AppendChunk(nil, "iTXt", text), "PLTE", colours)
}

// A compressor takes longer to allocate than a mask does to compress.
var compressors = sync.Pool{New: func() any {
	z, _ := zlib.NewWriterLevel(nil, zlib.BestSpeed) // the level is valid
	return z
}}

// Encode writes a mask at 8 bits a pixel, with no filter.
func (l Look) Encode(w io.Writer, mask *image.Gray) error {
	size := mask.Rect.Size()
	var rows bytes.Buffer
	z := compressors.Get().(*zlib.Writer)
	defer compressors.Put(z)
	z.Reset(&rows)
	row := make([]byte, 1+size.X)
	for y := range size.Y {
		copy(row[1:], mask.Pix[y*mask.Stride:])
		_, _ = z.Write(row) // a buffer cannot fail
	}
	_ = z.Close()
	const indexed8 = "\x08\x03\x00\x00\x00" // depth, colour type, compression, filter, interlace
	header := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(size.X)), uint32(size.Y))
	file := append(imagefile.AppendChunk([]byte("\x89PNG\r\n\x1a\n"), "IHDR", append(header, indexed8...)), l...)
	_, err := w.Write(imagefile.AppendChunk(imagefile.AppendChunk(file, "IDAT", rows.Bytes()), "IEND", nil))
	return err
}

// paletted has all 256 colours, or the encoder would pack several pixels into a byte.
func paletted(mask *image.Gray, colour func(id uint8) color.NRGBA) *image.Paletted {
	palette := make(color.Palette, 256)
	for id := range palette {
		palette[id] = colour(uint8(id))
	}
	return &image.Paletted{Pix: mask.Pix, Stride: mask.Stride, Rect: mask.Rect, Palette: palette}
}

// fileColour returns a label's entry in the palette. The background's default
// colour is meant for strokes; in a mask people expect black.
func fileColour(l label.Label) color.NRGBA {
	if l.ID == 0 && l.Color == label.Default(0).Color {
		return black
	}
	l.Color.A = 255
	return l.Color
}

// embeddedLabels returns the labels that EncodeIndexed stored, if any.
func embeddedLabels(text map[string]string) label.Set {
	var stored []label.Stored
	if json.Unmarshal([]byte(text[labelsKeyword]), &stored) != nil {
		return nil
	}
	return label.Restore(stored)
}

// indices returns the picture's index plane, which shares its memory.
func indices(p *image.Paletted) *image.Gray {
	return packed(&image.Gray{Pix: p.Pix, Stride: p.Stride, Rect: p.Rect})
}

// packed returns the plane itself, or a copy if it has gaps between its rows.
func packed(plane *image.Gray) *image.Gray {
	w, h := plane.Rect.Dx(), plane.Rect.Dy()
	if plane.Stride == w && len(plane.Pix) == w*h {
		return plane
	}
	out := annotation.NewMask(plane.Rect.Size())
	for y := range h {
		copy(out.Pix[y*w:][:w], plane.Pix[y*plane.Stride:])
	}
	return out
}

// paletteColour returns an entry of the palette, made opaque.
func paletteColour(p color.Palette, index uint8) color.NRGBA {
	if int(index) >= len(p) {
		return label.Default(index).Color
	}
	c := color.NRGBAModel.Convert(p[index]).(color.NRGBA)
	c.A = 255
	return c
}
