package imagefile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
)

// maxText limits a PNG text chunk that is kept, in bytes.
const maxText = 4 << 20

func inspectPNG(data *io.SectionReader, f *File) string {
	for at := int64(8); ; {
		head := peek(data, at, 8)
		if len(head) < 8 {
			return ""
		}
		size := int64(binary.BigEndian.Uint32(head))
		switch string(head[4:]) {
		case "IEND":
			return ""
		case "CgBI":
			return "Apple's CgBI compression"
		case "eXIf":
			f.Orientation = exifOrientation(io.NewSectionReader(data, at+8, size))
		case "iTXt":
			f.addText(peek(data, at+8, int(min(size, maxText))))
		}
		at += size + 12
	}
}

// addText keeps an iTXt chunk that is not compressed and names no language.
func (f *File) addText(chunk []byte) {
	if keyword, text, ok := bytes.Cut(chunk, make([]byte, 5)); ok {
		if f.Text == nil {
			f.Text = map[string]string{}
		}
		f.Text[string(keyword)] = string(text)
	}
}

func inspectJPEG(data *io.SectionReader, f *File) string {
	const (
		baseline, progressive = 0xc0, 0xc2
		app1, startOfScan     = 0xe1, 0xda
	)
	f.Lossy = true
	for at := int64(2); ; {
		head := peek(data, at, 10)
		if len(head) < 10 || head[0] != 0xff {
			return ""
		}
		marker, size := head[1], int64(binary.BigEndian.Uint16(head[2:]))
		switch {
		case marker == 0xff: // padding
			at++
			continue
		case marker == startOfScan:
			return ""
		case marker == app1 && string(head[4:]) == exifPrefix && f.Orientation == 0:
			f.Orientation = exifOrientation(io.NewSectionReader(data, at+4, size-2))
		case marker >= baseline && marker <= progressive && head[4] != 8:
			return fmt.Sprintf("%d-bit samples", head[4])
		case marker == 0xc3 || marker >= 0xc5 && marker <= 0xc7:
			return "lossless or hierarchical coding"
		case marker >= 0xc9 && marker <= 0xcf:
			return "arithmetic coding"
		}
		at += size + 2
	}
}

func inspectWebP(data *io.SectionReader, f *File) string {
	for at := int64(12); ; {
		head := peek(data, at, 8)
		if len(head) < 8 {
			return ""
		}
		size := int64(binary.LittleEndian.Uint32(head[4:]))
		switch string(head[:4]) {
		case "ANIM":
			return "animation"
		case "VP8 ":
			f.Lossy, f.videoRange = true, true
		case "EXIF":
			f.Orientation = exifOrientation(io.NewSectionReader(data, at+8, size))
		}
		at += 8 + size + size&1
	}
}

const rawData = "a camera's raw data"

func inspectTIFF(data *io.SectionReader, f *File) string {
	tags := readTags(data)
	f.Orientation = tags.orientation()
	// The decoder ignores "black is zero" under the two fax compressions.
	f.negative = tags[tagPhotometric] == 1 && (tags[tagCompression] == 3 || tags[tagCompression] == 4)
	switch {
	case tags[tagDNGVersion] != 0, tags[tagSubfileType] == 1 && tags[tagSubIFDs] != 0:
		return rawData // the decoder would return the thumbnail
	case tags[tagSampleFormat] == 2:
		return "signed samples"
	case tags[tagSampleFormat] == 3:
		return "floating-point samples"
	case tags[tagPhotometric] == 5:
		return "CMYK colour"
	case tags[tagPlanar] == 2 && tags[tagSamples] > 1:
		return "planar storage" // the decoder would scramble it
	case tags[tagCompression] == 6, tags[tagCompression] == 7:
		return "JPEG compression"
	}
	return ""
}
