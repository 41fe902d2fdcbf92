//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var vector = cpu.X86.HasAVX2

//go:noescape
func fieldsAVX2(m *Mesh, rows *float32, nodes []int32, lastMask *int32)

//go:noescape
func softmaxAVX2(rows *float32, scale []float32, width int, lastMask *int32, series *[6]float32)

//go:noescape
func nearestAVX2(block *[Dims][Lanes]float32, sites []Point, index *int32, distance *float32)

//go:noescape
func ascendAVX2(s *Simplices)

//go:noescape
func descendAVX2(s *Simplices, highest float32)
