package imagefile

import (
	"bytes"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"
)

var encoders = map[string]func(io.Writer, image.Image) error{
	"png":  png.Encode,
	"bmp":  bmp.Encode,
	"jpeg": func(w io.Writer, m image.Image) error { return jpeg.Encode(w, m, nil) },
	"gif":  func(w io.Writer, m image.Image) error { return gif.Encode(w, m, nil) },
	"tiff": func(w io.Writer, m image.Image) error { return tiff.Encode(w, m, nil) },
}

func encode(t testing.TB, format string, img image.Image) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := encoders[format](&file, img); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func parse(t *testing.T, data []byte) *image.NRGBA {
	t.Helper()
	f, err := Parse(data)
	if err != nil {
		t.Fatal(err)
	}
	return f.Picture()
}

func noise(planes ...[]byte) {
	source := rand.NewChaCha8([32]byte{})
	for _, p := range planes {
		_, _ = source.Read(p)
	}
}

func chunk(kind string, data []byte) []byte { return AppendChunk(nil, kind, data) }

func TestKnownByContentUnderAnyName(t *testing.T) {
	for format := range encoders {
		path := filepath.Join(t.TempDir(), "猫 #1 100%.txt")
		if err := os.WriteFile(path, encode(t, format, image.NewGray(image.Rect(0, 0, 5, 3))), 0o666); err != nil {
			t.Fatal(err)
		}
		if img := mustLoad(t, path); img.Rect != image.Rect(0, 0, 5, 3) || img.NRGBAAt(4, 2) != (color.NRGBA{A: 255}) {
			t.Errorf("%s: bounds %v, pixel %v", format, img.Rect, img.At(4, 2))
		}
	}
}

func TestFastPathsAgreeWithAt(t *testing.T) {
	r := image.Rect(0, 0, 37, 70)
	grey, cmyk, nrgba := image.NewGray(r), image.NewCMYK(r), image.NewNRGBA(r)
	noise(grey.Pix, cmyk.Pix, nrgba.Pix)
	pictures := []image.Image{grey, cmyk, nrgba}
	for _, m := range pictures {
		want := (&File{Image: struct{ image.Image }{m}}).Picture()
		if got := (&File{Image: m}).Picture(); !bytes.Equal(got.Pix, want.Pix) {
			t.Errorf("%T differs by %v on average", m, distance(got.Pix, want.Pix))
		}
	}
}

func TestOrientations(t *testing.T) {
	stored := &image.Gray{Pix: []byte("abcdef"), Stride: 3, Rect: image.Rect(0, 0, 3, 2)}
	for o, want := range []string{"abc def", "abc def", "cba fed", "fed cba", "def abc", "ad be cf", "da eb fc", "fc eb da", "cf be ad", "abc def"} {
		exif := []byte{'M', 'M', 0, '*', 0, 0, 0, 8, 0, 1, 1, 18, 0, 3, 0, 0, 0, 1, 0, byte(o), 0, 0}
		f, err := Parse(slices.Insert(encode(t, "png", stored), 33, chunk("eXIf", exif)...))
		if err != nil {
			t.Fatal(err)
		}
		plane, picture := f.Orientation.Apply(stored), f.Picture()
		if got := string(bytes.Join(slices.Collect(slices.Chunk(plane.Pix, plane.Stride)), []byte(" "))); got != want {
			t.Errorf("orientation %d: got %q, want %q", o, got, want)
		}
		if !bytes.Equal(picture.Pix, (&File{Image: plane}).Picture().Pix) || picture.Rect != plane.Rect {
			t.Errorf("orientation %d: the picture and the plane differ", o)
		}
	}
}

