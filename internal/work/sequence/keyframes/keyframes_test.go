package keyframes

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/work/sequence/frames"
)

// A mask has three places for a square, side by side.
var bounds = image.Rect(0, 0, 112, 48)

func place(i int) image.Rectangle { return image.Rect(16+32*i, 16, 32+32*i, 32) }

func painted(img draw.Image, colours ...color.Color) image.Image {
	for i, c := range colours {
		if c != nil {
			draw.Draw(img, place(i), image.NewUniform(c), image.Point{}, draw.Src)
		}
	}
	return img
}

func asPNG(img image.Image) string {
	var file bytes.Buffer
	_ = png.Encode(&file, img)
	return file.String()
}

func greys(values ...uint8) string {
	var colours []color.Color
	for _, v := range values {
		colours = append(colours, color.Gray{v})
	}
	return asPNG(painted(image.NewGray(bounds), colours...))
}

func deep(values ...uint16) string {
	var colours []color.Color
	for _, v := range values {
		colours = append(colours, color.Gray16{v})
	}
	return asPNG(painted(image.NewGray16(bounds), colours...))
}

func on(background color.Color, colours ...color.Color) image.Image {
	img := image.NewNRGBA(bounds)
	draw.Draw(img, bounds, image.NewUniform(background), image.Point{}, draw.Src)
	return painted(img, colours...)
}

func rgb(colours ...color.Color) string { return asPNG(on(black, colours...)) }

func lossy(quality int, colours ...color.Color) string {
	var file bytes.Buffer
	_ = jpeg.Encode(&file, on(black, colours...), &jpeg.Options{Quality: quality})
	return file.String()
}

func indexed(p color.Palette, colours ...color.Color) string {
	return asPNG(painted(image.NewPaletted(bounds, p), colours...))
}

// shapes takes for each place a label and a group, as in "cat 2", or "".
func shapes(objects ...string) string {
	var list []string
	for i, o := range objects {
		if name, group, _ := strings.Cut(o+" null", " "); o != "" {
			r := place(i)
			list = append(list, fmt.Sprintf(`{"label":%q,"group_id":%s,"shape_type":"polygon","points":[[%d,16],[%d,16],[%[4]d,31],[%[3]d,31]]}`,
				name, strings.Fields(group)[0], r.Min.X, r.Max.X-1))
		}
	}
	return `{"shapes":[` + strings.Join(list, ",") + `],"imagePath":"STEM.png","imageData":null,"imageWidth":112,"imageHeight":48}`
}

// twoRows is YOLO for objects of one class at the first two places.
const twoRows = "0 .15 .3 .28 .3 .28 .7 .15 .7\n0 .43 .3 .57 .3 .57 .7 .43 .7\n"

var (
	red   = color.NRGBA{250, 10, 10, 255}
	green = color.NRGBA{10, 200, 10, 255}
	blue  = color.NRGBA{10, 10, 250, 255}
)

