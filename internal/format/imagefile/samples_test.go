package imagefile

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// drawn returns what testdata/make.py draws under that name.
func drawn(kind string) *image.NRGBA {
	img := image.NewNRGBA(image.Rect(0, 0, 37, 27))
	for y := range 27 {
		for x := range 37 {
			c := color.NRGBA{uint8(20 + 6*x), uint8(10 + 8*y), uint8(200 - 2*x - 3*y), 255}
			switch kind {
			case "bits":
				c.R = uint8((x*x + 3*y*y) / 90 % 2 * 255)
			case "counts", "signed":
				c.R = uint8(float64(7*x+100*y)*255/(7*36+100*26) + 0.5)
			case "alpha", "greyalpha":
				c.A = uint8(255 - 7*y)
			}
			if kind != "rgb" && kind != "alpha" {
				c.G, c.B = c.R, c.R
			}
			img.SetNRGBA(x, y, c)
		}
	}
	return img
}

func samples(t testing.TB, pattern string) []string {
	paths, _ := filepath.Glob(filepath.Join("testdata", pattern))
	if len(paths) == 0 {
		t.Fatalf("no %s", pattern)
	}
	return paths
}

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func writeFile(t *testing.T, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "picture")
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestOtherEncodersFilesShowWhatWasDrawn(t *testing.T) {
	for _, path := range samples(t, "*/*.*") {
		name := filepath.Base(path)
		f, err := Read(path)
		if err != nil {
			t.Error(err)
			continue
		}
		tolerance := 0.0
		if f.Lossy {
			tolerance = 3.5 // chroma is not interpolated
		} else if strings.Contains(name, "premultiplied") || strings.Contains(name, "ycbcr") {
			tolerance = 0.8
		}
		if name == "counts-12bit.tif" {
			continue // it fills its range, so it is not stretched
		}
		want, got := drawn(name[:strings.IndexAny(name, "-.")]), f.Picture()
		if d := distance(got.Pix, want.Pix); got.Rect != want.Rect || d > tolerance {
			t.Errorf("%s: bounds %v, samples differ by %.2f", name, got.Rect, d)
		}
		if size, err := Size(path); size != want.Rect.Size() {
			t.Errorf("%s: the header gives %v, %v", name, size, err)
		}
	}
}

func TestIntegersAreExact(t *testing.T) {
	for pattern, least := range map[string]int{"tiff/counts-*": 0, "tiff/signed-*": -1000} {
		for _, path := range samples(t, pattern) {
			f, err := Read(path)
			if err != nil {
				t.Fatal(err)
			}
			values, size, ok := f.Integers()
			if !ok || size != image.Pt(37, 27) {
				t.Fatalf("%s: %v, %v", path, size, ok)
			}
			for i, v := range values {
				if want := least + 7*(i%37) + 100*(i/37); v != int64(want) {
					t.Fatalf("%s: sample %d is %d, want %d", path, i, v, want)
				}
			}
		}
	}
}

func TestViews(t *testing.T) {
	// At 0,0 the drawing is 20, 10, 200, and its alpha 255.
	for _, c := range []struct {
		file string
		view View
		want string // the first pixel and the warnings, or part of the error
	}{
		{"rgb-ome", View{}, "[20 10 200] only the first of 2 pages is read"},
		{"rgb-ome", View{Page: 2, Channels: []int{3, 1}}, "[55 235 0] "},
		{"rgb-imagej", View{Page: 2}, "[235 245 55] "},
		{"rgb-imagej", View{Page: 3}, "there is no page 3: the file has 2"},
		{"rgb-imagej", View{Channels: []int{4}}, "there is no channel 4: the picture has 3"},
		{"rgb-bands", View{}, "[20 10 200] only the first 3 of 5 channels are used"},
		{"rgb-infrared", View{Channels: []int{4, 1, 2}}, "[255 20 10] "},
		{"grey-pages", View{Channels: []int{2, 1}}, "[10 20 0] "},
		{"rgb-planar", View{Channels: []int{3}, Ranges: []Range{{Black: 100, White: 355}}}, "[100 100 100] "},
		{"rgb-planar", View{Ranges: make([]Range, 2)}, "2 display ranges for 3"},
		{"signed-16bit", View{Ranges: []Range{{Black: -1010, White: -755}}}, "[10 10 10] "},
	} {
		path := filepath.Join("testdata", "tiff", c.file+".tif")
		shown, err := Show(path, c.view)
		if err != nil {
			if !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s %v: %v", c.file, c.view, err)
			}
		} else if got := fmt.Sprintf("%d %s", shown.Pixels.Pix[:3], strings.Join(shown.Warnings, "")); strings.ReplaceAll(got, path+": ", "") != c.want {
			t.Errorf("%s %v: got %q, want %q", c.file, c.view, got, c.want)
		}
	}
}

