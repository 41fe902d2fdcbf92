//go:build !amd64 || purego

package tensor

var wide = false

func multiplyWide(*strip, int) { panic("tensor: no wide loops") }
