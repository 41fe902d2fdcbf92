package format

import (
	"bytes"
	"image"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

const (
	labelmeSample = `{"imagePath": "..\\photos\\a.jpg", "imageData": null, "imageWidth": 4, "imageHeight": 3.0, "shapes": [
		{"label": "zèbre", "points": [[2.5, 1], [0, 0]], "shape_type": "rectangle"},
		{"label": "ant", "points": [[0, 2], [1, 2], [1, 2]]},
		{"label": "__ignore__", "points": [[3, 0], [3, 2], [3, 1]], "shape_type": "polygon", "group_id": null},
		{"label": "_background_", "points": [[0, 0], [0, 0]], "shape_type": "rectangle"}]}`
	cocoSample = `{"categories": [{"id": 7, "name": "cat"}], "images": [
		{"id": 1, "file_name": "x/a.jpg", "width": 4, "height": 3}, {"id": "two", "file_name": "y\\a.jpg", "width": "2", "height": 1}],
		"annotations": [
		{"image_id": 1, "category_id": 7, "area": 1, "segmentation": {"size": [3, 4], "counts": [0, 1, 11]}},
		{"image_id": 1, "category_id": 7, "area": 4, "segmentation": [[0, 0, 2, 0, 2, 2, 0, 2]]},
		{"image_id": 1, "category_id": 8, "area": 2, "segmentation": {"size": [3, 4], "counts": ":2"}},
		{"image_id": 1, "category_id": 8, "bbox": [0, 0, 1, 1], "segmentation": []}]}`
	resultsSample = `[{"image_id": 42, "category_id": 1, "score": 0.9, "segmentation": {"size": [1, 3], "counts": "12"}},
		{"image_id": 43, "category_id": 1, "score": 0.9, "segmentation": {"size": [1, 2], "counts": "02"}}]`
)

func TestAnnotationFiles(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(labelmeSample)
	fromLabelme := []uint8{0, 2, 2, 255, 2, 2, 2, 255, 1, 1, 0, 255}
	for name, c := range map[string]struct {
		text, picture string
		want          []uint8
		names         string
	}{
		"labelme":           {labelmeSample, "", fromLabelme, "background,ant,zèbre,ignore"},
		"labelme in UTF-16": {utf16, "", fromLabelme, "background,ant,zèbre,ignore"},
		"COCO":              {cocoSample, "data/x/a.jpg", []uint8{1, 2, 0, 0, 2, 2, 0, 3, 0, 0, 0, 3}, "background,cat,cat 2,category 8"},
		"COCO, no objects":  {cocoSample, "y/a.jpg", []uint8{0, 0}, "background"},
		"COCO results":      {resultsSample, "000042.jpg", []uint8{0, 1, 1}, "background,category 1"},
	} {
		m := mustLoad(t, save(t, []byte(c.text)), ReadOptions{Picture: c.picture})
		var names []string
		for _, l := range m.Labels {
			names = append(names, l.Name)
		}
		if !bytes.Equal(m.Mask.Pix, c.want) || strings.Join(names, ",") != c.names {
			t.Errorf("%s: got %v with %q", name, m.Mask.Pix, names)
		}
	}
}

func TestBadAnnotationFiles(t *testing.T) {
	edit := func(text, old, with string) string { return strings.Replace(text, old, with, 1) }
	for _, c := range []struct{ text, picture, want string }{
		{"hello", "", "not a mask"},
		{`{"a": 1}`, "", "neither"},
		{labelmeSample[:200], "", "line 3: broken JSON"},
		{edit(labelmeSample, "è", "\xe8"), "", "is not in the encoding"},
		{edit(labelmeSample, "2.5", "null"), "", `unexpected null in "points"`},
		{edit(labelmeSample, `"ant"`, "7"), "", `shape 2 (""): unexpected number in "label"`},
		{edit(labelmeSample, `"ant"`, "null"), "", "it has no label"},
		{edit(labelmeSample, ": 4", ": 4.5"), "", `unexpected 4.5 in "imageWidth"`},
		{edit(cocoSample, "[[0,", "[[null,"), "x/a.jpg", "lists of x and y"},
		{edit(labelmeSample, "rectangle", "blob"), "", `shape 1 ("zèbre"): unknown shape_type`},
		{edit(labelmeSample, ": 4", ": 4000000000"), "", "too large"},
		{cocoSample, "", "the file has 2"},
		{cocoSample, "b.jpg", `none of the file's 2 is named "b.jpg"`},
		{cocoSample, "z/a.jpg", `2 in the file are named "a.jpg"`},
		{edit(cocoSample, "11]", "12]"), "x/a.jpg", "run lengths are damaged"},
		{edit(cocoSample, "[3, 4]", "[4, 3]"), "x/a.jpg", "3×4, but the image has 4×3"},
	} {
		path := save(t, []byte(c.text))
		if _, err := Load(path, ReadOptions{Picture: c.picture}); err == nil || !strings.Contains(err.Error(), c.want) || !strings.HasPrefix(err.Error(), path) {
			t.Errorf("error %v should name the file and say %q", err, c.want)
		}
	}
}

// TestFuzzedAnnotations swaps values for awkward ones, which reaches deeper than
// flipping bytes: the JSON stays well formed.
func TestFuzzedAnnotations(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	value := regexp.MustCompile(`-?[0-9.]+|"[^"]*"|\[[^\[\]]*\]|null`)
	awkward := strings.Fields(`0 -1 1 255 1e308 -1e308 9223372036854775807 0.5 null [] [[]] [1] {} "" "o" "oooooooo0" "circle" "line" "point" "mask"`)
	loaded := 0
	for i := range 6000 {
		text := []string{labelmeSample, cocoSample, resultsSample}[i%3]
		for range 1 + rng.IntN(3) {
			spans := value.FindAllStringIndex(text, -1)
			s := spans[rng.IntN(len(spans))]
			text = text[:s[0]] + awkward[rng.IntN(len(awkward))] + text[s[1]:]
		}
		if m, err := read(&codec.Source{Text: []byte(text)}, ReadOptions{Picture: []string{"", "x/a.jpg", "42.png"}[i%3]}); err == nil {
			if loaded++; m.Mask.Rect.Empty() || m.Mask.Rect.Min != (image.Point{}) {
				t.Fatalf("bounds %v from %s", m.Mask.Rect, text)
			}
		}
	}
	if loaded < 300 {
		t.Errorf("only %d cases got past the parser", loaded)
	}
}

func save(t *testing.T, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "mask")
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func mustLoad(t *testing.T, path string, o ReadOptions) *annotation.Item {
	t.Helper()
	m, err := Load(path, o)
	if err != nil {
		t.Fatal(err)
	}
	return m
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
