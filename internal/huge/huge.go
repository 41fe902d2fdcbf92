// Package huge allocates large arrays on pages of 2 MB, where the system has those. They are
// mapped several times faster, and reading them at random misses fewer page tables.
package huge

import "unsafe"

const pageBytes = 2 << 20

// Make is make([]T, n).
func Make[T any](n int) []T {
	s := make([]T, n)
	if n > 0 && n*int(unsafe.Sizeof(s[0])) >= pageBytes {
		advise(unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), n*int(unsafe.Sizeof(s[0]))))
	}
	return s
}
