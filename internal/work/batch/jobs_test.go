package batch

import (
	"image"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/work/job"
)

func TestEverySpellingGivesTheSameJob(t *testing.T) {
	dir := t.TempDir()
	picture := filepath.Join(dir, "in", "café.png")
	must(t, os.Mkdir(filepath.Dir(picture), 0o777), os.WriteFile(picture, nil, 0o666))
	want := job.Job{Picture: picture, Boxes: []image.Rectangle{image.Rect(1, 2, 30, 40)}}
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("image\tbox\r\nin/café.png\t1,2,30,40\r\n")
	must(t, err)

	for name, text := range map[string]string{
		"plain":              "image,box\nin/café.png,\"1,2,30,40\"\n",
		"Excel":              "\ufeffImage,Box,Scribbles\r\nin\\café.png,\"1,2,30,40\",\r\n,,\r\n",
		"European Excel":     "sep=;\r\nimage;x0;y0;x1;y1\r\nin/café.png;1,0;2,2;30;39,9\r\n",
		"semicolons":         "image;box\nin/café.png;1,2,30,40",
		"Unicode text":       utf16,
		"old Mac":            "image,box\rin/cafe\u0301.png,1 2 30 40\r",
		"title":              "Photo,of \"May\"\n\n,\nimage,box\nin/café.png,1 2 30 40\n",
		"typed":              "box , image\n# a comment, here\n \"1, 2, 30, 40\",\u00a0in/café.png \n\n",
		"box without quotes": "image,box,scribbles\nin/café.png,1,2,30,40,\n",
		"pandas":             ",file_name,x_min,y_min,x_max,y_max\n0,in/café.png,1.0,2.0,30.0,40.0\n",
		"joined":             "image,box\n\ufeffimage,box\n" + picture + ",\"[1, 2, 30, 40]\"\n",
	} {
		rows, warnings, err := Read(strings.NewReader(text), dir, textfile.Encoding{})
		if err != nil || len(warnings) > 0 || len(rows) != 1 || rows[0].Err != nil || !reflect.DeepEqual(rows[0].Job, want) {
			t.Errorf("%s: got %+v, %v, %v", name, rows, warnings, err)
		}
	}
}

func TestBadFiles(t *testing.T) {
	for text, want := range map[string]string{
		"\n":                    "empty",
		"PK\x03\x04":            "workbook",
		"a.png,1 2 3 4\n":       "no header",
		"image,box\n,\n":        "no jobs",
		"image,Photo\na,b\n":    `"image" and "Photo"`,
		"image,box,box\na,b,c,": "both give the box",
	} {
		if _, _, err := Read(strings.NewReader(text), ".", textfile.Encoding{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestBadRowSparesTheNext(t *testing.T) {
	for row, want := range map[string]string{
		"a.png;1 2 3":           "not four numbers",
		"a.png":                 "no box, scribbles",
		";1 2 3 4":              "no image",
		"a.png;;1;2;3":          "all of x0",
		"a.png;1 2 3 4;1;2;3;4": "both",
		"a.png;;1;2;1.300;4":    "thousands",
		"a.png;1 2 3 4;;;;;0":   "smoothness",
		"a.png;;1;2;3;4;;;more": "more cells",
		`"a".png;1 2 3 4`:       "quote",
	} {
		rows, warnings, err := Read(strings.NewReader("image;box;x0;y0;x1;y1;smoothness;notes\n\n"+row+"\nb.kerf\n"), ".", textfile.Encoding{})
		must(t, err)
		if len(rows) != 2 || rows[0].Line != 3 || rows[0].Err == nil || !strings.Contains(rows[0].Err.Error(), want) {
			t.Fatalf("%q: got %+v, want %q on line 3", row, rows, want)
		}
		if !reflect.DeepEqual(rows[1], Row{Line: 4, Job: job.Job{Project: "b.kerf"}}) || len(warnings) != 1 {
			t.Errorf("after %q: got %+v and %q", row, rows[1], warnings)
		}
	}
}

// FuzzRead holds that every row is a whole job or says why not, and that no
// text can steer an output out of its folder.
func FuzzRead(f *testing.F) {
	good := []byte("name,image,box,project\n../x,a/b.png,\"1,2,3,4\",\nnul,,,c.kerf\n")
	r := rand.New(rand.NewPCG(5, 6))
	const alphabet = "\"\n\r,;\t/\\.:# 0\x00\xff"
	for range 300 {
		text := good
		for range 1 + r.IntN(3) {
			at := r.IntN(len(text) - 3)
			text = slices.Concat(text[:at], []byte{alphabet[r.IntN(len(alphabet))]}, text[at+r.IntN(3):])
		}
		f.Add(string(text))
	}
	f.Fuzz(func(t *testing.T, text string) {
		rows, _, _ := Read(strings.NewReader(text), "none", textfile.Encoding{})
		for _, row := range rows {
			name := row.stem(".png") + ".png"
			if row.Line < 2 || row.Err == nil && row.Input() == "" || !filepath.IsLocal(name) || filepath.Base(name) != name {
				t.Errorf("%+v would be written as %q", row, name)
			}
		}
	})
}
