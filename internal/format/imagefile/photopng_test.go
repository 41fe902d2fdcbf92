package imagefile

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"image"
	"image/png"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/kerf-cut/kerf/internal/testenv"
)

func TestPaethAgainstItsDefinition(t *testing.T) {
	gap := func(a, b int32) int32 { return max(a-b, b-a) }
	for i := int32(0); i < 1<<24; i += 7 {
		a, b, c := i&255, i>>8&255, i>>16
		want, p := c, a+b-c
		if gap(p, a) <= min(gap(p, b), gap(p, c)) {
			want = a
		} else if gap(p, b) <= gap(p, c) {
			want = b
		}
		if got := paeth(a, b, c); got != want {
			t.Fatalf("paeth(%d, %d, %d) = %d, want %d", a, b, c, got, want)
		}
	}
}

func shortCut(file []byte) *image.NRGBA {
	return inflatePhoto(photoStream(io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file)))))
}

func TestShortCutAgreesWithImagePNG(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 300 {
		w, h := 1+rng.IntN(9), 1+rng.IntN(100)
		rows := make([]byte, h*(1+3*w))
		noise(rows)
		for y := range h {
			rows[y*(1+3*w)] = uint8(rng.IntN(5))
		}
		switch i % 10 {
		case 0:
			rows[0] = 5
		case 1:
			rows = rows[:len(rows)-1]
		case 2:
			rows = append(rows, 0)
		}
		var stream bytes.Buffer
		z, _ := zlib.NewWriterLevel(&stream, zlib.HuffmanOnly)
		_, _ = z.Write(rows)
		_ = z.Close()
		if i%10 == 3 {
			stream.Bytes()[rng.IntN(stream.Len())] ^= 0x10
		}
		header := append(binary.BigEndian.AppendUint64(nil, uint64(w)<<32|uint64(h)), 8, 2, 0, 0, 0)
		file := slices.Concat([]byte("\x89PNG\r\n\x1a\n"), chunk("IHDR", header),
			chunk("IDAT", stream.Bytes()[:5]), chunk("IDAT", stream.Bytes()[5:]), chunk("IEND", nil))
		if i%10 == 4 {
			file[len(file)-13] ^= 1
		}
		got := shortCut(file)
		want, err := png.Decode(bytes.NewReader(file))
		if (got == nil) != (err != nil) || got != nil && !bytes.Equal(got.Pix, want.(*image.RGBA).Pix) {
			t.Fatalf("case %d differs; image/png says %v", i, err)
		}
	}
}

func BenchmarkPhotoPNG(b *testing.B) {
	file, err := os.ReadFile(testenv.Data(b, "photos", "grabcut50", "images", "banana1.png"))
	if err != nil {
		b.Fatal(err)
	}
	b.Run("short cut", func(b *testing.B) {
		for b.Loop() {
			shortCut(file)
		}
	})
	b.Run("image/png", func(b *testing.B) {
		for b.Loop() {
			_, _ = png.Decode(bytes.NewReader(file))
		}
	})
}
