package frames

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

func encoded(t *testing.T, img image.Image) []byte {
	var file bytes.Buffer
	if err := png.Encode(&file, img); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func grey(t *testing.T, width int, level uint8) []byte {
	return encoded(t, &image.Gray{Pix: bytes.Repeat([]byte{level}, 4*width), Stride: width, Rect: image.Rect(0, 0, width, 4)})
}

func folder(t *testing.T, contents map[string][]byte) string {
	dir := t.TempDir()
	for name, data := range contents {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func open(t *testing.T, path string) *Sequence {
	t.Helper()
	s, err := Open(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func expectError(t *testing.T, err error, words ...string) {
	t.Helper()
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("got %v, want an error with %q", err, word)
		}
	}
}

func TestFolderIsInNaturalOrder(t *testing.T) {
	names := []string{"2", "10", "099999999999999999999999", "a", "a1", "A02", "a10", "a10 b", "t1_z9", "t1_z10", "t2_z1"}
	contents := map[string][]byte{"Thumbs.db": {1}, "._2.png": {0, 5}, ".DS_Store": nil, "notes.txt": nil}
	for i, name := range names {
		contents[name+[]string{".png", ".PNG"}[i%2]] = grey(t, 4, uint8(i))
	}
	s := open(t, folder(t, contents))
	if s.Len() != len(names) {
		t.Fatalf("%d frames", s.Len())
	}
	for i, name := range names {
		if img, err := s.Frame(t.Context(), i); err != nil || s.Name(i) != name || img.Pix[0] != uint8(i) {
			t.Errorf("frame %d is %s, want %s (%v)", i, s.Name(i), name, err)
		}
	}
}

func TestFind(t *testing.T) {
	frame := grey(t, 4, 0)
	dir := open(t, folder(t, map[string][]byte{"0005.png": frame, "07.png": frame, "007.png": frame, "Left.png": frame}))
	stack := open(t, filepath.Join(folder(t, map[string][]byte{"a.tif": floatStack(make([][]float32, 13))}), "a.tif"))
	for s, cases := range map[*Sequence]map[string]string{
		dir:   {"5": "0005", "0005.png": "0005", "left": "Left", "07": "07", "007": "007", "7": "", "0": "", "1": "", "": ""},
		stack: {"0": "00000", "12": "00012", "0000012": "00012", "13": "", "-1": "", "+1": "", "frame1": "", "": ""},
	} {
		for name, want := range cases {
			if i, ok := s.Find(name); ok != (want != "") || ok && s.Name(i) != want {
				t.Errorf("%q gives %d, %t; want %q", name, i, ok, want)
			}
		}
	}
}

const side = 16

// floatStack returns a TIFF with a page for each slice, whose missing samples are 0.
func floatStack(pages [][]float32) []byte {
	le := binary.LittleEndian
	file := []byte("II*\x00\x08\x00\x00\x00")
	for i, samples := range pages {
		const entries = 8
		start := len(file) + 2 + 12*entries + 4
		file = le.AppendUint16(file, entries)
		for _, e := range [entries][2]int{{256, side}, {257, side}, {258, 32}, {262, 1}, {273, start}, {278, side}, {279, 4 * side * side}, {339, 3}} {
			file = le.AppendUint32(le.AppendUint32(le.AppendUint16(le.AppendUint16(file, uint16(e[0])), 4), 1), uint32(e[1]))
		}
		next := start + 4*side*side
		if i == len(pages)-1 {
			next = 0
		}
		file = le.AppendUint32(file, uint32(next))
		for _, v := range append(samples, make([]float32, side*side-len(samples))...) {
			file = le.AppendUint32(file, math.Float32bits(v))
		}
	}
	return file
}

func TestSlicesShareOneMapping(t *testing.T) {
	// A blank slice, a dim ramp and a bright one, all of which begin with 100 but the blank.
	pages, contents := make([][]float32, 3), map[string][]byte{}
	for i, step := range []int{0, 1, 10} {
		img := image.NewGray16(image.Rect(0, 0, side, side))
		for p := range side * side {
			v := 100*min(step, 1) + p*step
			pages[i] = append(pages[i], float32(v))
			binary.BigEndian.PutUint16(img.Pix[2*p:], uint16(v))
		}
		contents[string(rune('a'+i))+".png"] = encoded(t, img)
	}
	stack := filepath.Join(folder(t, map[string][]byte{"a.tif": floatStack(pages)}), "a.tif")
	for _, path := range []string{folder(t, contents), stack} {
		s := open(t, path)
		for i, samples := range pages {
			img, err := s.Frame(t.Context(), i)
			if err != nil {
				t.Fatal(err)
			}
			for p, v := range samples {
				if want := math.Round(255 * float64(v) / 2650); math.Abs(float64(img.Pix[4*p])-want) > 1 {
					t.Fatalf("%s, slice %d: %g is shown as %d, want %g", path, i, v, img.Pix[4*p], want)
				}
			}
		}
	}

	s, err := OpenView(t.Context(), stack, imagefile.View{Ranges: []imagefile.Range{{Black: 0, White: 255}}})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	if img, err := s.Frame(t.Context(), 2); err != nil || img.Pix[4] != 110 || s.Stamp(0) == open(t, stack).Stamp(0) {
		t.Errorf("a chosen range is not used, or not in the stamp (%v)", err)
	}
}

func TestBadFrames(t *testing.T) {
	good := grey(t, 4, 0)
	for want, bad := range map[string][]byte{
		"5×4":           grey(t, 5, 0),
		"not a picture": []byte("words"),
		"truncated":     good[:len(good)-20],
		"bit depth":     encoded(t, image.NewGray16(image.Rect(0, 0, 4, 4))),
	} {
		s := open(t, folder(t, map[string][]byte{"1.png": good, "2.png": bad}))
		_, err := s.Frame(t.Context(), 1)
		expectError(t, err, "2.png", want)
		if want == "5×4" || want == "not a picture" {
			expectError(t, s.Check(t.Context(), 0, 1), "2.png", want)
		}
	}
}

func TestGivenFrames(t *testing.T) {
	s, err := Of(t.Context(), 2, nil, func(i int) (*imagefile.File, error) { return imagefile.Parse(grey(t, 4+i, 9)) })
	if err != nil {
		t.Fatal(err)
	}
	if img, err := s.Frame(t.Context(), 0); err != nil || img.Pix[0] != 9 {
		t.Errorf("the first frame is wrong (%v)", err)
	}
	_, err = s.Frame(t.Context(), 1)
	expectError(t, err, "frame 1: the frame is 5×4")
}

func TestRefusals(t *testing.T) {
	frame := grey(t, 4, 0)
	dir := folder(t, map[string][]byte{"a.png": frame, "A.jpg": frame, "empty.mp4": nil, "stack.tif": floatStack(make([][]float32, 2))})
	for path, words := range map[string][]string{
		dir:                             {"a.png", "A.jpg"},
		t.TempDir():                     {"no pictures"},
		filepath.Join(dir, "empty.mp4"): {"empty.mp4", "is empty"},
		filepath.Join(dir, "absent"):    {"absent"},
	} {
		_, err := Open(t.Context(), path)
		expectError(t, err, words...)
	}
	if _, err := Open(t.Context(), filepath.Join(dir, "a.png")); !errors.Is(err, ErrStill) {
		t.Errorf("one picture gives %v", err)
	}
	found := slices.DeleteFunc([]string{"a.png", "empty.mp4", "stack.tif", "absent.mp4"}, func(name string) bool { return !IsSequence(filepath.Join(dir, name)) })
	if !slices.Equal(found, []string{"empty.mp4", "stack.tif"}) {
		t.Errorf("the sequences are %q", found)
	}
}
