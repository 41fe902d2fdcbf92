package sequence

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/testenv"
)

// expectTracks reads a data set back, and holds each object's id and pixels against
// the indexed masks in "masks".
func expectTracks(t *testing.T, dir string) {
	t.Helper()
	d, err := format.OpenDataSet(t.Context(), dir, format.OpenOptions{})
	must(t, err)
	if len(d.Entries) != sceneFrames || len(d.Classes) != 1 || len(d.Warnings) > 0 {
		t.Fatalf("%s: %d pictures, the classes %v and the warnings %q", dir, len(d.Entries), d.Classes, d.Warnings)
	}
	for _, e := range d.Entries {
		p, err := e.Read()
		size, errSize := codec.PictureSize(&e)
		must(t, err, errSize)
		mask := load(t, filepath.Join("masks", codec.Stem(e.Name)+".png")).(*image.Paletted)
		got := annotation.NewMask(size)
		for _, o := range p.Objects {
			group, _ := strconv.Atoi(o.Group)
			o.Mask.Paint(got, uint8(o.Track+group))
		}
		wrong := 0
		for i, v := range mask.Pix {
			if got.Pix[i] != v {
				wrong++
			}
		}
		// Polygons cut corners, of discs with some 350 pixels each.
		if polygons := d.Format == "labelme" || d.Format == "yolo"; wrong > 50 || wrong > 0 && !polygons {
			t.Errorf("%s: %d pixels of %s differ from its mask", dir, wrong, e.Name)
		}
	}
}

func TestEveryFormat(t *testing.T) {
	scene(t, 0)
	_, alone := draw(sceneSize, sceneFrames-1)
	alone.Pix = bytes.ReplaceAll(alone.Pix, []byte{2}, []byte{0})
	save(t, name("keys", sceneFrames-1), alone)
	expectDone(t, job("masks"), sceneFrames)
	for _, f := range Formats()[1:] {
		j := job(string(f))
		j.Format = f
		if expectDone(t, j, sceneFrames); f == "masks" {
			if !codec.IsFile(filepath.Join(j.Out, "instances", "f11.png")) {
				t.Error("the last frame has no map of instances")
			}
		} else if isDataSet(f) {
			expectTracks(t, j.Out)
		} else if !codec.IsFile(filepath.Join(j.Out, "f11"+f.Ext())) {
			t.Errorf("%s: the last frame has no file", f)
		}
	}
	j := job("coco")
	j.Format = "coco"
	mark(t, sceneFrames-1)
	expectDone(t, j, sceneFrames-1)
	expectAsUnbroken(t, j)
}

func TestPeerVideoBecomesADataSet(t *testing.T) {
	scene(t)
	testenv.Run(t, "ffmpeg", "-v", "error", "-i", "frames/f%d.png", "-c:v", "ffv1", "clip.mkv")
	_, truth := draw(sceneSize, 3)
	save(t, "keys/3.png", truth)
	for _, f := range append(format.DataSets(), format.Default) {
		j := job(string(f))
		j.Format, j.Out = f, cmp.Or(map[format.Format]string{format.Default: "masks", "masks": "set"}[f], j.Out)
		_, err := try(t.Context(), j, "clip.mkv")
		must(t, err)
	}
	for _, f := range []format.Format{"coco", "labelme", "yolo", "voc"} {
		expectTracks(t, string(f))
	}
	for i := range sceneFrames {
		img, _ := draw(sceneSize, i)
		data, err := os.ReadFile(fmt.Sprintf("coco/images/%05d.png", i))
		must(t, err)
		if got, err := png.Decode(bytes.NewReader(data)); err != nil || !bytes.Equal(got.(*image.RGBA).Pix, img.Pix) {
			t.Errorf("frame %d is not the video's (%v)", i, err)
		}
	}
	const script = `
from pycocotools.coco import COCO
c = COCO("coco/annotations.json")
print([(a["track_id"], int(c.annToMask(a).sum())) for a in c.imgToAnns[4]])`
	want := fmt.Sprintf("[(2, %d), (5, %d)]\n", bytes.Count(truth.Pix, []byte{2}), bytes.Count(truth.Pix, []byte{5}))
	if got := testenv.Python(t, "pycocotools", script); !bytes.HasSuffix([]byte(got), []byte(want)) {
		t.Errorf("pycocotools reads %s, want %s", got, want)
	}
}
