//go:build unix

package memory

import (
	"math"

	"golang.org/x/sys/unix"
)

// canMap tries for the bytes as the runtime would, so it meets the same limits.
// The pages are never touched, and cost nothing.
func canMap(bytes int64) bool {
	if bytes > math.MaxInt {
		return false
	}
	pages, err := unix.Mmap(-1, 0, int(bytes), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	return err == nil && unix.Munmap(pages) == nil
}
