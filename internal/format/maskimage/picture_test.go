package maskimage_test

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/bmp"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/maskimage"
)

var (
	transparent = color.NRGBA{}
	black       = color.NRGBA{A: 255}
	white       = color.NRGBA{255, 255, 255, 255}
	red         = color.NRGBA{255, 0, 0, 255}
	green       = color.NRGBA{0, 255, 0, 255}
	blue        = color.NRGBA{0, 0, 255, 255}
	area        = image.Rect(0, 0, 120, 90)
)

func grey(v uint8) color.NRGBA { return color.NRGBA{v, v, v, 255} }

func save(t *testing.T, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "mask")
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func mustLoad(t *testing.T, path string, o format.ReadOptions) *annotation.Item {
	t.Helper()
	m, err := format.Load(path, o)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func asPNG(img image.Image) []byte {
	var file bytes.Buffer
	_ = png.Encode(&file, img)
	return file.Bytes()
}

func asJPEG(img image.Image, quality int) []byte {
	var file bytes.Buffer
	_ = jpeg.Encode(&file, img, &jpeg.Options{Quality: quality})
	return file.Bytes()
}

func mistakes(a, b *image.Gray) (n int) {
	if a.Rect != b.Rect {
		return math.MaxInt
	}
	for i, v := range a.Pix {
		if v != b.Pix[i] {
			n++
		}
	}
	return n
}

func plane(at func(x, y int) uint8) *image.Gray {
	m := image.NewGray(area)
	for i := range m.Pix {
		m.Pix[i] = at(i%m.Stride, i/m.Stride)
	}
	return m
}

// depths gives how far a pixel lies inside each of two discs that overlap.
func depths(x, y int) [2]float64 {
	return [2]float64{30 - math.Hypot(float64(x)-43.2, float64(y)-44.7), 22 - math.Hypot(float64(x)-82.4, float64(y)-48.1)}
}

// discs returns a background and two discs with the given values.
func discs(values ...uint8) *image.Gray {
	return plane(func(x, y int) uint8 {
		v := values[0]
		for i, depth := range depths(x, y) {
			if depth > 0 {
				v = values[i+1]
			}
		}
		return v
	})
}

// painted draws the same in colours, with edges about blur pixels wide.
func painted(blur float64, colours ...color.NRGBA) *image.NRGBA {
	img := image.NewNRGBA(area)
	for i := range len(img.Pix) / 4 {
		c := colours[0]
		for j, depth := range depths(i%area.Dx(), i/area.Dx()) {
			a := 1 / (1 + math.Exp(-4*depth/(blur+1e-9)))
			mix := func(under, over uint8) uint8 { return uint8(math.Round(float64(under)*(1-a) + float64(over)*a)) }
			over := colours[j+1]
			c = color.NRGBA{mix(c.R, over.R), mix(c.G, over.G), mix(c.B, over.B), mix(c.A, over.A)}
		}
		img.SetNRGBA(i%area.Dx(), i/area.Dx(), c)
	}
	return img
}

func deep(values ...uint16) *image.Gray16 {
	img := image.NewGray16(area)
	for i, v := range discs(0, 1, 2).Pix {
		img.SetGray16(i%area.Dx(), i/area.Dx(), color.Gray16{values[v]})
	}
	return img
}

func TestKindsOfMask(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	noise := plane(func(int, int) uint8 { return uint8(rng.Int()) })
	tiles := plane(func(x, y int) uint8 { return uint8(x/8 + y/6*15) })
	stripes := plane(func(x, _ int) uint8 { return uint8(2 * x) })
	cutout := painted(2, transparent, black, black)
	for i := range noise.Pix {
		cutout.Pix[4*i] = noise.Pix[i]
	}
	lines := discs(0, 255, 255)
	for i := 5; i < len(lines.Pix); i += 10 {
		lines.Pix[i] = uint8(i % 120 / 10)
	}
	onceJPEG, _ := jpeg.Decode(bytes.NewReader(asJPEG(discs(0, 255, 255), 90)))
	shades := image.NewPaletted(area, nil)
	for i := range uint8(16) {
		shades.Palette = append(shades.Palette, grey(255-17*i))
	}
	draw.Draw(shades, area, painted(3, black, white, white), image.Point{}, draw.Src)
	var greyBMP bytes.Buffer
	_ = bmp.Encode(&greyBMP, discs(0, 255, 255))
	indexed := &image.Paletted{Pix: discs(2, 0, 1).Pix, Stride: area.Dx(), Rect: area, Palette: color.Palette{red, red, black}}
	binary, two := discs(0, 1, 1), discs(0, 1, 2)

	for name, c := range map[string]struct {
		file     []byte
		want     *image.Gray
		mistakes int
	}{
		"indexed":             {asPNG(indexed), discs(2, 0, 1), 0},
		"grey with ignore":    {asPNG(discs(0, 15, 255)), discs(0, 15, 255), 0},
		"grey noise":          {asPNG(noise), noise, 0},
		"grey tiles":          {asPNG(tiles), tiles, 0},
		"grey stripes":        {asPNG(stripes), stripes, 0},
		"grey as RGB":         {asPNG(painted(0, black, grey(3), grey(7))), discs(0, 3, 7), 0},
		"0 and 1":             {asPNG(binary), binary, 0},
		"0 and 255":           {asPNG(discs(0, 255, 255)), binary, 0},
		"all white":           {asPNG(discs(255, 255, 255)), discs(1, 1, 1), 0},
		"BMP":                 {greyBMP.Bytes(), binary, 0},
		"16 bits, small":      {asPNG(deep(0, 4, 9)), discs(0, 4, 9), 0},
		"16 bits, binary":     {asPNG(deep(0, 65535, 65535)), binary, 0},
		"16 bits, large":      {asPNG(deep(0, 26001, 24000)), discs(0, 2, 1), 0},
		"colours":             {asPNG(painted(0, black, green, red)), discs(0, 2, 1), 0},
		"colours on white":    {asPNG(painted(0, white, blue, red)), two, 0},
		"colours on alpha":    {asPNG(painted(0, transparent, black, red)), two, 0},
		"VOC colours":         {asPNG(painted(0, black, color.NRGBA{192, 128, 128, 255}, color.NRGBA{224, 224, 192, 255})), discs(0, 15, 255), 0},
		"cut-out":             {asPNG(cutout), binary, 20},
		"anti-aliased":        {asPNG(painted(1, black, white, white)), binary, 10},
		"blurred":             {asPNG(painted(12, black, white, white)), binary, 120},
		"soft greys":          {asPNG(painted(1.5, black, grey(128), white)), two, 20},
		"soft colours":        {asPNG(painted(2, black, red, green)), two, 20},
		"JPEG":                {asJPEG(discs(0, 255, 255), 75), binary, 0},
		"once a JPEG":         {asPNG(onceJPEG), binary, 0},
		"soft with a palette": {asPNG(shades), binary, 120},
		"thin labels":         {asPNG(lines), lines, 0},
		"poor JPEG":           {asJPEG(discs(0, 255, 255), 20), binary, 10},
		"JPEG of 0 and 1":     {asJPEG(binary, 100), binary, 400},
		"JPEG with greys":     {asJPEG(discs(0, 128, 255), 75), two, 10},
		"JPEG with colours":   {asJPEG(painted(0, black, red, green), 75), two, 60},
	} {
		t.Run(name, func(t *testing.T) {
			m := mustLoad(t, save(t, c.file), format.ReadOptions{})
			if n := mistakes(m.Mask, c.want); n > c.mistakes || len(m.Labels) != len(annotation.Complete(nil, c.want)) {
				t.Errorf("%d wrong pixels, %d labels", n, len(m.Labels))
			}
		})
	}
}

func TestGrabCutOnRequest(t *testing.T) {
	path := save(t, asPNG(discs(2, 3, 1)))
	if mistakes(mustLoad(t, path, format.ReadOptions{GrabCut: true}).Mask, discs(0, 1, 1)) > 0 ||
		mistakes(mustLoad(t, path, format.ReadOptions{}).Mask, discs(2, 3, 1)) > 0 {
		t.Error("the four values should merge on request, and only then")
	}
	if _, err := format.Load(save(t, asPNG(discs(0, 4, 1))), format.ReadOptions{GrabCut: true}); err == nil {
		t.Error("4 is no GrabCut value")
	}
}

func TestOtherSizeGivesBoth(t *testing.T) {
	path, size := save(t, asPNG(discs(0, 1, 2))), image.Pt(64, 48)
	_, errMask := format.Load(path, format.ReadOptions{Size: size})
	_, _, errScribbles := maskimage.LoadScribbles(path, size)
	for _, err := range []error{errMask, errScribbles} {
		if err == nil || slices.ContainsFunc([]string{path, "120×90", "64×48"}, func(s string) bool { return !strings.Contains(err.Error(), s) }) {
			t.Errorf("error: %v", err)
		}
	}
}

func TestKindsOfScribbles(t *testing.T) {
	for name, c := range map[string]struct {
		file     []byte
		want     *image.Gray
		mistakes int
	}{
		"grey":               {asPNG(discs(0, 3, 1)), discs(0, 3, 1), 0},
		"grey as RGB":        {asPNG(painted(0, black, grey(2), grey(1))), discs(0, 2, 1), 0},
		"16 bits":            {asPNG(deep(0, 2, 1)), discs(0, 2, 1), 0},
		"blank":              {asPNG(painted(0, black, black, black)), discs(0, 0, 0), 0},
		"one colour":         {asPNG(painted(0, black, white, white)), discs(0, 2, 2), 0},
		"red and blue":       {asPNG(painted(0, white, red, blue)), discs(0, 2, 1), 0},
		"black and white":    {asPNG(painted(0, transparent, white, black)), discs(0, 2, 1), 0},
		"black on alpha":     {asPNG(painted(0, transparent, black, black)), discs(0, 2, 2), 0},
		"anti-aliased brush": {asPNG(painted(1, white, green, red)), discs(0, 2, 1), 10},
		"compressed as JPEG": {asJPEG(painted(0, black, green, red), 80), discs(0, 2, 1), 60},
	} {
		got, _, err := maskimage.LoadScribbles(save(t, c.file), area.Size())
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if n := mistakes(got, c.want); n > c.mistakes {
			t.Errorf("%s: %d wrong pixels", name, n)
		}
	}
}

func TestSoftLayerInAPaletteIsReadByColour(t *testing.T) {
	palette := color.Palette{color.NRGBA{}}
	for _, c := range []color.NRGBA{red, blue} {
		for _, c.A = range []uint8{255, 200, 40} {
			palette = append(palette, c)
		}
	}
	// Two upright bars, red and then blue, each fading out to its right.
	index := map[int]uint8{2: 1, 3: 1, 4: 1, 5: 2, 6: 3, 12: 4, 13: 4, 14: 4, 15: 5, 16: 6}
	layer := image.NewPaletted(area, palette)
	layer.Pix = plane(func(x, _ int) uint8 { return index[x/4] }).Pix
	want := plane(func(x, _ int) uint8 { return [...]uint8{0, 2, 2, 0, 1, 1, 0}[index[x/4]] })

	path := save(t, asPNG(layer))
	marks, _, err := maskimage.LoadScribbles(path, image.Point{})
	if err != nil {
		t.Fatal(err)
	}
	if inMarks, inMask := mistakes(marks, want), mistakes(mustLoad(t, path, format.ReadOptions{}).Mask, want); inMarks+inMask > 0 {
		t.Errorf("%d marks and %d of the mask's pixels are wrong", inMarks, inMask)
	}
}

func TestFuzzedPictures(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 600 {
		img := image.NewNRGBA(image.Rect(0, 0, 1+rng.IntN(20), 1+rng.IntN(20)))
		levels := 1 + rng.IntN(6)
		for j := range img.Pix {
			if img.Pix[j] = uint8(255 - rng.IntN(levels)*51); j%4 == 3 && i%2 == 0 {
				img.Pix[j] = 255
			}
		}
		file := asPNG(img)
		if i%3 == 0 {
			file = asJPEG(img, 50)
		}
		path := save(t, file)
		if m, err := format.Load(path, format.ReadOptions{}); err == nil && m.Mask.Rect != img.Rect {
			t.Fatalf("case %d: mask bounds %v", i, m.Mask.Rect)
		}
		if marks, _, err := maskimage.LoadScribbles(path, image.Point{}); err == nil && marks.Rect != img.Rect {
			t.Fatalf("case %d: scribble bounds %v", i, marks.Rect)
		}
	}
}
