package propagation

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"

	"github.com/kerf-cut/kerf/internal/files"
)

// ledgerFolder, in the output, holds what a second run needs.
const ledgerFolder = ".kerf-propagate"

// A record says that a frame's mask was written. It is added after the mask, and
// removed before the mask is written again, so a kill at any point leaves no false one.
type record struct {
	name   string
	inputs string // the fingerprint of what the mask was made from
	sum    uint32 // of the file
	doubt  float64
}

const recordForm = "%q %s %x %g\n"

func (r record) write(w io.Writer) error {
	_, err := fmt.Fprintf(w, recordForm, r.name, r.inputs, r.sum, r.doubt)
	return err
}

// ledger is the records and the checkpoint of an output folder, which it holds against other runs.
type ledger struct {
	dir  string
	lock *flock.Flock
	log  *os.File
}

func openLedger(out string) (*ledger, error) {
	l := &ledger{dir: filepath.Join(out, ledgerFolder)}
	if err := makeFolder(l.dir); err != nil {
		return nil, err
	}
	l.lock = flock.New(l.path("lock"))
	// An error is of a file system that has no locks.
	if locked, err := l.lock.TryLock(); err == nil && !locked {
		return nil, fmt.Errorf("cannot write to %s: another run is writing there", out)
	}
	return l, nil
}

func (l *ledger) path(name string) string { return filepath.Join(l.dir, name) }

func (l *ledger) close() {
	l.log.Close()
	l.lock.Close()
}

// read returns the records by name, less any that are damaged or cut short.
func (l *ledger) read() map[string]record {
	text, _ := os.ReadFile(l.path("frames")) // a first run has none
	records := map[string]record{}
	for line := range strings.Lines(string(text)) {
		var r record
		if _, err := fmt.Sscanf(line, recordForm, &r.name, &r.inputs, &r.sum, &r.doubt); err == nil && strings.HasSuffix(line, "\n") {
			records[r.name] = r
		}
	}
	return records
}

// replace leaves just the given records, but for empty ones.
func (l *ledger) replace(records []record) error {
	l.log.Close()
	err := files.Write(l.path("frames"), func(w io.Writer) error {
		for _, r := range records {
			if r.inputs == "" {
				continue
			}
			if err := r.write(w); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil {
		l.log, err = os.OpenFile(l.path("frames"), os.O_WRONLY|os.O_APPEND, 0)
	}
	return err
}

func (l *ledger) add(r record) error { return r.write(l.log) }

// saveCheckpoint keeps the solver's state, under the fingerprint of what that came from.
func (l *ledger) saveCheckpoint(inputs string, state []byte) error {
	return files.Write(l.path("checkpoint"), func(w io.Writer) error {
		fmt.Fprintln(w, inputs, crc32.ChecksumIEEE(state))
		_, err := w.Write(state)
		return err
	})
}

// checkpoint returns no state if there is none, or it is damaged.
func (l *ledger) checkpoint() (inputs string, state []byte) {
	data, _ := os.ReadFile(l.path("checkpoint"))
	head, state, _ := bytes.Cut(data, []byte("\n"))
	var sum uint32
	if _, err := fmt.Sscan(string(head), &inputs, &sum); err != nil || sum != crc32.ChecksumIEEE(state) {
		return "", nil
	}
	return inputs, state
}

func (l *ledger) dropCheckpoint() { _ = os.Remove(l.path("checkpoint")) } // there may be none
