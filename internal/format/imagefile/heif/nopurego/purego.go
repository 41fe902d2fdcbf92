// Package purego takes the place of the module of that name, by a replace
// directive. The HEIC and AVIF modules use it to look for the system's libraries
// at start-up, and merely importing the real one makes a program dynamically
// linked. Here the search fails, and they use their own WebAssembly decoders.
package purego

import "errors"

// Flags for Dlopen.
const (
	RTLD_NOW    = 0
	RTLD_GLOBAL = 0
)

var errStatic = errors.New("this program loads no libraries")

// Dlopen fails.
func Dlopen(string, int) (uintptr, error) { return 0, errStatic }

// RegisterLibFunc panics, as the real one does for a missing function. Its callers recover.
func RegisterLibFunc[F any](*F, uintptr, string) { panic(errStatic) }
