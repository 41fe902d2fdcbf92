package dataset

import (
	"bytes"
	"encoding/base64"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/format"
)

const (
	row       = "1 0.25 0.25 0.5 0.25 0.5 0.5 0.25 0.5\n"
	dog       = "a.png dog(15,10)-(30,20)=150"
	cocoDog   = `{"images":[{"id":1,"file_name":"a.png","width":60,"height":40}],"categories":[{"id":1,"name":"dog"}],"annotations":[` + dogRecord + `]}`
	dogRecord = `{"id":1,"image_id":1,"category_id":1,"segmentation":[[15,10,30,10,30,20,15,20]]}`
	dogShape  = `{"label":"dog","points":[[15,10],[29,10],[29,19],[15,19]]}`
	dogXML    = `<annotation><size><width>60</width><height>40</height></size><object><name>dog</name><pose>Left</pose>
		<bndbox><xmin>16</xmin><ymin>11</ymin><xmax>30</xmax><ymax>20</ymax></bndbox></object></annotation>`
)

// maskFile has the colour inside the dog's box, and black around it.
func maskFile(c color.Color) string {
	var img draw.Image = image.NewGray(image.Rectangle{Max: size})
	if _, grey := c.(color.Gray); !grey {
		img = image.NewNRGBA(img.Bounds())
	}
	draw.Draw(img, img.Bounds(), image.Black, image.Point{}, draw.Src)
	draw.Draw(img, image.Rect(15, 10, 30, 20), image.NewUniform(c), image.Point{}, draw.Src)
	var file bytes.Buffer
	_ = png.Encode(&file, img)
	return file.String()
}

func yolo(config, rows string) map[string]string {
	return map[string]string{"data.yaml": config, "train/images/a.png": "", "train/labels/a.txt": rows}
}

