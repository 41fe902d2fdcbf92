package batch

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/work/job"
	"github.com/kerf-cut/kerf/internal/work/run"
)

// An output is a file that a batch is to write.
type output struct {
	source    string // the file that it is made from
	stem, ext string // of the name that it wants

	owner string // identifies it from one run to the next
	name  string // the name that it gets
}

// assignNames gives each output a name that no other has, nor any file in the
// folder that a batch did not write for it. An output keeps the name that it
// had in an earlier run, however the rows have been reordered since.
func assignNames(outputs []*output, folder *run.Folder) error {
	dir := folder.Dir
	present, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	taken, earlier := map[string]bool{}, map[string]string{}
	for _, entry := range present {
		taken[files.Fold(entry.Name())] = true
	}
	for path, owner := range folder.Owners(run.BatchSet) {
		taken[files.Fold(filepath.Base(path))], earlier[owner] = true, filepath.Base(path)
	}
	take := func(o *output, name string) {
		if !taken[files.Fold(name)] {
			o.name, taken[files.Fold(name)] = name, true
		}
	}

	repeats := map[string]int{}
	for _, o := range outputs {
		// Relative, so that a job stays itself when its inputs and outputs move together.
		// Quoted, so that a path that is not UTF-8 survives JSON.
		id := fmt.Sprintf("%q as %q", files.Relative(dir, o.source, files.KeepLinks), o.stem+o.ext)
		repeats[id]++
		o.owner = id + " #" + strconv.Itoa(repeats[id])
		if o.name = earlier[o.owner]; o.name == "" {
			take(o, o.stem+o.ext)
		}
	}
	// Numbers are dealt last, so that cat-2.jpg gets the name cat-2.
	last := map[string]int{}
	for _, o := range outputs {
		for key := files.Fold(o.stem + o.ext); o.name == ""; {
			last[key] = max(last[key], 1) + 1
			take(o, o.stem+"-"+strconv.Itoa(last[key])+o.ext)
		}
	}
	return nil
}

// stem returns the row's name without an ending, as a plain file name that is
// valid on any system.
func (r Row) stem(ext string) string {
	name := strings.TrimSuffix(cmp.Or(r.Name, filepath.Base(r.Input())), ext)
	if job.IsProject(name) {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	if imagefile.HasPictureName(name) {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	return files.PlainName(name)
}
