package batch

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/work/job"
)

// maxStem leaves room for a number and an ending in a name of 255 bytes.
const maxStem = 200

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
func assignNames(outputs []*output, dir string, l ledger) error {
	owners, err := l.owners()
	if err != nil {
		return err
	}
	present, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	taken, earlier := map[string]bool{}, map[string]string{}
	for _, entry := range present {
		taken[fold(entry.Name())] = true
	}
	for name, owner := range owners {
		taken[fold(name)], earlier[owner] = true, name
	}
	take := func(o *output, name string) {
		if !taken[fold(name)] {
			o.name, taken[fold(name)] = name, true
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
		for key := fold(o.stem + o.ext); o.name == ""; {
			last[key] = max(last[key], 1) + 1
			take(o, o.stem+"-"+strconv.Itoa(last[key])+o.ext)
		}
	}
	return nil
}

// fold makes names equal that are one file on macOS or Windows.
func fold(name string) string { return strings.ToLower(norm.NFC.String(name)) }

var windowsDevice = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)(\.|$)`)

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
	name = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || strings.ContainsRune(`/\:*?"<>|`, r) {
			return '_'
		}
		return r
	}, name)
	name = strings.Trim(strings.ToValidUTF8(name[:min(len(name), maxStem)], ""), ". ")
	if name == "" || windowsDevice.MatchString(name) {
		return "_" + name
	}
	return name
}
