package run

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/kerf-cut/kerf/internal/files"
)

// A Record says that Kerf wrote a file, and from what.
type Record struct {
	Set    string  // the whole that it is part of, such as a data set's format
	Owner  string  // the picture or job that it is for; "" for one that all share
	Inputs string  // a fingerprint of all that it was made from
	Doubt  float64 // of its mask

	name string // within the folder, with forward slashes
	sum  string // of its bytes
}

const recordForm = "%q %s %q %q %q %g\n"

func (r Record) line() []byte {
	return fmt.Appendf(nil, recordForm, r.name, r.sum, r.Set, r.Owner, r.Inputs, r.Doubt)
}

// A ledger has a file's record before the file is written, and keeps the older ones
// until the run ends. So after a kill at any point, the file's bytes match one of them.
// Each run appends to a log of its own, so shards can share a folder or be copied into one.
type ledger struct {
	dir     string
	records map[string][]Record // by name, the newest last
	logs    []string            // of runs that did not end, and this one's
	log     *os.File
}

const ledgerName = "ledger"

func readLedger(dir string) (*ledger, error) {
	l := &ledger{dir: dir, records: map[string][]Record{}}
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), ledgerName) {
			continue
		}
		path := filepath.Join(dir, entry.Name())
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		} else if entry.Name() != ledgerName {
			l.logs = append(l.logs, path)
		}
		for line := range strings.Lines(string(text)) {
			var r Record
			if _, err := fmt.Sscanf(line, recordForm, &r.name, &r.sum, &r.Set, &r.Owner, &r.Inputs, &r.Doubt); err == nil && strings.HasSuffix(line, "\n") && filepath.IsLocal(r.name) {
				l.records[r.name] = append(l.records[r.name], r)
			}
		}
	}
	return l, err
}

func (l *ledger) add(r Record) (err error) {
	if old := l.records[r.name]; len(old) > 0 && old[len(old)-1] == r {
		return nil
	}
	if l.log == nil {
		if l.log, err = os.CreateTemp(l.dir, fmt.Sprintf("%s-%d-", ledgerName, time.Now().UnixNano())); err != nil {
			return err
		}
		l.logs = append(l.logs, l.log.Name())
		_ = l.log.Chmod(0o644) // others may take up the run
	}
	if _, err = l.log.Write(r.line()); err == nil {
		l.records[r.name] = append(l.records[r.name], r)
	}
	return err
}

// compact leaves one record for each file, in order, so that the bytes are the same however many runs it took.
func (l *ledger) compact(current func(name string) Record) error {
	var text []byte
	for _, name := range slices.Sorted(maps.Keys(l.records)) {
		text = append(text, current(name).line()...)
	}
	if _, err := files.Put(filepath.Join(l.dir, ledgerName), text); err != nil {
		return err
	}
	for _, path := range l.logs {
		_ = os.Remove(path) // one that stays only repeats what is known
	}
	return nil
}
