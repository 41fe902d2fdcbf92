package dataset

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/rle"
)

const awkwardName = `no: 猫 <b>&"x" #1`

var (
	size           = image.Pt(60, 40)
	redBox, tanBox = image.Rect(5, 6, 25, 30), image.Rect(35, 10, 55, 25)
)

// sampleText has a polygon of two parts, a ring as run lengths, a polygon over the
// ring, a crowd, a picture with no object, and fields of its own at each level.
var sampleText = `{"info":{"year":2020},"licenses":[],"own":[1.50],"images":[
	{"id":70,"file_name":"train/turned.jpg","width":60,"height":40,"license":3},
	{"id":5,"file_name":"val/b.png","width":60,"height":40},
	{"id":6,"file_name":"val/empty.png","width":60,"height":40}],"annotations":[
	{"id":900,"image_id":5,"category_id":18,"iscrowd":0,"area":384,"bbox":[5,6,20,24],"segmentation":` + ringRuns() + `},
	{"id":31,"image_id":70,"category_id":3,"iscrowd":0,"area":7.5,"bbox":[5,6,50,24],"attributes":{"occluded":true},
		"segmentation":[[5.25,6,24.75,6,24.75,29.75,5.25,29.75],[35,10,54.75,10,54.75,24.75,35,24.75]]},
	{"id":12,"image_id":5,"category_id":3,"iscrowd":0,"area":600,"bbox":[23,10,32,20],"segmentation":[[23,10,55,10,55,30,23,30]]},
	{"id":13,"image_id":5,"category_id":18,"iscrowd":1,"area":80,"bbox":[58,0,2,40],"segmentation":{"size":[40,60],"counts":[2320,80]}}],
	"categories":[{"id":3,"name":` + string(must(json.Marshal(awkwardName))) + `,"supercategory":"x"},{"id":9,"name":"unused"},{"id":18,"name":"ring"}]}`

func ringRuns() string {
	counts := "206" + strings.Repeat(",24,16", 6) + strings.Repeat(",6,12,6,16", 8) + strings.Repeat(",24,16", 5) + ",24,1410"
	return `{"size":[40,60],"counts":[` + counts + `]}`
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// photo has a red and a tan block on blue. With turned, it is a JPEG that is stored on its side.
func photo(turned bool) []byte {
	img := image.NewNRGBA(image.Rectangle{Max: size})
	if turned {
		img = image.NewNRGBA(image.Rect(0, 0, size.Y, size.X))
	}
	for i := range size.X * size.Y {
		p, grain := image.Pt(i%size.X, i/size.X), uint8(i*i%11)
		c := color.NRGBA{30, 60 + grain, 200, 255}
		if p.In(redBox) {
			c = color.NRGBA{230, 30 + grain, 30, 255}
		} else if p.In(tanBox) {
			c = color.NRGBA{220, 200 + grain, 90, 255}
		}
		if turned {
			p = image.Pt(p.Y, size.X-1-p.X)
		}
		img.SetNRGBA(p.X, p.Y, c)
	}
	var file bytes.Buffer
	if !turned {
		_ = png.Encode(&file, img)
		return file.Bytes()
	}
	_ = jpeg.Encode(&file, img, &jpeg.Options{Quality: 95})
	const orientation6 = "\xff\xe1\x00\x22Exif\x00\x00MM\x00\x2a\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00\x00\x00\x00\x00"
	return slices.Insert(file.Bytes(), 2, []byte(orientation6)...)
}

// folder writes files by name. A picture with no contents is the photo.
func folder(t testing.TB, contents map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range contents {
		path, data := filepath.Join(dir, name), []byte(text)
		if ext := filepath.Ext(name); text == "" && (ext == ".png" || ext == ".jpg") {
			data = photo(ext == ".jpg")
		}
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, data, 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func sample(t testing.TB) string {
	return folder(t, map[string]string{"instances.json": sampleText, "train/turned.jpg": "", "val/b.png": "", "val/empty.png": ""})
}

// boxes is a YOLO set of n pictures, with a loose box around each block.
func boxes(t testing.TB, n int) string {
	contents := map[string]string{"data.yaml": "train: images\nval: images\nnames: [red, =tan]\n"}
	for i := range n {
		contents[fmt.Sprintf("images/%d.png", i)] = string(photo(false)) + fmt.Sprint(i) // each file differs
		contents[fmt.Sprintf("labels/%d.txt", i)] = "0 0.25 0.45 0.4 0.7\n1 0.75 0.4375 0.4 0.475\n"
	}
	return folder(t, contents)
}

func open(t testing.TB, path string) *annotation.DataSet {
	t.Helper()
	d, err := Open(t.Context(), path, OpenOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// export fills in a missing Out, and wants no picture to fail.
func export(t testing.TB, d *annotation.DataSet, o Options) (string, *Report) {
	t.Helper()
	if o.Out == "" {
		o.Out = filepath.Join(t.TempDir(), "out")
	}
	r, err := Export(t.Context(), d, o)
	if err != nil || r.Failures != nil {
		t.Fatalf("%s: %v, %+v", o.Format, err, r)
	}
	return o.Out, r
}

func convert(t testing.TB, path string, f format.Format) string {
	t.Helper()
	out, _ := export(t, open(t, path), Options{Format: f})
	return out
}

// entry returns the one whose picture has the given name, less its ending.
func entry(t testing.TB, d *annotation.DataSet, stem string) (*annotation.Entry, *annotation.Picture) {
	t.Helper()
	i := slices.IndexFunc(d.Entries, func(e annotation.Entry) bool { return strings.HasPrefix(filepath.Base(e.Path), stem+".") })
	if i < 0 {
		t.Fatalf("%s has no picture %s", d.Source, stem)
	}
	p, err := d.Entries[i].Read()
	if err != nil {
		t.Fatal(err)
	}
	return &d.Entries[i], p
}

// tree returns the contents of the files under a folder, but for hidden ones.
func tree(t testing.TB, dir string) map[string]string {
	t.Helper()
	contents := map[string]string{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, e fs.DirEntry, err error) error {
		if err == nil && !e.IsDir() && !strings.HasPrefix(name, ".") {
			contents[name] = string(must(os.ReadFile(filepath.Join(dir, name))))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return contents
}

func iou(a, b rle.Mask) float64 {
	return float64(a.Intersect(b).Area()) / float64(a.Union(b).Area())
}

// sketch spells a data set's pictures and objects, or the error of a picture.
func sketch(d *annotation.DataSet) string {
	var lines []string
	for _, e := range d.Entries {
		line := strings.TrimSpace(e.Split + " " + e.Name)
		p, err := e.Read()
		if err != nil {
			lines = append(lines, line+" "+err.Error())
			continue
		}
		for _, o := range p.Objects {
			line += fmt.Sprintf(" %s%v=%d", d.Classes.Get(o.Class).Name, o.Box, o.Mask.Area())
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}
