package imagefile

import (
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/testenv"
)

// exotic maps the files that are refused to the cause that the error must name.
var exotic = map[string]string{
	"testimgari.jpg": "arithmetic coding",
	"testorig12.jpg": "12-bit",
	"anim.webp":      "animation",
}

func mustLoad(t *testing.T, path string) *image.NRGBA {
	t.Helper()
	img, err := Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return img
}

// distance is the mean difference of two pictures' samples.
func distance(a, b []byte) float64 {
	if len(a) != len(b) {
		return math.Inf(1)
	}
	sum := 0
	for i := range a {
		sum += int(max(a[i], b[i]) - min(a[i], b[i]))
	}
	return float64(sum) / float64(len(a))
}

const pillowPixels = `
import os, sys, numpy as np
from PIL import Image, ImageOps
for path in sys.argv[2:]:
    if path.endswith(("rgba32.bmp", "pal4rle.bmp", "tbbn0g04.png", "tbwn0g16.png", "rgb32f_color.tiff", "_cmyk.tiff")):  # Pillow 9 misreads these
        continue
    im = ImageOps.exif_transpose(Image.open(path))
    if im.mode.startswith("I"):
        im = Image.fromarray((np.array(im) >> 8).astype("uint8"))
    pixels = np.array(im.convert("RGBA"))
    pixels[pixels[..., 3] == 0] = 0
    pixels.tofile(os.path.join(sys.argv[1], os.path.basename(path)))
`

func TestPeerEveryFileAgreesWithPillow(t *testing.T) {
	all, _ := filepath.Glob(testenv.Data(t, "formats", "*", "*.*"))
	var ordinary []string
	for _, path := range all {
		if cause, ok := exotic[filepath.Base(path)]; ok {
			if _, err := Load(path); err == nil || !strings.Contains(err.Error(), cause) || !strings.Contains(err.Error(), convertHint) {
				t.Errorf("%s: error %v should name %q and a way out", path, err, cause)
			}
		} else {
			ordinary = append(ordinary, path)
		}
	}
	if len(ordinary) < 200 {
		t.Fatalf("only %d files", len(ordinary))
	}
	dir := t.TempDir()
	testenv.Python(t, "PIL, numpy", pillowPixels, append([]string{dir}, ordinary...)...)
	for _, path := range ordinary {
		f, err := Read(path)
		if err != nil {
			t.Error(err)
			continue
		}
		tolerance := 0.5
		if f.Lossy {
			tolerance = 2 // Pillow interpolates the chroma
		}
		want, err := os.ReadFile(filepath.Join(dir, filepath.Base(path)))
		if d := distance(f.Picture().Pix, want); err == nil && d > tolerance {
			t.Errorf("%s: samples differ by %.2f on average", path, d)
		}
	}
}

func TestAllOrientationsShowTheSamePhoto(t *testing.T) {
	want := mustLoad(t, testenv.Data(t, "formats", "exif", "Portrait_1.jpg"))
	for o := range 9 {
		got := mustLoad(t, testenv.Data(t, "formats", "exif", fmt.Sprintf("Portrait_%d.jpg", o)))
		// Each has its own number printed on it.
		if d := distance(got.Pix, want.Pix); got.Rect != want.Rect || d > 3 {
			t.Errorf("orientation %d: bounds %v, distance %.1f", o, got.Rect, d)
		}
	}
}

func TestTruncatedFilesSaySo(t *testing.T) {
	for _, name := range []string{
		"jpeg/testorig.jpg", "jpeg/progressive_cat.jpg", "reference_png/tux.png", "bmp/rgb24.bmp", "bmp/pal8rle.bmp",
		"tiff/video-001.tiff", "tiff/video-001-uncompressed.tiff", "webp/tux.lossless.webp", "webp/yellow_rose.lossy.webp",
	} {
		data, err := os.ReadFile(testenv.Data(t, "formats", name))
		if err != nil {
			t.Fatal(err)
		}
		for _, n := range []int{20, len(data) / 10, len(data) / 2, len(data) * 9 / 10} {
			if _, err := Parse(data[:n]); err == nil || !strings.Contains(err.Error(), "truncated") {
				t.Errorf("%s cut to %d bytes: %v", name, n, err)
			}
		}
	}
}
