package imagefile

import (
	"bytes"
	"errors"
	"image"
	"image/jpeg"
	"image/png"
	"slices"
	"testing"
)

// exifWithPlace has an orientation, and a latitude whose seconds are the bytes of "WHERE-AM".
const exifWithPlace = "II*\x00\x08\x00\x00\x00\x02\x00" +
	"\x12\x01\x03\x00\x01\x00\x00\x00\x03\x00\x00\x00" + "\x25\x88\x04\x00\x01\x00\x00\x00\x26\x00\x00\x00" + "\x00\x00\x00\x00" +
	"\x01\x00" + "\x02\x00\x05\x00\x01\x00\x00\x00\x38\x00\x00\x00" + "\x00\x00\x00\x00" + "WHERE-AM"

const xmpWithPlace = `<rdf:RDF><rdf:Description exif:GPSLatitude="WHERE" dc:title="kept"><exif:GPSLongitude>WHERE</exif:GPSLongitude></rdf:Description></rdf:RDF>`

func TestWithoutLocation(t *testing.T) {
	img := image.NewGray(image.Rect(0, 0, 8, 4))
	img.Pix[3] = 200
	var asJPEG, asPNG bytes.Buffer
	if err := errors.Join(jpeg.Encode(&asJPEG, img, nil), png.Encode(&asPNG, img)); err != nil {
		t.Fatal(err)
	}
	segment := func(body string) []byte { return append([]byte{0xff, 0xe1, 0, byte(len(body) + 2)}, body...) }
	chunks := AppendChunk(AppendChunk(AppendChunk(nil, "eXIf", []byte(exifWithPlace)), "iTXt", []byte(xmpKeyword+"\x00\x00\x00\x00\x00"+xmpWithPlace)), "tEXt", []byte("exif:GPSLatitude\x00WHERE"))
	for name, file := range map[string][]byte{
		"JPEG": append(slices.Insert(bytes.Clone(asJPEG.Bytes()), 2, slices.Concat(segment("Exif\x00\x00"+exifWithPlace), segment(xmpWithPlace))...), segment("Exif\x00\x00"+exifWithPlace)...),
		"PNG":  slices.Insert(bytes.Clone(asPNG.Bytes()), 33, chunks...),
	} {
		private := WithoutLocation(file)
		before, errBefore := Parse(file)
		after, errAfter := Parse(private)
		if errBefore != nil || errAfter != nil || after.Orientation != 3 || !bytes.Equal(before.Picture().Pix, after.Picture().Pix) {
			t.Fatalf("%s: the picture has changed: %v, %v", name, errBefore, errAfter)
		}
		if bytes.Contains(private, []byte("WHERE")) || bytes.Contains(private, []byte("GPS")) || !bytes.Contains(private, []byte(`dc:title="kept">`)) || !bytes.Contains(file, []byte("WHERE-AM")) {
			t.Errorf("%s: got %q", name, private)
		}
	}
	for _, plain := range [][]byte{asJPEG.Bytes(), asPNG.Bytes()} {
		if !bytes.Equal(WithoutLocation(plain), plain) {
			t.Error("a file with no position has changed")
		}
	}
}
