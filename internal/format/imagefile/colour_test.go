package imagefile

import (
	"bytes"
	"image"
	"image/color"
	"io"
	"path/filepath"
	"slices"
	"testing"

	"github.com/kerf-cut/kerf/internal/format/imagefile/profile"
	"github.com/kerf-cut/kerf/internal/testenv"
)

func tagged(t *testing.T, format string, o Original) []byte {
	t.Helper()
	var file bytes.Buffer
	tag := map[string]func(io.Writer) io.Writer{"png": o.TagPNG, "jpeg": o.TagJPEG}[format]
	if err := encoders[format](tag(&file), o.Pixels); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func plain(c ...byte) *image.NRGBA {
	return &image.NRGBA{Pix: slices.Repeat(append(c, 255), 64), Stride: 32, Rect: image.Rect(0, 0, 8, 8)}
}

func TestWideGamutIsShownInSRGBAndKeptForExport(t *testing.T) {
	// sRGB's red is 234, 51, 35 in Display P3, and 219, 0, 0 in Adobe RGB.
	for _, o := range []Original{
		{Pixels: plain(234, 51, 35), Profile: profile.ForPrimaries(12)},
		{Pixels: plain(219, 0, 0), Profile: append(profile.AdobeRGB(), make([]byte, 70000)...)}, // two JPEG segments
	} {
		for _, format := range []string{"png", "jpeg"} {
			path := writeFile(t, tagged(t, format, o))
			shown := mustLoad(t, path)
			if distance(shown.Pix, plain(255, 0, 0).Pix) > 1 {
				t.Errorf("%s: %v shows as %v", format, o.Pixels.Pix[:3], shown.Pix[:3])
			}
			kept := LoadOriginal(path, shown)
			if !bytes.Equal(kept.Profile, o.Profile) || distance(kept.Pixels.Pix, o.Pixels.Pix) > 1 {
				t.Errorf("%s: the original is %v", format, kept.Pixels.Pix[:3])
			}
			if red := kept.Colour(color.NRGBA{255, 0, 0, 255}); distance([]byte{red.R, red.G, red.B}, o.Pixels.Pix[:3]) > 3 {
				t.Errorf("%s: red is %v in the picture's own space", format, red)
			}
			if other := plain(1, 2, 3); LoadOriginal(path, other).Pixels != other {
				t.Errorf("%s: a file that has changed was taken for the original", format)
			}
			if mask := parse(t, readFile(t, path)); distance(mask.Pix, o.Pixels.Pix) > 1 {
				t.Errorf("%s: a mask's colours became %v", format, mask.Pix[:3])
			}
		}
	}
}

func TestABadProfileOnlyWarns(t *testing.T) {
	shown, err := Show(writeFile(t, tagged(t, "png", Original{Pixels: plain(9, 8, 7), Profile: profile.AdobeRGB()[:200]})), View{})
	if err != nil || len(shown.Warnings) != 1 || !bytes.Equal(shown.Pixels.Pix, plain(9, 8, 7).Pix) {
		t.Errorf("got %v, %v", shown, err)
	}
}

func TestCamerasNameAdobeRGBInExif(t *testing.T) {
	const exif = "MM\x00*\x00\x00\x00\x08" +
		"\x00\x01\x87\x69\x00\x04\x00\x00\x00\x01\x00\x00\x00\x16" +
		"\x00\x01\xa0\x05\x00\x04\x00\x00\x00\x01\x00\x00\x00\x24" +
		"\x00\x01\x00\x01\x00\x02\x00\x00\x00\x04R03\x00"
	f, err := Parse(slices.Insert(encode(t, "png", plain(1, 2, 3)), 33, chunk("eXIf", []byte(exif))...))
	if err != nil || !bytes.Equal(f.Profile, profile.AdobeRGB()) {
		t.Errorf("no Adobe RGB profile; error %v", err)
	}
}

const littleCMS = `
import io, sys
from PIL import Image, ImageCms
im = Image.open(sys.argv[1])
im = ImageCms.profileToProfile(im, io.BytesIO(im.info["icc_profile"]), ImageCms.createProfile("sRGB"),
                               renderingIntent=1, outputMode="RGB", flags=0x2000)  # with black point compensation
sys.stdout.buffer.write(im.convert("RGBA").tobytes())
`

func TestPeerProfilesAgreeWithLittleCMS(t *testing.T) {
	var paths []string
	for _, p := range [][]byte{profile.AdobeRGB(), profile.ForPrimaries(9), profile.ForPrimaries(12)} {
		paths = append(paths, writeFile(t, tagged(t, "png", Original{Pixels: drawn("rgb"), Profile: p})))
	}
	photos, _ := filepath.Glob(testenv.Data(t, "formats", "jpeg", "*.jpg"))
	for _, path := range photos {
		if f, err := Read(path); err == nil && profile.Space(f.Profile) == profile.CMYK {
			paths = append(paths, path)
		}
	}
	for _, path := range paths {
		if d := distance(mustLoad(t, path).Pix, []byte(testenv.Python(t, "PIL", littleCMS, path))); d > 1 {
			t.Errorf("%s: samples differ by %.2f on average", path, d)
		}
	}
}
