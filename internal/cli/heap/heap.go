// Package heap readies the memory of a short-lived process. Cutting a small
// photo takes less time than faulting in its memory page by page and
// collecting it several times on the way.
package heap

import "runtime"

// firstBytes is enough for a whole solve of a megapixel or so.
const firstBytes = 48 << 20

// Prepare is called at the start of main, and the function that it returns at the end.
func Prepare() (done func()) {
	// Never touched, so it takes no memory, but it puts off the next collection.
	ballast := make([]byte, firstBytes/2)
	useHugePages(firstBytes)
	return func() { runtime.KeepAlive(ballast) }
}
