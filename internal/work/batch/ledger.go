package batch

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/kerf-cut/kerf/internal/files"
)

const (
	ledgerFolder = ".kerf-batch"
	recordExt    = ".job"
)

// A record says which job an output belongs to, and whether it is finished.
// Each has a file of its own, so that several batches can share a folder.
type record struct {
	Owner string `json:"owner"`
	// Inputs is the fingerprint of what the output was made from. It is
	// empty from just before the output is written until just after.
	Inputs string `json:"inputs,omitzero"`
}

// A ledger is the folder of records, each named after its output.
type ledger string

func (l ledger) path(name string) string { return filepath.Join(string(l), name+recordExt) }

// read returns an empty record in place of a missing or damaged one.
func (l ledger) read(name string) record {
	var r record
	if data, err := os.ReadFile(l.path(name)); err != nil || json.Unmarshal(data, &r) != nil {
		return record{}
	}
	return r
}

// owners returns the owner of each output.
func (l ledger) owners() (map[string]string, error) {
	entries, err := os.ReadDir(string(l))
	owners := map[string]string{}
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), recordExt); ok {
			if owner := l.read(name).Owner; owner != "" {
				owners[name] = owner
			}
		}
	}
	return owners, err
}

// produce brackets the writing of an output with its record, so that after a
// crash at any point the output is known to be ours and not taken for finished.
func (l ledger) produce(name string, finished record, write func() error) error {
	if err := l.claim(name, finished.Owner); err != nil {
		return err
	}
	if err := write(); err != nil {
		return err
	}
	return l.write(name, finished)
}

func (l ledger) claim(name, owner string) error {
	f, err := os.OpenFile(l.path(name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		return errors.Join(json.NewEncoder(f).Encode(record{Owner: owner}), f.Close())
	}
	if !errors.Is(err, fs.ErrExist) {
		return err
	}
	if other := l.read(name).Owner; other != "" && other != owner {
		return fmt.Errorf("another batch has just taken the name %s: run this one again", name)
	}
	return l.write(name, record{Owner: owner})
}

func (l ledger) write(name string, r record) error {
	return files.Write(l.path(name), func(w io.Writer) error { return json.NewEncoder(w).Encode(r) })
}
