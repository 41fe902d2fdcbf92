package jpeg

import (
	"bytes"
	"image"
	"image/color"
	stdjpeg "image/jpeg"
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/kerf-cut/kerf/internal/testenv"
)

func TestIDCTAgainstItsDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	basis := func(k, x int) float64 {
		if k == 0 {
			return math.Sqrt(1.0 / 8)
		}
		return math.Cos(float64((2*x+1)*k)*math.Pi/16) / 2
	}
	for range 200 {
		var b block
		var quant [64]uint16
		for range rng.IntN(64) {
			i := rng.IntN(64)
			b[i], quant[i] = int16(rng.IntN(41)-20), uint16(1+rng.IntN(9))
		}
		var got [64]byte
		idct(got[:], 8, &b, prescale(&quant))
		for i, v := range got {
			want := 128.0
			for k, c := range b {
				want += float64(c) * float64(quant[k]) * basis(k%8, i%8) * basis(k/8, i/8)
			}
			if want = min(max(want, 0), 255); math.Abs(float64(v)-want) > 0.52 {
				t.Fatalf("sample %d of %v is %d, want %.2f", i, b, v, want)
			}
		}
	}
}

func decode(t testing.TB, file []byte) image.Image {
	t.Helper()
	d, err := Open(file, nil)
	if err != nil {
		t.Fatal(err)
	}
	img, err := d.Image()
	if err != nil || d.Damaged {
		t.Fatalf("error %v, damaged %v", err, d.Damaged)
	}
	return img
}

func agree(t *testing.T, file []byte) {
	t.Helper()
	want, err := stdjpeg.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	got, size := decode(t, file), want.Bounds().Size()
	sum, worst, n := 0, 0, 0
	for i := 0; i < size.X*size.Y; i, n = i+1+size.X*size.Y>>17, n+3 {
		a := color.NRGBAModel.Convert(got.At(i%size.X, i/size.X)).(color.NRGBA)
		b := color.NRGBAModel.Convert(want.At(i%size.X, i/size.X)).(color.NRGBA)
		for _, gap := range []int{int(a.R) - int(b.R), int(a.G) - int(b.G), int(a.B) - int(b.B)} {
			sum, worst = sum+max(gap, -gap), max(worst, gap, -gap)
		}
	}
	// A chroma sample that rounds the other way moves blue by nearly 2.
	if worst > 3 || sum > n/10+9 {
		t.Errorf("%v: samples differ by %d at worst, and %.3f on average", size, worst, float64(sum)/float64(n))
	}
}

func TestAgreesWithImageJPEG(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 30 {
		img := image.NewRGBA(image.Rect(0, 0, 1+rng.IntN(70), 1+rng.IntN(300)))
		_, _ = rand.NewChaCha8([32]byte{byte(i)}).Read(img.Pix)
		var file bytes.Buffer
		if err := stdjpeg.Encode(&file, img, &stdjpeg.Options{Quality: 10 + 3*i}); err != nil {
			t.Fatal(err)
		}
		agree(t, file.Bytes())
	}
}

func photo(t testing.TB, name string) []byte {
	file, err := os.ReadFile(testenv.Data(t, "formats", "jpeg", name+".jpg"))
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestPhotosAgreeWithImageJPEG(t *testing.T) {
	for _, name := range []string{"testorig", "progressive_cat", "progressive_3", "fox410", "down_sampled_grayscale_prog", "cymk"} {
		agree(t, photo(t, name))
	}
}

func BenchmarkDecode(b *testing.B) {
	file := photo(b, "medium_horiz_samp_2500x1786")
	b.Run("to RGB", func(b *testing.B) {
		for b.Loop() {
			decode(b, file)
		}
	})
	b.Run("image/jpeg to YCbCr", func(b *testing.B) {
		for b.Loop() {
			_, _ = stdjpeg.Decode(bytes.NewReader(file))
		}
	})
}
