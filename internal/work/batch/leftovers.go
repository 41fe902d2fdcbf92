package batch

import (
	"os"
	"path/filepath"
	"strings"
)

// leftovers are the temporary files of a run that was killed while writing,
// each as it was found.
type leftovers map[string]os.FileInfo

// findLeftovers finds nothing for a shard, whose siblings are writing beside it.
func (r *runner) findLeftovers() leftovers {
	if r.Shards > 1 {
		return nil
	}
	found := leftovers{}
	for _, dir := range []string{r.Out, string(r.ledger)} {
		entries, _ := os.ReadDir(dir) // tidying is not worth an error
		for _, entry := range entries {
			if name := entry.Name(); strings.HasPrefix(name, ".kerf-") && strings.HasSuffix(name, ".tmp") {
				if info, err := entry.Info(); err == nil {
					found[filepath.Join(dir, name)] = info
				}
			}
		}
	}
	return found
}

// remove deletes those that nobody has written to since they were found.
func (l leftovers) remove() {
	for path, before := range l {
		if now, err := os.Stat(path); err == nil && now.ModTime().Equal(before.ModTime()) {
			_ = os.Remove(path)
		}
	}
}
