package imagefile

import (
	"bytes"
	"regexp"

	"github.com/kerf-cut/kerf/internal/format/imagefile/tiff"
)

// place finds the value of a position in XMP, as an attribute or an element.
var place = regexp.MustCompile(`(?i)[\w-]+:(?:GPS\w*|L(?:at|ong?t?)itude)(?:\s*=\s*(?:"[^"<>]*"|'[^'<>]*')|>[^<>]*</[\w:-]+>)`)

// WithoutLocation returns a picture's file less the GPS position in its EXIF and
// XMP. The pixels and all other metadata keep their bytes.
func WithoutLocation(file []byte) []byte {
	if bytes.HasPrefix(file, []byte(pngMagic)) {
		return pngWithoutLocation(file)
	}
	file = bytes.Clone(file)
	blankExif(file)
	// A JPEG may have a block of EXIF for each preview or depth map that it holds.
	for _, mark := range []string{"Exif\x00\x00", "EXIF"} {
		for rest, found := file, true; found; {
			if _, rest, found = bytes.Cut(rest, []byte(mark)); found && mark == "EXIF" {
				blankExif(rest[min(4, len(rest)):]) // after the length of WebP's chunk
			} else if found {
				blankExif(rest)
			}
		}
	}
	for rest, found := file, true; found; {
		if _, rest, found = bytes.Cut(rest, []byte("<rdf:RDF")); found {
			packet, _, _ := bytes.Cut(rest, []byte("</rdf:RDF>"))
			blankXMP(packet)
			rest = rest[len(packet):]
		}
	}
	if _, rest, found := bytes.Cut(file, []byte("\xa9xyz")); found && len(rest) > 4 {
		clear(isoPlace.Find(rest[4:]))
	}
	return file
}

// isoPlace is a position of ISO 6709, as in the video that a phone appends to a motion photo.
var isoPlace = regexp.MustCompile(`^(?:[-+]\d+\.\d+){2,3}/`)

func blankExif(block []byte) {
	if c, _ := identify(inMemory(block)); c != nil && c.name == "TIFF" {
		tiff.BlankGPS(block)
	}
}

// blankXMP writes spaces over each position, with its tags.
func blankXMP(packet []byte) {
	for _, at := range place.FindAllIndex(packet, -1) {
		if at[0] > 0 && packet[at[0]-1] == '<' {
			at[0]--
		} else if packet[at[1]-1] == '>' {
			continue // it begins at an end tag
		}
		copy(packet[at[0]:], bytes.Repeat([]byte(" "), at[1]-at[0]))
	}
}

// pngWithoutLocation drops the text chunks in which ImageMagick and others repeat the
// EXIF, since they may be compressed or in hexadecimal.
func pngWithoutLocation(file []byte) []byte {
	out, copied := []byte(nil), int64(0)
	for c := range pngChunks(inMemory(file)) {
		_, at, n := c.Outer()
		body := file[at : at+n]
		keyword, text, _ := bytes.Cut(body, []byte{0})
		var kept []byte
		switch isText := c.kind == "tEXt" || c.kind == "zTXt" || c.kind == "iTXt"; {
		case c.kind == "eXIf", c.kind == "iTXt" && string(keyword) == xmpKeyword && bytes.HasPrefix(text, []byte{0}):
			kept = AppendChunk(nil, c.kind, WithoutLocation(body))
		case !isText || !repeatsExif.Match(keyword):
			continue
		}
		out, copied = append(append(out, file[copied:at-8]...), kept...), min(at+n+4, int64(len(file)))
	}
	return append(out, file[copied:]...)
}

const xmpKeyword = "XML:com.adobe.xmp"

var repeatsExif = regexp.MustCompile(`(?i)^(Raw profile type (exif|app1|xmp)|` + xmpKeyword + `|\w+:GPS)`)