func TestFourthSampleIsAlphaUnlessTagged(t *testing.T) {
	data := readFile(t, "testdata/tiff/rgb-infrared.tif")
	data = bytes.Replace(data, []byte{0x52, 1, 3, 0}, []byte{0x51, 1, 3, 0}, 1) // ExtraSamples becomes another tag
	if !bytes.Equal(parse(t, data).Pix, drawn("alpha").Pix) {
		t.Error("the picture differs")
	}
}

func TestNetpbm(t *testing.T) {
	for file, want := range map[string][8]byte{
		"P1 2 1 01":                            {255, 255, 255, 255, 0, 0, 0, 255},
		"P4\n1 2\n\x7f\x80":                    {255, 255, 255, 255, 0, 0, 0, 255},
		"P2\r\n# by hand\r\n2 1\r\n15\r\n3 15": {51, 51, 51, 255, 255, 255, 255, 255},
		"P5 2#c\n1 1023\n\x00\x64\x03\xff":     {25, 25, 25, 255, 255, 255, 255, 255},
		"P3 2 1 255 1 2 3 4 5 6\n":             {1, 2, 3, 255, 4, 5, 6, 255},
		"P6\n2 1\n255\n\n #abc":                {10, 32, 35, 255, 97, 98, 99, 255},
		"P7\nWIDTH 2\nHEIGHT 1\nDEPTH 2\nMAXVAL 255\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\nab\x09\x00": {97, 97, 97, 98},
	} {
		if got := parse(t, []byte(file)).Pix; !bytes.Equal(got, want[:]) {
			t.Errorf("%q: got %v", file, got)
		}
	}
}

func TestFlawsThatLibjpegPassesOver(t *testing.T) {
	clean := encode(t, "jpeg", drawn("rgb"))
	tables, scan := bytes.Index(clean, []byte{0xff, 0xc4}), bytes.Index(clean, []byte{0xff, 0xda})
	end, height := len(clean)-2, bytes.Index(clean, []byte{0xff, 0xc0})+5
	for name, file := range map[string][]byte{
		"no end marker":     clean[:end],
		"no Huffman tables": slices.Concat(clean[:tables], clean[scan:]),
		"stray bytes":       slices.Concat(clean[:tables], []byte("\x00\xff\x00stray\xff\xff"), clean[tables:end], []byte("more\xff\xd9video")),
		"height at the end": slices.Concat(clean[:height], []byte{0, 0}, clean[height+2:end], []byte{0xff, 0xdc, 0, 4, 0, 27, 0xff, 0xd9}),
	} {
		if !bytes.Equal(parse(t, file).Pix, parse(t, clean).Pix) {
			t.Errorf("%s: the picture differs", name)
		}
	}
	turned := "\x00\x00\xff\xe1\x00\x1eExif\x00\x00MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00"
	if got := parse(t, slices.Insert(clean, tables, []byte(turned)...)).Rect; got.Dx() != 27 {
		t.Errorf("with stray bytes before its EXIF data, the picture is %v", got)
	}
}

func TestALostRestartIntervalSpoilsOnlyItself(t *testing.T) {
	clean := readFile(t, "testdata/jpeg/rgb-restarts.jpg")
	marker := bytes.Index(clean, []byte{0xff, 0xd0})
	f, err := Parse(slices.Concat(clean[:marker-40], clean[marker:]))
	if err != nil {
		t.Fatal(err)
	}
	if second := 16 * 37 * 4; len(f.Warnings) != 1 || !bytes.Equal(f.Picture().Pix[second:], parse(t, clean).Pix[second:]) {
		t.Errorf("warnings %q, or the second interval differs", f.Warnings)
	}
}

