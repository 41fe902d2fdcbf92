package run

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/files"
)

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func plant(t *testing.T, path, text string) {
	t.Helper()
	_, err := files.Put(path, []byte(text))
	must(t, err)
}

// visible spells the files of a folder as "name=text", but for hidden ones.
func visible(t *testing.T, dir string) string {
	var all []string
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, e fs.DirEntry, err error) error {
		if err == nil && !e.IsDir() && name[0] != '.' {
			text, _ := os.ReadFile(filepath.Join(dir, name))
			all = append(all, name+"="+string(text))
		}
		return err
	}))
	return strings.Join(all, " ")
}

// write puts a set that is spelled as visible does. The file "list" is shared, and holds a letter for each class.
func write(dir string, o Options, set string) error {
	f, err := Open(dir, o)
	if err != nil {
		return err
	}
	_, classes, _ := strings.Cut(set, "list=")
	classes, _, _ = strings.Cut(classes, " ")
	s := Set{Name: "set", Classes: strings.Split(classes, ""), Member: func(name string) bool { return strings.Contains(name, "/") }}
	_, err = f.Write(s, func(p *Pass) error {
		for _, file := range strings.Fields(set) {
			name, text, _ := strings.Cut(file, "=")
			if _, err := p.Put(filepath.Join(dir, name), []byte(text), strings.TrimPrefix(name, "list")); err != nil {
				return err
			}
		}
		return nil
	})
	return f.Close(err)
}

func TestWhoseFilesAreReplaced(t *testing.T) {
	const first = "list=cd train/a=1 train/b=1"
	for name, c := range map[string]struct{ planted, next, want string }{
		"a stale file goes":               {"", "list=dc train/a=2 val/b=2", "list=dc train/a=2 val/b=2"},
		"a mended file stays":             {"train/a=mine", "list=cde train/a=2 train/b=2", "list=cde train/a=mine train/b=2"},
		"but not under other names":       {"train/a=mine", "list=dc train/a=2 train/b=2", "its classes would get other names"},
		"nor in the wrong split":          {"train/b=mine", "list=cd train/a=2 val/b=1", "no longer part of the set"},
		"a mended list stays":             {"list=mine", "list=cd train/a=2 train/b=1", "list=mine train/a=2 train/b=1"},
		"unless it has to change":         {"list=mine", "list=cde train/a=2 train/b=1", "would not fit"},
		"another's file is in the way":    {"val/c=mine", "list=cd train/a=2 val/c=2", "val/c was not written by Kerf"},
		"unless it is the same":           {"val/c=2", "list=cd val/c=2", "list=cd val/c=2"},
		"another's twin":                  {"val/a=mine", "list=cd train/a=2", "would be in two splits"},
		"another's picture stays":         {"val/c=mine", "list=cd train/a=2", "list=cd train/a=2 val/c=mine"},
		"but not under other names, too":  {"val/c=mine", "list=dc train/a=2", "its classes would get other names"},
		"a file that is no member at all": {"notes=mine", "list=dc", "list=dc notes=mine"},
	} {
		dir := t.TempDir()
		must(t, write(dir, Options{}, first))
		if path, text, ok := strings.Cut(c.planted, "="); ok {
			plant(t, filepath.Join(dir, path), text)
		}
		before := visible(t, dir)
		err := write(dir, Options{}, c.next)
		if err == nil && visible(t, dir) != c.want || err != nil && (!strings.Contains(err.Error(), c.want) || visible(t, dir) != before) {
			t.Errorf("%s: the folder is %q, and the error %v", name, visible(t, dir), err)
		}
		must(t, write(dir, Options{Force: true}, c.next))
		if got := strings.NewReplacer(" val/c=mine", "", " notes=mine", "").Replace(visible(t, dir)); got != c.next {
			t.Errorf("%s: by force the folder is %q", name, got)
		}
	}
}

func TestAnInputIsNeverTouched(t *testing.T) {
	dir := t.TempDir()
	must(t, write(dir, Options{}, "list=c train/a=1"))
	o := Options{Force: true, Inputs: []string{filepath.Join(dir, "train", "a")}}
	if err := write(dir, o, "list=d train/a=2"); err == nil || visible(t, dir) != "list=c train/a=1" {
		t.Errorf("%v: %s", err, visible(t, dir))
	}
	if err := write(dir, o, "list=d"); err != nil || visible(t, dir) != "list=d train/a=1" {
		t.Errorf("%v: %s", err, visible(t, dir))
	}
}

func TestARefusalLeavesNoTrace(t *testing.T) {
	dir := t.TempDir()
	plant(t, filepath.Join(dir, "list"), "mine")
	err := write(dir, Options{}, "a=1 list=c")
	if entries, _ := os.ReadDir(dir); err == nil || len(entries) != 1 {
		t.Errorf("the folder has %v", entries)
	}
}

func TestOneRunAtATimeButManyShards(t *testing.T) {
	dir := t.TempDir()
	shard, err := Open(dir, Options{Shared: true})
	must(t, err, write(dir, Options{Shared: true}, "train/a=1"))
	if err := write(dir, Options{}, "list=c"); err == nil || !strings.Contains(err.Error(), "another run") {
		t.Errorf("got %v", err)
	}
	must(t, shard.Close(nil), write(dir, Options{}, "list=c train/a=2"))
}

func TestAKillBetweenTheRecordAndTheFileLosesNothing(t *testing.T) {
	dir := t.TempDir()
	must(t, write(dir, Options{}, "list=c train/a=1"))
	plant(t, filepath.Join(dir, PrivateName, ledgerName+"-1"), string(Record{name: "train/a", sum: sumOf([]byte("2")), Set: "set", Owner: "a"}.line())+`"train/b" 0`)
	if must(t, write(dir, Options{}, "list=c train/a=3")); visible(t, dir) != "list=c train/a=3" {
		t.Error(visible(t, dir))
	}
}

func TestALedgerCannotLeadOutOfItsFolder(t *testing.T) {
	top := t.TempDir()
	plant(t, filepath.Join(top, "precious"), "1")
	plant(t, filepath.Join(top, "out", PrivateName, ledgerName), string(Record{name: "../precious", sum: sumOf([]byte("1")), Set: "set"}.line()))
	if must(t, write(filepath.Join(top, "out"), Options{}, "list=c")); !strings.Contains(visible(t, top), "precious=1") {
		t.Error("it was removed")
	}
}

func TestFoldersOfTheSecondReleaseAreKnown(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"a.png": "made", "b.png": "mended", "cat.png": "unknown", "doubt.csv": "index,name,key,doubt\n0,a,true,0.0000\n",
		".kerf-propagate/frames":  fmt.Sprintf("\"a\" 00 %[1]x 0\n\"b\" 00 %[1]x 0.5\n", crc32.ChecksumIEEE([]byte("made"))),
		".kerf-batch/cat.png.job": `{"owner":"cat #1","inputs":"00"}`,
	} {
		plant(t, filepath.Join(dir, name), text)
	}
	f, err := Open(dir, Options{})
	must(t, err)
	for _, name := range []string{"a.png", "b.png", "cat.png", "doubt.csv"} {
		_, err := f.Put(filepath.Join(dir, name), []byte("new"), Record{})
		must(t, err)
	}
	owner := f.Owners(BatchSet)[filepath.Join(dir, "cat.png")]
	if must(t, f.Close(nil)); visible(t, dir) != "a.png=new b.png=mended cat.png=unknown doubt.csv=new" || owner != "cat #1" {
		t.Errorf("%s, and the owner %q", visible(t, dir), owner)
	}
}
