// Package memory asks beforehand whether the process can have more memory. Go
// cannot recover from an allocation that fails, so this is the only way to
// answer with a message.
package memory

import (
	"fmt"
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
	if bytes <= Small || canMap(bytes+arena) {
		return nil
	}
	return fmt.Errorf("there is not enough memory: %s takes at least %d MB more", what, bytes/1e6)
}