func TestFlawsThatLibpngPassesOver(t *testing.T) {
	want := drawn("alpha")
	clean := encode(t, "png", want)
	badSum := chunk("iCCP", []byte("name\x00\x00junk"))
	badSum[len(badSum)-1]++
	taller := encode(t, "png", &image.NRGBA{Pix: slices.Repeat(want.Pix, 2), Stride: want.Stride, Rect: image.Rect(0, 0, 37, 54)})
	for name, file := range map[string][]byte{
		"bad checksum":          slices.Concat(clean[:33], badSum, clean[33:]),
		"needless transparency": slices.Concat(clean[:33], chunk("tRNS", make([]byte, 6)), clean[33:]),
		"no end":                clean[:len(clean)-12],
		"spare rows":            slices.Concat(clean[:33], taller[33:]),
	} {
		if !bytes.Equal(parse(t, file).Pix, want.Pix) {
			t.Errorf("%s: the picture differs", name)
		}
	}
	clean[len(clean)-18]++ // now neither checksum of the pixels holds
	if _, err := Parse(clean); err == nil {
		t.Error("pixels that nothing vouches for were accepted")
	}
}

func TestLimitsHoldFromTheHeader(t *testing.T) {
	resized := func(path, before string, offset int, size string) string {
		data := readFile(t, path)
		copy(data[bytes.Index(data, []byte(before))+offset:], size)
		return string(data)
	}
	for file, want := range map[string]string{
		resized("testdata/jpeg/rgb-restarts.jpg", "\xff\xc0", 5, "\xff\xff\xff\xff"):               "too large",
		resized("testdata/heif/alpha.avif", "ispe", 8, "\x00\x01\x00\x00\x00\x01\x00\x00"):         "too large",
		resized("testdata/tiff/rgb-planar.tif", "\x00\x01\x04\x00\x01\x00", 8, "\x00\x00\x00\x7f"): "too large",
		"P5 99999 99999 255\n": "too large",
		"P7\nWIDTH 9999\nHEIGHT 9999\nDEPTH 99\nMAXVAL 255\nENDHDR\n": "past the limit of 2 GB",
	} {
		if _, err := Parse([]byte(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.12q: %v", file, err)
		}
	}
}

func TestHalfAFileIsTruncated(t *testing.T) {
	for _, path := range samples(t, "*/*.*") {
		data := readFile(t, path)
		// The first page of a stack may be whole.
		if f, err := Parse(data[:len(data)/2]); err == nil && f.Warnings == nil || err != nil && !strings.Contains(err.Error(), "truncated") {
			t.Errorf("%s: %v", path, err)
		}
	}
}

// FuzzParse fails on a panic, even one that guard would turn into an error, in
// the readers that are this project's own.
func FuzzParse(f *testing.F) {
	for _, path := range samples(f, "*/*.*") {
		f.Add(readFile(f, path))
	}
	for _, file := range []string{"P1 2 1 01", "P6 1 1 999 abcdef", "P7\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 9\nTUPLTYPE RGB_ALPHA\nENDHDR\nabcd"} {
		f.Add([]byte(file))
	}
	f.Add(encode(f, "png", drawn("alpha")))
	f.Fuzz(checkAnyBytes)
}

func checkAnyBytes(t *testing.T, data []byte) {
	h, err := ParseHeader(data)
	// A large picture is only slow, and WebAssembly can harm nothing outside itself.
	if err == nil && h.Size.X*h.Size.Y < 1<<16 && h.Format != "HEIC" && h.Format != "AVIF" {
		var f *File
		if f, err = Parse(data); err == nil {
			if shown, err := f.Show(View{}); err != nil || shown.Pixels.Rect.Size() != h.Size {
				t.Errorf("the header says %v, but showing gives another size or the error %v", h.Size, err)
			}
		}
	}
	if err != nil && strings.Contains(err.Error(), "runtime error") && h.Format != "BMP" {
		t.Errorf("%v, for %q", err, data)
	}
}

func TestScansAreNamed(t *testing.T) {
	nifti := append(make([]byte, 344), "n+1\x00"...)
	var packed bytes.Buffer
	z := gzip.NewWriter(&packed)
	_, _ = z.Write(nifti)
	_ = z.Close()
	for want, files := range map[string][][]byte{
		"DICOM": {append(make([]byte, 128), "DICM"...), slices.Concat([]byte("II*\x00"), make([]byte, 124), []byte("DICM"))},
		"NIfTI": {nifti, packed.Bytes()},
	} {
		for _, file := range files {
			if _, err := Parse(file); err == nil || !strings.HasPrefix(err.Error(), want) || !strings.Contains(err.Error(), "napari") {
				t.Errorf("%s: %v", want, err)
			}
		}
	}
}
