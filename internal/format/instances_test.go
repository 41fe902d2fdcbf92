package format

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
)

// put writes a file under dir, and returns its path.
func put(t *testing.T, dir, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, data, 0o666)); err != nil {
		t.Fatal(err)
	}
	return path
}

func encodePNG(img image.Image) []byte {
	var file bytes.Buffer
	_ = png.Encode(&file, img)
	return file.Bytes()
}

func strip(values ...uint8) *image.Gray {
	return &image.Gray{Pix: values, Stride: len(values), Rect: image.Rect(0, 0, len(values), 1)}
}

// objectsOf spells each object's class and area.
func objectsOf(item *annotation.Item) string {
	p, classes := item.Annotations()
	var words []string
	for _, o := range p.Objects {
		words = append(words, fmt.Sprintf("%s=%d", classes.Get(o.Class).Name, o.Mask.Area()))
	}
	return strings.Join(words, " ")
}

func TestOnePictureOfCOCOPassesThrough(t *testing.T) {
	const (
		image139 = `{"id":139,"file_name":"x/a.png","width":4,"height":1,"license":2}`
		records  = `[{"id":9001,"image_id":139,"category_id":18,"iscrowd":0,"area":3,"bbox":[0,0,3,1],"segmentation":[[0,0,3,0,3,1,0,1]]},` +
			`{"id":9018,"image_id":139,"category_id":1,"iscrowd":1,"area":3,"bbox":[1,0,3,1],"segmentation":{"size":[1,4],"counts":[1,3]}}]`
	)
	text := `{"images":[{"id":1,"file_name":"b.png"},` + image139 + `],"annotations":` + records + `,"categories":[{"id":1,"name":"猫😀"},{"id":18,"name":"dog"}]}`
	item := mustLoad(t, save(t, []byte(text)), ReadOptions{Picture: "a.png"})
	want := `{"images":[` + image139 + `],"annotations":` + records + `,"categories":[{"id":1,"name":"\u732b\ud83d\ude00"},{"id":18,"name":"dog"}],`
	if got := string(contents(t, "coco", *item, Options{})); !strings.HasPrefix(got, want) {
		t.Errorf("got %s", got)
	}
	if _, warnings := write(t, "indexed", *item, Options{}); !bytes.Equal(item.Mask.Pix, []uint8{1, 1, 1, 2}) || !strings.Contains(warnings, "crowds") {
		t.Errorf("as a label map it is %v, with warnings %q", item.Mask.Pix, warnings)
	}

	work := project.Project{Size: item.Mask.Rect.Size(), Classes: item.Classes}
	work.SetMask(item)
	work.Objects[1].Mask = rle.Mask{}
	mended := *work.Item(item.Instances)
	mended.Source = item.Source
	if got := string(contents(t, "coco", mended, Options{})); !strings.Contains(got, records[:strings.Index(records, `,{"id":9018`)]+"]") {
		t.Errorf("with the crowd rubbed out, got %s", got)
	}
}