func TestLayoutsAsOtherToolsWriteThem(t *testing.T) {
	const config = "train: train/images\nnames: [cat, dog]\n"
	for name, c := range map[string]struct {
		files map[string]string
		want  string // its sketch, or a part of an error
	}{
		"Roboflow's ../":                {yolo("train: ../train/images\nval: ../valid/images\nnc: 2\nnames: ['cat', 'dog']", row), "train " + dog},
		"another machine's path":        {yolo("path: /content/set\ntrain: train/images\nnames:\n\t0: cat\n\t1: dog\ndownload: exit 1", row), "train " + dog},
		"Windows":                       {yolo("\ufefftrain: \"C:\\Users\\x\\train\\images\"\r\nnames: [cat, dog]\r\n", "\r\n"+row+"\r\n"), "train " + dog},
		"decimal commas":                {yolo(config, strings.ReplaceAll(row, ".", ",")), "train " + dog},
		"commas":                        {yolo(config, "1.0, 0.25, 0.25, 0.5, 0.25, 0.5, 0.5, 0.25, 0.5"), "train " + dog},
		"a box with a score":            {yolo(config, "1 0.375 0.375 0.25 0.25 0.8"), "train a.png dog(15,10)-(30,20)=0"},
		"a tracker's box":               {yolo(config, "1 0.375 0.375 0.25 0.25 0.8 1"), "train a.png dog(15,10)-(30,20)=0"},
		"a tracker's box with no score": {yolo(config, "1 0.375 0.375 0.25 0.25 7"), "train a.png dog(15,10)-(30,20)=0"},
		"a tracker's outline":           {yolo(config, strings.TrimSpace(row)+" 0.8 12"), "train " + dog},
		"a triangle to the foot":        {yolo(config, "1 0 0.5 0.5 0.5 0.25 1"), "train a.png dog(0,20)-(30,40)=300"},
		"a semantic set":                {map[string]string{"data.yaml": "train: images\nmasks_dir: truth\nnames: [background, dog]", "images/a.png": "", "truth/a.png": maskFile(color.Gray{1})}, "train " + dog},
		"white masks":                   {map[string]string{"imgs/a.png": "", "masks/a_mask.png": maskFile(color.Gray{255}), "class_names.txt": "background\ndog"}, dog},
		"masks in splits":               {map[string]string{"val/images/a.png": "", "val/labels/a.png": maskFile(color.Gray{2}), "classes.txt": "cat\ndog"}, "val " + dog},
		"masks by colour":               {map[string]string{"a.png": "", "gt/a.png": maskFile(color.NRGBA{9, 99, 7, 255})}, "a.png #096307(15,10)-(30,20)=150"},
		"a list in another encoding":    {map[string]string{"classes.txt": "cat\n\xb9\xb7", "a.png": "", "a.txt": row}, "classes.txt: line 2 is not in the encoding"},
		"a name with a space after it":  {map[string]string{"labels.txt": "dog", "a.png": "", "a.json": `{"shapes":[` + strings.Replace(dogShape, "dog", "dog ", 1) + `]}`}, dog},
		"a pair that was renamed":       {map[string]string{"a.png": "", "b.png": "", "a.json": `{"imagePath":"b.png","shapes":[` + dogShape + `]}`}, dog + "\nb.png"},
		"CVAT's boxes":                  {map[string]string{"a.png": "", "a.xml": strings.NewReplacer("16<", "15.0<", "11<", "10.0<").Replace(dogXML)}, "a.png dog(15,10)-(30,20)=0"},
		"VOC in subfolders":             {map[string]string{"JPEGImages/x/a.png": "", "Annotations/x/a.xml": dogXML}, "x/a.png dog(15,10)-(30,20)=0"},
		"a name that reads false":       {yolo("train: train/images\nnames: [1, no]", row), "train a.png no(15,10)-(30,20)=150"},
		"pixels":                        {yolo(config, "1 15 10 30 10 30 20"), "a.txt: line 1: 15 is not from 0 to 1"},
		"an unknown class":              {yolo(config, row+"2 0.5 0.5 0.1 0.1"), "a.txt: line 2: there is no class 2"},
		"a wrong count":                 {yolo(config+"nc: 3", row), "nc is 3, but there are names for 2"},
		"a list of pictures":            {map[string]string{"d.yaml": "val: v.txt\nnames: [cat, dog]", "v.txt": "./images/a.png\n", "images/a.png": "", "labels/a.txt": row}, "val " + dog},
		"labelImg's YOLO":               {map[string]string{"classes.txt": "cat\r\ndog\r\n\r\n", "a.png": "", "a.txt": row, "b.png": ""}, dog + "\nb.png"},
		"a label with no picture":       {map[string]string{"data.yaml": config, "train/labels/a.txt": row}, "a.txt: the picture is missing"},

		"COCO's download": {map[string]string{"annotations/instances_x1.json": cocoDog, "annotations/captions_x1.json": cocoDog, "x1/a.png": ""}, dog},
		"Roboflow's COCO": {
			map[string]string{"train/_annotations.coco.json": cocoDog, "train/a.png": "", "valid/_annotations.coco.json": cocoDog, "valid/a.png": ""},
			"train " + dog + "\nval " + dog,
		},
		"two images of one id": {map[string]string{"a.json": `{"images":[{"id":1},{"id":1.0}],"annotations":[]}`}, `two images have the id "1"`},

		"an embedded picture": {map[string]string{"a.json": `{"imagePath":"x\\a.png","imageData":"` + base64.StdEncoding.EncodeToString(photo(false)) + `","shapes":[` + dogShape + `]}`}, dog},
		"a damaged labelme file": {
			map[string]string{"a.json": `{"imagePath":"a.png","shapes":[` + dogShape + `]}`, "a.png": "", "b.json": "", "b.png": ""}, "b.json: line 1: broken JSON",
		},

		"labelImg's VOC": {map[string]string{"a.xml": dogXML, "a.png": ""}, "a.png dog(15,10)-(30,20)=0"},
		"the challenge": {
			map[string]string{
				"VOC2012/Annotations/a.xml": dogXML, "VOC2012/JPEGImages/a.png": "", "VOC2012/ImageSets/Segmentation/val.txt": "a\n",
				"VOC2012/SegmentationClass/a.png": maskFile(color.Gray{12}), "VOC2012/SegmentationObject/a.png": maskFile(color.Gray{1}),
			}, "val " + dog,
		},
		"labelme's VOC": {map[string]string{"class_names.txt": "_background_\ncat\ndog", "JPEGImages/a.png": "", "SegmentationClass/a.png": maskFile(color.Gray{2})}, dog},
		"CVAT's VOC": {
			map[string]string{"labelmap.txt": "# label\nbackground:0,0,0::\ndog:9,99,7::", "JPEGImages/a.png": "", "SegmentationClass/a.png": maskFile(color.NRGBA{9, 99, 7, 255})}, dog,
		},
		"only pictures": {map[string]string{"a.png": "", "notes.txt": "1 2", "b.json": "{}"}, "found no data set"},
	} {
		d, err := Open(t.Context(), folder(t, c.files), OpenOptions{})
		if err != nil {
			if !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: %v", name, err)
			}
			continue
		}
		got := sketch(d)
		if strings.Contains(c.want, ": ") && strings.Contains(got, c.want) {
			continue
		} else if got != c.want {
			t.Errorf("%s: got\n%s", name, got)
		}
		if again := sketch(open(t, convert(t, d.Source, "labelme"))); strings.Count(again, "(15,10)") != strings.Count(got, "(15,10)") {
			t.Errorf("%s: with its pictures, it became\n%s", name, again)
		}
	}
}

