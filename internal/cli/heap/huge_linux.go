package heap

import (
	"runtime"
	"syscall"
)

// useHugePages asks for 2 MB pages under a stretch of the heap, and frees that
// stretch for the allocations to come. A kernel that refuses loses only speed.
func useHugePages(bytes int) {
	if syscall.Madvise(make([]byte, bytes), syscall.MADV_HUGEPAGE) == nil {
		runtime.GC()
	}
}