func TestInstancesOfAnnotationFiles(t *testing.T) {
	result := func(score float64, counts string) string {
		return fmt.Sprintf(`{"image_id":42,"category_id":1,"score":%v,"segmentation":{"size":[1,4],"counts":[%s]}}`, score, counts)
	}
	goat := func(x int, group string) string {
		return fmt.Sprintf(`{"label":"goat","group_id":%s,"shape_type":"rectangle","points":[[%d,0],[%[2]d,0]]}`, group, x)
	}
	for name, c := range map[string]struct {
		text             string
		o                ReadOptions
		mask             []uint8
		objects, warning string
	}{
		"a small result is in front": {"[" + result(0.9, "1,1,2") + "," + result(0.9, "0,4") + "]", ReadOptions{}, []uint8{2, 1, 2, 2}, "category 1=1 category 1=4", ""},
		"worthless results": {
			"[" + strings.Repeat(result(0.01, "1,1,2")+",", 300) + result(0.9, "0,3,1") + "]", ReadOptions{}, []uint8{1, 1, 1, 0}, "category 1=3", "under 0.5: 300",
		},
		"a lower threshold": {"[" + result(0.2, "0,3,1") + "]", ReadOptions{MinScore: new(0.1)}, []uint8{1, 1, 1, 0}, "category 1=3", ""},
		"Segment Anything": {
			`{"image":{"image_id":1,"width":4,"height":1,"file_name":"sa.jpg"},"annotations":[{"segmentation":{"size":[1,4],"counts":[3,1]}}]}`,
			ReadOptions{Picture: "other.jpg"}, []uint8{0, 0, 0, 1}, "object=1", `for the picture "sa.jpg", not "other.jpg"`,
		},
		"labelme's groups": {
			`{"imageWidth":4,"imageHeight":1,"shapes":[` + strings.Join([]string{goat(0, "1"), goat(1, "2"), goat(2, "1"), goat(3, "null")}, ",") + `]}`,
			ReadOptions{}, []uint8{1, 2, 1, 3}, "goat=2 goat=1 goat=1", "",
		},
		"YOLO": {"1 0 0 .5 0 .5 1 0 1\n1 .75 0 1 0 1 1 .75 1\n0 .5 0 1 0 1 1 .5 1 0.1", ReadOptions{Size: image.Pt(4, 1)}, []uint8{1, 1, 0, 2}, "class 1=2 class 1=1", "under 0.5: 1"},
	} {
		item := mustLoad(t, save(t, []byte(c.text)), c.o)
		if warnings := strings.Join(item.Warnings, "\n"); !bytes.Equal(item.Mask.Pix, c.mask) || objectsOf(item) != c.objects ||
			!strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: got %v, %s, and warnings %q", name, item.Mask.Pix, objectsOf(item), warnings)
		}
	}
}

func TestYOLOFindsItsPictureAndNames(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, "data.yaml", []byte("names: [cat, dog]"))
	put(t, dir, "images/val/a.png", encodePNG(strip(0, 0, 0, 0)))
	if got := objectsOf(mustLoad(t, put(t, dir, "labels/val/a.txt", []byte("1 0 0 .5 0 .5 1 0 1")), ReadOptions{})); got != "dog=2" {
		t.Errorf("got %s", got)
	}

	item := annotation.Item{Mask: strip(4, 0, 5, 6), Labels: label.Set{label.Named(4, "dog"), label.Named(5, "dog"), label.Named(6, "dog")}}
	for path, want := range map[string]string{filepath.Join(dir, "labels", "b.txt"): "1 ", filepath.Join(t.TempDir(), "b.txt"): "3 "} {
		_, err := Write(t.Context(), path, "yolo", item, Options{})
		if text, _ := os.ReadFile(path); err != nil || strings.Count("\n"+string(text), "\n"+want) != 3 {
			t.Errorf("three dogs are %q, error %v", text, err)
		}
	}
}

func TestOneYOLORowHoldsPartsAndHoles(t *testing.T) {
	rect := func(x0, y0, x1, y1 int) rle.Mask { return rle.FromRect(image.Rect(x0, y0, x1, y1)) }
	want := rect(0, 0, 30, 30).Subtract(rect(5, 5, 20, 20)).Union(rect(10, 10, 15, 15)).Subtract(rect(22, 22, 27, 27)).Union(rect(35, 3, 40, 9))
	item := annotation.Item{Mask: annotation.NewMask(image.Pt(40, 30))}
	want.Paint(item.Mask, 1)
	path, _ := write(t, "yolo", item, Options{})
	if got := mustLoad(t, path, ReadOptions{Size: image.Pt(40, 30)}).Instances.Objects; len(got) != 1 || !got[0].Mask.Equal(want) {
		t.Errorf("%d rows, or other pixels", len(got))
	}
}

// tiff32 is a TIFF of one row of 32-bit samples.
func tiff32(values []uint32) []byte {
	le := func(data []byte, v uint32, n int) []byte {
		return append(data, []byte{byte(v), byte(v >> 8), byte(v >> 16), byte(v >> 24)}[:n]...)
	}
	tags := [][2]uint32{{256, uint32(len(values))}, {257, 1}, {258, 32}, {259, 1}, {262, 1}, {273, 8 + 2 + 8*12 + 4}, {278, 1}, {279, uint32(4 * len(values))}}
	data := le([]byte("II*\x00\x08\x00\x00\x00"), uint32(len(tags)), 2)
	for _, tag := range tags {
		data = le(le(le(le(data, tag[0], 2), 4, 2), 1, 4), tag[1], 4)
	}
	data = le(data, 0, 4)
	for _, v := range values {
		data = le(data, v, 4)
	}
	return data
}

