package tiff

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/klauspost/compress/zlib"

	"github.com/kerf-cut/kerf/internal/annotation/scale"
)

// Labels is a stack of whole numbers on its way to a file. It is described as ImageJ does, which most tools understand.
type Labels struct {
	Size          image.Point
	Times, Depths int
	Top           uint32 // the highest value, which decides between 8, 16 and 32 bits
	Scale         scale.Scale
	Fields        string // further lines of the description, in ASCII
	// Page returns the values of one, row by row. Depth changes first.
	Page func(n int) []uint32
}

// An entry is a tag with its values, in little-endian order.
type entry struct {
	tag, kind uint16
	values    []byte
}

const typeText, typeShort, typeLong = 2, 3, 4

func newEntry[T uint16 | uint32 | float64](tag, kind uint16, values ...T) entry {
	data, _ := binary.Append(nil, binary.LittleEndian, values) // their size is fixed
	return entry{tag, kind, data}
}

// rational returns the entry of a fraction that is as near to v as 32 bits allow.
func rational(tag uint16, v float64) entry {
	denominator := max(math.Floor(min(math.MaxUint32/v, math.MaxUint32)), 1)
	if round := math.Pow(10, math.Floor(math.Log10(denominator))); math.Abs(math.Remainder(v*round, 1)) < 1e-5 {
		denominator = round
	}
	return newEntry(tag, typeRational, uint32(min(math.Round(v*denominator), math.MaxUint32)), uint32(denominator))
}

// Encode returns the file.
func (l Labels) Encode() ([]byte, error) {
	width := 1
	for l.Top>>(8*width) > 0 {
		width *= 2
	}
	rows := min(max(workBytes/(width*l.Size.X), 1), l.Size.Y)
	file, link, z := bytes.NewBufferString("II*\x00\x00\x00\x00\x00"), 4, zlib.NewWriter(nil)
	described, scaled := l.describe()
	var strip []byte
	for n := range l.Times * l.Depths {
		var offsets, counts []uint32
		for part := range slices.Chunk(l.Page(n), rows*l.Size.X) {
			strip = strip[:0]
			for _, v := range part {
				strip = binary.LittleEndian.AppendUint32(strip, v)[:len(strip)+width]
			}
			at := file.Len()
			z.Reset(file)
			_, _ = z.Write(strip) // a buffer cannot fail
			_ = z.Close()
			offsets, counts = append(offsets, uint32(at)), append(counts, uint32(file.Len()-at))
		}
		link = appendDirectory(file, link, slices.Concat(described, scaled, []entry{
			newEntry(tagWidth, typeLong, uint32(l.Size.X)), newEntry(tagHeight, typeLong, uint32(l.Size.Y)),
			newEntry(tagBits, typeShort, uint16(8*width)), newEntry(tagCompression, typeShort, uint16(deflate)),
			newEntry(tagPhotometric, typeShort, uint16(blackIsZero)), newEntry(tagSamples, typeShort, uint16(1)),
			newEntry(tagRowsPerStrip, typeLong, uint32(rows)), newEntry(tagStripOffsets, typeLong, offsets...), newEntry(tagStripCounts, typeLong, counts...),
		}))
		if described = nil; uint64(file.Len()) > math.MaxUint32 {
			return nil, errors.New("the labels would take over 4 GB as one TIFF")
		}
	}
	return file.Bytes(), nil
}

// describe returns the entries of the first page, and those of every page.
func (l Labels) describe() (first, all []entry) {
	s, text := l.Scale, fmt.Appendf(nil, "ImageJ=1.11a\nimages=%d\nslices=%d\nframes=%d\n", l.Times*l.Depths, l.Depths, l.Times)
	if l.Times > 1 && l.Depths > 1 {
		text = append(text, "hyperstack=true\n"...)
	}
	across, down, unit := 1.0, 1.0, noUnit
	if s.Resolution[0] > 0 {
		across, down, unit = s.Resolution[0], s.Resolution[1], perInch
	}
	// A pixel size that was read from the resolution is written as that again, so a stack gets no spacing of 1.
	if s.Unit != "" && s.Z == 0 && math.Abs(scale.Convert(s.X, s.Unit, "in")*s.Resolution[0]-1) < 1e-6 {
		across, down, unit = across/2.54, down/2.54, perCentimetre
	} else if s.Unit != "" {
		name := fmt.Sprintf("%+q", cmp.Or(map[string]string{scale.Micron: "micron"}[s.Unit], s.Unit))
		across, down, unit, text = 1/s.X, 1/s.Y, noUnit, fmt.Appendf(text, "unit=%s\n", name[1:len(name)-1])
		if s.Z > 0 || l.Depths > 1 {
			text = fmt.Appendf(text, "spacing=%g\n", s.Z)
		}
	}
	all = []entry{rational(tagXResolution, across), rational(tagYResolution, down), newEntry(tagResolutionUnit, typeShort, uint16(unit))}
	if m := s.Map; m != nil {
		all = append(all, newEntry(tagPixelScale, typeDouble, m.PixelScale...), newEntry(tagTiepoints, typeDouble, m.Tiepoints...),
			newEntry(tagMatrix, typeDouble, m.Matrix...), newEntry(tagGeoKeys, typeShort, m.Keys...), newEntry(tagGeoDoubles, typeDouble, m.Doubles...))
		if m.Text != "" {
			all = append(all, entry{tagGeoText, typeText, []byte(m.Text + "\x00")})
		}
	}
	return []entry{{tagDescription, typeText, append(text, l.Fields+"\x00"...)}}, all
}

// appendDirectory ties a directory to the link at an offset, and returns the offset of its own link.
func appendDirectory(file *bytes.Buffer, link int, entries []entry) int {
	entries = slices.DeleteFunc(entries, func(e entry) bool { return len(e.values) == 0 })
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.tag, b.tag) })
	order, align := binary.LittleEndian, func() { file.Write(make([]byte, file.Len()%2)) }
	table := order.AppendUint16(nil, uint16(len(entries)))
	for _, e := range entries {
		table = order.AppendUint32(order.AppendUint16(order.AppendUint16(table, e.tag), e.kind), uint32(len(e.values)/typeSizes[e.kind]))
		if align(); len(e.values) <= 4 {
			table = append(append(table, e.values...), make([]byte, 4-len(e.values))...)
			continue
		}
		table = order.AppendUint32(table, uint32(file.Len()))
		file.Write(e.values)
	}
	align()
	order.PutUint32(file.Bytes()[link:], uint32(file.Len()))
	file.Write(order.AppendUint32(table, 0))
	return file.Len() - 4
}
