//go:build !purego

package tensor

import "golang.org/x/sys/cpu"

// wide says that AVX-512 can multiply two panels at once. It gives the bits of AVX2.
var wide = cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VNNI

//go:noescape
func multiplyWide(s *strip, tiles int)
