//go:build !(amd64 || arm64) || purego

package kernel

const blockVector = false

func blockDistanceVector(*byte, *byte, int) int32 { return 0 }