func TestResultsAreReadAboveAThreshold(t *testing.T) {
	sure := strings.Replace(dogRecord, `"id":1,"image_id":1`, `"score":0.9,"image_id":42`, 1)
	dir := folder(t, map[string]string{"results.json": "[" + sure + "," + strings.Replace(sure, "0.9", "0.2", 1) + "]", "photos/000042.png": ""})
	for least, want := range map[*float64]int{nil: 1, new(0.1): 2, new(0.95): 0} {
		d, err := Open(t.Context(), filepath.Join(dir, "results.json"), OpenOptions{Images: filepath.Join(dir, "photos"), MinScore: least})
		if err != nil {
			t.Fatal(err)
		}
		out, _ := export(t, d, Options{Format: "coco", MinScore: least})
		if _, p := entry(t, open(t, out), "000042"); len(p.Objects) != want || want > 0 && *p.Objects[0].Score != 0.9 {
			t.Errorf("%d objects, want %d", len(p.Objects), want)
		}
		if _, err := Save(t.Context(), d); err == nil {
			t.Error("the results were saved over")
		}
	}
}

// TestDamagedFiles swaps words of each format's files for awkward ones. Any
// outcome will do but a crash, or an export that cannot be read.
func TestDamagedFiles(t *testing.T) {
	word := regexp.MustCompile(`-?[0-9.]+|"[^"]*"|\[[^\[\]]*\]|[a-z_]+|\n`)
	awkward := append(strings.Fields(`0 -1 1 255 1e308 -1e308 9223372036854775807 0.5 NaN null [] [[]] [1] {} "" "circle" "rectangle" "mask" "../x" &a *a ~ <`), "", "\n")
	rng, exported := rand.New(rand.NewPCG(3, 4)), 0
	for _, f := range format.DataSets() {
		files := tree(t, convert(t, sample(t), f))
		files["train/turned.jpg"], files["val/b.png"] = "", "" // where COCO has them
		for _, name := range map[format.Format][]string{
			"coco": {"annotations.json"}, "labelme": {"val/b.json"}, "yolo": {"data.yaml", "labels/val/b.txt"}, "voc": {"Annotations/b.xml"},
		}[f] {
			whole := files[name]
			for i := range 20 {
				spans := word.FindAllStringIndex(whole, -1)
				at := spans[rng.IntN(len(spans))]
				files[name] = whole[:at[0]] + awkward[rng.IntN(len(awkward))] + whole[at[1]:]
				if survives(t, files, format.DataSets()[i%4]) {
					exported++
				}
			}
			files[name] = whole
		}
	}
	if exported < 40 {
		t.Errorf("only %d sets got past their readers", exported)
	}
}

func survives(t *testing.T, files map[string]string, f format.Format) (exported bool) {
	d, err := Open(t.Context(), folder(t, files), OpenOptions{})
	if err != nil {
		return false
	}
	for _, e := range d.Entries {
		// Drawing a picture of many megapixels would only make the test slow.
		if p, err := e.Read(); err == nil && p.Size.X*p.Size.Y > 1<<20 {
			return false
		}
	}
	out := t.TempDir()
	r, err := Export(t.Context(), d, Options{Out: out, Format: f})
	if err != nil {
		t.Fatal(err)
	}
	for _, failure := range r.Failures {
		if strings.Contains(failure.Err.Error(), "internal error") {
			t.Fatal(failure.Err)
		}
	}
	if r.Done == 0 {
		return false
	}
	for _, e := range open(t, out).Entries {
		if _, err := e.Read(); err != nil && r.Failures == nil && !errors.Is(err, format.ErrNoPicture) {
			t.Fatalf("as %s: %v", f, err)
		}
	}
	return true
}

func FuzzReaders(f *testing.F) {
	names := []string{"a.json", "a.json", "data.yaml", "train/labels/a.txt", "classes.txt", "Annotations/a.xml"}
	for i, text := range []string{cocoDog, `{"imagePath":"a.png","shapes":[` + dogShape + `]}`, "train: train/images\nnames: {0: cat, 1: dog}", row, "cat\ndog", dogXML} {
		f.Add(uint8(i), uint8(i), text)
	}
	f.Fuzz(func(t *testing.T, file, target uint8, text string) {
		files := map[string]string{"a.png": "", "train/images/a.png": "", "train/labels/a.txt": row}
		files[names[int(file)%len(names)]] = text
		survives(t, files, format.DataSets()[target%4])
	})
}

// BenchmarkOpen has pictures of 60×40 pixels with two boxes each.
func BenchmarkOpen(b *testing.B) {
	source := boxes(b, 10_000)
	for _, f := range format.DataSets() {
		dir := convert(b, source, f)
		b.Run(string(f), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				open(b, dir)
			}
		})
	}
}