func read(t *testing.T, masks map[string]string) (*Set, error) {
	t.Helper()
	write := func(contents map[string]string) string {
		dir := t.TempDir()
		for name, text := range contents {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(strings.Replace(text, "STEM", codec.Stem(name), 1)), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		return dir
	}
	s, err := frames.Open(t.Context(), write(map[string]string{"00.png": greys(), "01.png": greys(), "02.png": greys()}))
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	return Read(t.Context(), write(masks), s, textfile.Encoding{})
}

// ids spells out each key frame's object at each place, with x for "ignore".
func ids(s *Set) string {
	var keys []string
	for _, key := range s.Keys {
		var words []string
		for i := range 3 {
			at := image.Pt(place(i).Min.X+8, 24)
			words = append(words, "0")
			for id, mask := range key.Masks {
				if mask.Contains(at) {
					words[i] = fmt.Sprint(id)
				}
			}
			if key.Ignore.Contains(at) {
				words[i] = "x"
			}
		}
		keys = append(keys, strings.Join(words, " "))
	}
	return strings.Join(keys, ", ")
}

func TestObjectsAgreeAcrossKeyFrames(t *testing.T) {
	palette := color.Palette{black, red, green, blue}
	for name, c := range map[string]struct {
		masks   map[string]string
		want    string
		warning string
	}{
		"indexed":               {map[string]string{"0.png": indexed(palette, red, green, blue), "2.png": indexed(palette, blue)}, "1 2 3, 3 0 0", ""},
		"black and white":       {map[string]string{"0.png": greys(255), "1.png": greys(), "2.jpg": lossy(80, nil, white)}, "1 0 0, 0 0 0, 0 1 0", ""},
		"grey ids and void":     {map[string]string{"0.png": greys(2, 7, 255), "2.png": greys(7)}, "2 7 x, 7 0 0", ""},
		"greys spread to white": {map[string]string{"0.png": greys(85, 170, 255), "1.png": greys(255), "2.png": greys(85, 255)}, "85 170 254, 254 0 0, 85 254 0", "white"},
		"colours":               {map[string]string{"0.png": rgb(red, green), "1.png": rgb(green), "2.png": rgb(blue, green, red)}, "1 2 0, 2 0 0, 3 2 1", ""},
		"one colour each":       {map[string]string{"0.png": rgb(red), "2.png": rgb(green)}, "1 0 0, 2 0 0", ""},
		"white among colours":   {map[string]string{"0.png": rgb(red, white), "2.png": rgb(white)}, "1 2 0, 2 0 0", ""},
		"on a clear layer":      {map[string]string{"0.png": asPNG(on(color.NRGBA{}, red, green)), "2.png": asPNG(on(color.NRGBA{}, green))}, "1 2 0, 2 0 0", ""},
		"compressed colours":    {map[string]string{"0.jpg": lossy(90, red, green), "2.jpg": lossy(60, green)}, "1 2 0, 2 0 0", "noise"},
		"colours of VOC":        {map[string]string{"0.png": rgb(color.NRGBA{0, 128, 0, 255}), "2.png": rgb(color.NRGBA{128, 128, 0, 255}, color.NRGBA{224, 224, 192, 255})}, "2 0 0, 3 x 0", ""},
		"16 bits":               {map[string]string{"0.png": deep(1000, 3, 257), "1.png": deep(257), "2.png": deep(3, 40000)}, "1000 3 257, 257 0 0, 3 40000 0", ""},
		"255 among 16 bits":     {map[string]string{"0.png": deep(255, 300), "1.png": deep(255), "2.png": deep(3, 255)}, "255 300 0, 255 0 0, 3 255 0", ""},
		"16-bit white":          {map[string]string{"0.png": deep(65535), "2.png": greys(0, 255)}, "1 0 0, 0 1 0", ""},
		"a mended output":       {map[string]string{"0.png": rgb(red, blue), "2.png": indexed(color.Palette{black, blue, red}, red)}, "2 1 0, 2 0 0", ""},
		"names":                 {map[string]string{"00.json": shapes("cat", "dog"), "02.json": shapes("dog")}, "1 2 0, 2 0 0", ""},
		"groups":                {map[string]string{"00.json": shapes("cat 7", "cat 300"), "02.json": shapes("cat 300")}, "7 300 0, 300 0 0", ""},
		"namesakes":             {map[string]string{"0.txt": twoRows, "2.txt": twoRows}, "1 2 0, 1 2 0", "their order"},
		"other files":           {map[string]string{"00.json": shapes("cat"), "00.png": greys(), "labels.txt": "cat", "Thumbs.db": "", "._2.png": "", "02-mask.png": greys(0, 255)}, "1 0 0, 0 1 0", ""},
	} {
		s, err := read(t, c.masks)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		warnings := strings.Join(s.Warnings, "\n")
		if got := ids(s); got != c.want || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: got %s with the warnings %q; want %s", name, got, warnings, c.want)
		}
	}
}

func TestColoursAndClassesAreKept(t *testing.T) {
	for want, masks := range map[string]map[string]string{
		"object #fa0a0a object #0ac80a ": {"0.png": rgb(red), "1.png": rgb(green)},
		"object #ffffff ":                {"0.png": greys(255)},
		"cat #e69f00 dog #56b4e9 ":       {"00.json": shapes("cat"), "1.json": shapes("dog")},
	} {
		s, err := read(t, masks)
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for _, o := range s.Objects {
			got += s.Classes.Get(o.Class).Name + " " + label.Hex(o.Label.Color) + " "
		}
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	mostlyRed := on(white).(*image.NRGBA)
	draw.Draw(mostlyRed, bounds.Inset(4), image.NewUniform(red), image.Point{}, draw.Src)
	for want, masks := range map[string]map[string]string{
		"3.png: no frame has":                       {"0.png": greys(1), "3.png": greys(1)},
		"1.png are two masks for the frame 01":      {"01.png": greys(1), "1.png": greys(1)},
		"0.png: the mask has a size of 5×5":         {"0.png": asPNG(image.NewGray(image.Rect(0, 0, 5, 5)))},
		"0.png: the PNG file is truncated":          {"0.png": greys(1)[:60]},
		"there is no mask here":                     {"notes.txt": "words"},
		"no object to follow":                       {"0.png": greys()},
		"2.png: the colour #0ac80a has the index":   {"0.png": indexed(color.Palette{black, red, green}, red, green), "2.png": indexed(color.Palette{black, green}, green)},
		"the colour #fa0a0a is the background here": {"0.png": asPNG(on(white, red)), "2.png": asPNG(mostlyRed)},
	} {
		if _, err := read(t, masks); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