func TestSixteenBitsHaveFullContrast(t *testing.T) {
	for _, c := range []struct {
		samples [3]uint16
		want    [3]uint8
	}{
		{[3]uint16{0, 512, 1023}, [3]uint8{0, 128, 255}},
		{[3]uint16{1000, 1100, 1500}, [3]uint8{0, 51, 255}},
		{[3]uint16{0x1010, 0x8080, 0xc0c0}, [3]uint8{0x10, 0x80, 0xc0}},
		{[3]uint16{0x2020, 0x2020, 0x2020}, [3]uint8{0x20, 0x20, 0x20}},
	} {
		grey, rgb := image.NewGray16(image.Rect(0, 0, 3, 1)), image.NewRGBA64(image.Rect(0, 0, 3, 1))
		for x, v := range c.samples {
			grey.Set(x, 0, color.Gray16{v})
			rgb.Set(x, 0, color.Gray16{v})
		}
		for _, file := range [][]byte{encode(t, "png", grey), encode(t, "tiff", rgb)} {
			if p := parse(t, file).Pix; [3]uint8{p[0], p[5], p[10]} != c.want {
				t.Errorf("%v became %v, want %v", c.samples, p, c.want)
			}
		}
	}
}

func TestHiddenColoursAreDropped(t *testing.T) {
	img := &image.NRGBA{Pix: []byte{9, 8, 7, 0, 200, 100, 50, 1}, Stride: 8, Rect: image.Rect(0, 0, 2, 1)}
	if got := parse(t, encode(t, "png", img)).Pix; !bytes.Equal(got, []byte{0, 0, 0, 0, 200, 100, 50, 1}) {
		t.Errorf("got %v", got)
	}
}

func TestRefusalsNameFileAndCause(t *testing.T) {
	huge := "\x89PNG\r\n\x1a\n" + string(chunk("IHDR", []byte{0, 0, 0x80, 0, 0, 0, 0x80, 0, 8, 2, 0, 0, 0}))
	path := filepath.Join(t.TempDir(), "photo.jpg")
	for content, want := range map[string]string{
		"":                             "empty",
		"hello":                        "not a picture",
		"\x00\x00\x00\x18ftypisom\x00": "ffmpeg",
		"\xff\xd8\xff\xe0":             "truncated",
		huge:                           "32768×32768 pixels is too large: the limit is 250 megapixels",
	} {
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := Load(path); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), path) {
			t.Errorf("%q: error %v should say %q", content, err, want)
		}
	}
}

func TestHasPictureName(t *testing.T) {
	for name, want := range map[string]bool{"a/b.JPG": true, "b.webp": true, "a/._b.jpg": false, "b.kerf": false, "png": false} {
		if HasPictureName(name) != want {
			t.Errorf("%s: want %v", name, want)
		}
	}
}

// TestDamagedFiles is a short, seeded run of what FuzzParse checks.
func TestDamagedFiles(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	img := image.NewGray(image.Rect(0, 0, 9, 7))
	noise(img.Pix)
	exif := encode(t, "tiff", img)
	seeds := [][]byte{
		exif, encode(t, "gif", img), encode(t, "bmp", img),
		slices.Insert(encode(t, "png", img), 33, chunk("eXIf", exif)...),
		slices.Insert(encode(t, "jpeg", img), 2, append([]byte("\xff\xe1\x00\xc8Exif\x00\x00"), exif[:192]...)...),
		append([]byte("RIFF\xff\x00\x00\x00WEBPEXIF\xc0\x00\x00\x00"), exif...),
	}
	for _, path := range samples(t, "*/*.*") {
		seeds = append(seeds, readFile(t, path))
	}
	for i := range 4000 {
		data := slices.Clone(seeds[i%len(seeds)])
		for range 1 + rng.IntN(3) {
			data[rng.IntN(len(data))] ^= 1 << rng.IntN(8)
		}
		data = data[:len(data)-rng.IntN(2)*rng.IntN(len(data))]
		checkAnyBytes(t, data)
	}
}

func BenchmarkLoad(b *testing.B) {
	for format, size := range map[string]image.Point{"png": {640, 480}, "jpeg": {6000, 4000}} {
		b.Run(format, func(b *testing.B) {
			img := image.NewRGBA(image.Rectangle{Max: size})
			noise(img.Pix)
			for i, v := range img.Pix {
				if img.Pix[i] = v%16 + uint8(i%img.Stride/50+i/img.Stride/7); i%4 == 3 {
					img.Pix[i] = 255
				}
			}
			file := encode(b, format, img)
			b.ReportAllocs()
			for b.Loop() {
				f, err := Parse(file)
				if err != nil {
					b.Fatal(err)
				}
				f.Picture()
			}
		})
	}
}
