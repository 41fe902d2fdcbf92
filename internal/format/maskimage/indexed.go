package maskimage

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"hash/crc32"
	"image"
	"image/color"
	"io"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// labelsKeyword names the PNG text chunk that holds the labels as JSON.
const labelsKeyword = "kerf_labels"

// EncodeIndexed writes a PNG whose index is the label, with the labels' colours
// as its palette and their names in a text chunk.
func EncodeIndexed(w io.Writer, mask *image.Gray, labels label.Set) error {
	var file bytes.Buffer
	err := codec.EncodePNG(&file, paletted(mask, func(id uint8) color.NRGBA { return fileColour(labels.Get(id)) }))
	if err != nil {
		return err
	}
	names, err := json.Marshal(label.Store(annotation.Complete(labels, mask)))
	if err != nil {
		return err
	}
	const headerEnd = 33 // the signature and the IHDR chunk
	_, err = w.Write(slices.Insert(file.Bytes(), headerEnd, textChunk(labelsKeyword, names)...))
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

// textChunk returns an iTXt chunk that is not compressed and names no language.
func textChunk(keyword string, text []byte) []byte {
	body := slices.Concat([]byte("iTXt"+keyword), make([]byte, 5), text)
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(len(body)-4)), body...)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(body))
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
