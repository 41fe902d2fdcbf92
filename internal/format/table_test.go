package format

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
)

// TestEveryFormat is the suite that each entry of the table must pass.
func TestEveryFormat(t *testing.T) {
	item := solved(t)
	for _, f := range All() {
		for name, check := range map[string]func(*testing.T, Format, annotation.Item){
			"entry":      checkEntry,
			"repeatable": checkRepeatable,
			"traits":     checkTraits,
			"no object":  checkNoObject,
			"failure":    checkFailure,
			"read back":  checkReadBack,
			"gathering":  checkGathering,
		} {
			t.Run(string(f)+"/"+name, func(t *testing.T) { check(t, f, item) })
		}
	}
}

func contents(t *testing.T, f Format, item annotation.Item, o Options) []byte {
	t.Helper()
	path, _ := write(t, f, item, o)
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func checkEntry(t *testing.T, f Format, _ annotation.Item) {
	c := f.codec()
	var parsed Format
	if err := parsed.UnmarshalText([]byte(strings.ToUpper(c.Name))); err != nil || parsed != f {
		t.Errorf("its name is read as %q, error %v", parsed, err)
	}
	if c.Description == "" || !strings.HasPrefix(c.Ext, ".") || f.CheckPath("a"+c.Ext) != nil {
		t.Errorf("description %q, ending %q", c.Description, c.Ext)
	}
	if (c.Read == nil) != (c.Recognise == nil) || c.JSONKey != "" && c.Read == nil {
		t.Error("Read and Recognise go together, and JSON needs them")
	}
	for _, other := range table {
		if other != c && (other.Name == c.Name || other.Suffix+other.Ext == c.Suffix+c.Ext) {
			t.Errorf("it has the name, or the proposed file name, of %q", other.Description)
		}
	}
}

func checkRepeatable(t *testing.T, f Format, item annotation.Item) {
	mask, picture := slices.Clone(item.Mask.Pix), slices.Clone(item.Picture.Pix)
	if first := contents(t, f, item, Options{}); len(first) == 0 || !bytes.Equal(first, contents(t, f, item, Options{})) {
		t.Error("the file is empty, or differs the second time")
	}
	if !bytes.Equal(mask, item.Mask.Pix) || !bytes.Equal(picture, item.Picture.Pix) {
		t.Error("writing changed the item")
	}
}

// checkTraits wants each option to matter to just the formats that say so.
func checkTraits(t *testing.T, f Format, item annotation.Item) {
	style := overlay.DefaultStyle()
	style.Opacity /= 2
	plain := contents(t, f, item, Options{})
	for trait, o := range map[Trait]Options{Crops: {Crop: true}, Styled: {Style: style}, Staged: {Stage: 1}} {
		if heeded := !bytes.Equal(plain, contents(t, f, item, o)); heeded != f.Has(trait) {
			t.Errorf("%+v heeded: %v", o, heeded)
		}
	}
	if named := bytes.Contains(plain, []byte(filepath.Base(item.PicturePath))); named != f.Has(NamesPicture|EmbedsPicture) {
		t.Errorf("the picture is named: %v", named)
	}
	item.Picture, item.PicturePath = nil, ""
	if _, err := Write(t.Context(), filepath.Join(t.TempDir(), "out"), f, item, Options{}); (err != nil) != f.Has(NeedsPicture) {
		t.Errorf("with no picture: %v", err)
	}
}

func checkNoObject(t *testing.T, f Format, item annotation.Item) {
	item.Mask, item.Stages = annotation.NewMask(item.Mask.Rect.Size()), nil
	if path, _ := write(t, f, item, Options{}); f.codec().Read != nil && load(t, path, item.PicturePath).Objects() != nil {
		t.Error("an object came back")
	}
}

func checkFailure(t *testing.T, f Format, item annotation.Item) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	dir := t.TempDir()
	if _, err := Write(cancelled, filepath.Join(dir, "out"), f, item, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("%v was left", left)
	}
	const full = "/dev/full"
	if _, err := os.Stat(full); err != nil {
		t.Skip("there is no " + full)
	}
	if _, err := Write(t.Context(), full, f, item, Options{}); err == nil || !strings.Contains(err.Error(), full+": no space") {
		t.Errorf("on a full disk: %v", err)
	}
}

// checkReadBack reads a file that has no ending, so by its content alone.
func checkReadBack(t *testing.T, f Format, _ annotation.Item) {
	if f.codec().Read == nil {
		return
	}
	item := sample(t)
	data := contents(t, f, item, Options{})
	got := load(t, save(t, data), item.PicturePath)
	allowed := 0
	if strings.Contains(f.Describe(), "polygons") {
		allowed = 150 // of 3,400, along the edges; the ring's hole has 317
	}
	have, want := got.Labels.Get(2), item.Labels.Get(2)
	have.Class, want.Class = have.Category(), want.Category()
	if n := mistakes(got.Mask, item.Mask); n > allowed || have != want && !f.ListsClasses() {
		t.Errorf("%d wrong pixels, and labels %v", n, got.Labels)
	}
	path := save(t, data[:len(data)/2])
	if _, err := Load(path, ReadOptions{}); err == nil || !strings.HasPrefix(err.Error(), path) {
		t.Errorf("half of the file: %v", err)
	}
}

func checkGathering(t *testing.T, f Format, _ annotation.Item) {
	if !f.Has(Gathers) {
		return
	}
	items, c := []annotation.Item{sample(t), sample(t)}, NewCollection(f)
	clear(items[1].Mask.Pix[:120*40])
	path := filepath.Join(t.TempDir(), "all"+f.Ext())
	if err := errors.Join(c.Add(&items[0]), c.Add(&items[1]), os.WriteFile(path, c.Encode(nil), 0o666)); err != nil {
		t.Fatal(err)
	}
	for i, item := range items {
		if n := mistakes(load(t, path, item.PicturePath).Mask, item.Mask); n > 0 {
			t.Errorf("picture %d has %d wrong pixels", i, n)
		}
	}
	if _, err := Load(path, ReadOptions{}); !errors.Is(err, ErrWhichPicture) {
		t.Errorf("with no picture named: %v", err)
	}
}
