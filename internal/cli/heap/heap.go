// Package heap readies the memory of a short-lived process. Cutting a small
// photo takes less time than faulting in its memory page by page and
// collecting it several times on the way.
package heap

import (
	"runtime"

	"github.com/kerf-cut/kerf/internal/huge"
)

// firstBytes is enough for a whole solve of a megapixel or so.
const firstBytes = 48 << 20

// Prepare is called at the start of main, and the function that it returns at the end.
func Prepare() (done func()) {
	// Never touched, so it takes no memory, but it puts off the next collection.
	ballast := make([]byte, firstBytes/2)
	// The allocations to come get that stretch of the heap, with its large pages.
	_ = huge.Make[byte](firstBytes)
	runtime.GC()
	return func() { runtime.KeepAlive(ballast) }
}
