//go:build !amd64 || purego

package kernel

// The vector forms are never called here; these let the calls compile.
const vector = false

func fieldsAVX2(*Mesh, *float32, []int32, *int32)                  {}
func softmaxAVX2(*float32, []float32, int, *int32, *[6]float32)    {}
func nearestAVX2(*[Dims][Lanes]float32, []Point, *int32, *float32) {}
func ascendAVX2(*Simplices)                                        {}
func descendAVX2(*Simplices, float32)                              {}