func TestDeepMapsKeepEveryInstance(t *testing.T) {
	for _, cells := range []int{3, 255, 700} {
		grey, rgb := image.NewGray16(image.Rect(0, 0, 2*cells+1, 1)), image.NewRGBA64(image.Rect(0, 0, 2*cells+1, 1))
		wide := make([]uint32, 2*cells+1)
		for x := range wide {
			v := uint16((x + 1) / 2)
			grey.SetGray16(x, 0, color.Gray16{v})
			rgb.SetRGBA64(x, 0, color.RGBA64{v, v, v, 0xffff})
			wide[x] = uint32(v) << 17
		}
		for name, file := range map[string][]byte{"16 bits": encodePNG(grey), "16-bit RGB": encodePNG(rgb), "32 bits": tiff32(wide)} {
			item := mustLoad(t, save(t, file), ReadOptions{})
			for _, f := range []Format{"indexed", "coco", "labelme"} {
				path, _ := write(t, f, *item, Options{})
				p, _ := mustLoad(t, path, ReadOptions{}).Annotations()
				for i, o := range p.Objects {
					if !o.Mask.Equal(rle.FromRect(image.Rect(2*i+1, 0, 2*i+3, 1))) || o.Label != i+1 {
						t.Fatalf("%s as %s: cell %d of %d is label %d at %v", name, f, i+1, cells, o.Label, o.Box)
					}
				}
				if len(p.Objects) != cells {
					t.Errorf("%s as %s: %d of %d cells", name, f, len(p.Objects), cells)
				}
			}
		}
	}
}

func TestADeepPhotoIsNoMap(t *testing.T) {
	img := image.NewGray16(image.Rect(0, 0, 64, 64))
	for i := range img.Pix {
		img.Pix[i] = uint8(i*i/7 + i/3)
	}
	if item, err := Load(save(t, encodePNG(img)), ReadOptions{}); err == nil && item.Deep() {
		t.Errorf("it has %d objects", len(item.Instances.Objects))
	}
}

func TestMasksThatMislead(t *testing.T) {
	whiteFirst := &image.Paletted{Pix: []uint8{1, 0, 1}, Stride: 3, Rect: image.Rect(0, 0, 3, 1), Palette: color.Palette{color.White, color.Black}}
	var asGIF bytes.Buffer
	_ = gif.Encode(&asGIF, whiteFirst, nil)
	for name, c := range map[string]struct {
		file    []byte
		want    []uint8
		warning string
	}{
		"white first":        {encodePNG(whiteFirst), []uint8{0, 1, 0}, ""},
		"white first in GIF": {asGIF.Bytes(), []uint8{0, 1, 0}, ""},
		"spread greys":       {encodePNG(strip(0, 85, 170, 255)), []uint8{0, 85, 170, 254}, "white is label 254"},
		"uneven greys":       {encodePNG(strip(0, 70, 100, 255)), []uint8{0, 70, 100, 255}, `read as "ignore"`},
		"a void":             {encodePNG(strip(0, 1, 2, 255)), []uint8{0, 1, 2, 255}, ""},
		"from 1":             {encodePNG(strip(1, 2, 1)), []uint8{1, 2, 1}, "no pixel is 0"},
	} {
		item := mustLoad(t, save(t, c.file), ReadOptions{})
		if !bytes.Equal(item.Mask.Pix, c.want) || !slices.EqualFunc(item.Warnings, slices.DeleteFunc([]string{c.warning}, func(s string) bool { return s == "" }), strings.Contains) {
			t.Errorf("%s: got %v with warnings %q", name, item.Mask.Pix, item.Warnings)
		}
	}
}

func TestNamesOneFolderUp(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, "class_names.txt", []byte("_background_\ncat\ndog\n"))
	for folder, want := range map[string]string{"SegmentationClass": "dog=1", "SegmentationObject": "object 2=1"} {
		if got := objectsOf(mustLoad(t, put(t, dir, folder+"/a.png", encodePNG(strip(0, 2))), ReadOptions{})); got != want {
			t.Errorf("%s: got %s", folder, got)
		}
	}
}
