//go:build (amd64 || arm64) && !purego

package kernel

import "runtime"

// Every ARM64 processor has NEON.
var blockVector = vector || runtime.GOARCH == "arm64"

//go:noescape
func blockDistanceVector(a, b *byte, stride int) int32
