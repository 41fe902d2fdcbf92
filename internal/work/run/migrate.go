package run

import (
	"encoding/json"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// The sets that release 1.1.0 kept records of, each in a folder of its own.
const (
	BatchSet  = "batch"
	FramesSet = "frames"
)

// migrate takes in those records. They say whose a file is, but only a frame's has a
// checksum: any other file counts as changed until a run gives the same bytes.
func (f *Folder) migrate() {
	take := func(r Record, intact func(data []byte) bool) {
		if data, err := os.ReadFile(f.path(r.name)); err == nil && f.ledger.records[r.name] == nil && filepath.IsLocal(r.name) {
			if r.sum = "unknown"; intact(data) {
				r.sum = sumOf(data)
			}
			f.ledger.records[r.name] = []Record{r}
		}
	}
	jobs, _ := os.ReadDir(filepath.Join(f.Dir, ".kerf-batch")) // most folders have none
	for _, job := range jobs {
		var old struct{ Owner string }
		text, _ := os.ReadFile(filepath.Join(f.Dir, ".kerf-batch", job.Name()))
		if name, ok := strings.CutSuffix(job.Name(), ".job"); ok && json.Unmarshal(text, &old) == nil {
			take(Record{name: name, Set: BatchSet, Owner: old.Owner}, func([]byte) bool { return false })
		}
	}
	frames, err := os.ReadFile(filepath.Join(f.Dir, ".kerf-propagate", "frames"))
	for line := range strings.Lines(string(frames)) {
		var name, inputs string
		var crc uint32
		if _, err := fmt.Sscanf(line, "%q %s %x", &name, &inputs, &crc); err == nil {
			take(Record{name: name + ".png", Set: FramesSet, Owner: name}, func(data []byte) bool { return crc32.ChecksumIEEE(data) == crc })
		}
	}
	if err == nil {
		take(Record{name: "doubt.csv", Set: FramesSet}, regexp.MustCompile(`^index,name,key,doubt\n(\d+,.*,(true|false),\d\.\d{4}\n)*$`).Match)
	}
}
