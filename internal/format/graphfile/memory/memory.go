// Package memory asks beforehand whether the process can have more memory. Go
// cannot recover from an allocation that fails, so this is the only way to
// answer with a message.
package memory

import (
	"fmt"
	"os"
	"path"
	"runtime"
	"strconv"
	"strings"
	"sync"
)

const (
	// Small is the most bytes that are granted without asking the system.
	Small = 8 << 20
	// arena is the step in which the runtime takes address space.
	arena = 64 << 20
)

// Check returns an error if the process cannot have that many more bytes. What
// names the work that needs them.
func Check(bytes int64, what string) error {
	if bytes <= Small || canMap(bytes+arena) && fitsGroup(bytes) {
		return nil
	}
	return fmt.Errorf("there is not enough memory: %s takes at least %d MB more", what, bytes/1e6)
}

func fitsGroup(bytes int64) bool {
	limit := groupLimit()
	if limit == 0 {
		return true
	}
	var m runtime.MemStats
	runtime.ReadMemStats(&m)
	return int64(m.HeapAlloc)+bytes <= limit
}

// groupLimit is the cap that a container or a job scheduler has set through
// Linux's control groups, or 0.
var groupLimit = sync.OnceValue(func() (limit int64) {
	groups, _ := os.ReadFile("/proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		root, name := "/sys/fs/cgroup", "memory.max"
		group, found := strings.CutPrefix(line, "0::")
		if !found {
			root, name = root+"/memory", "memory.limit_in_bytes"
			_, group, found = strings.Cut(line, ":memory:")
		}
		for group = path.Clean("/" + strings.TrimSpace(group)); found; group, found = path.Dir(group), group != "/" {
			text, _ := os.ReadFile(path.Join(root, group, name))
			if n, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil && (limit == 0 || n < limit) {
				limit = n
			}
		}
	}
	return limit
})
