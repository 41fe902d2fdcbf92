//go:build (amd64 || arm64) && !purego

package tensor

import (
	"runtime"

	"golang.org/x/sys/cpu"
)

var vector = runtime.GOARCH == "arm64" || cpu.X86.HasAVX2 && cpu.X86.HasFMA

func multiply(s *strip, tiles int) {
	if vector {
		multiplyVector(s, tiles)
	} else {
		multiplyPlain(s, tiles)
	}
}

func gelu(data []float32, rows, stride int) {
	if vector {
		geluVector(&data[0], rows, stride, &constants)
	} else {
		geluPlain(data, rows, stride)
	}
}

func raise(data []float32, rows, stride int) {
	if vector {
		raiseVector(&data[0], rows, stride, &constants)
	} else {
		raisePlain(data, rows, stride)
	}
}

func softmax(data []float32, rows int, sharpness float32) {
	if vector {
		softmaxVector(&data[0], rows, sharpness, &constants)
	} else {
		softmaxPlain(data, rows, sharpness)
	}
}

func normalize(c *columns) {
	if vector {
		normalizeVector(c)
	} else {
		normalizePlain(c)
	}
}

//go:noescape
func multiplyVector(s *strip, tiles int)

//go:noescape
func geluVector(data *float32, rows, stride int, k *series)

//go:noescape
func raiseVector(data *float32, rows, stride int, k *series)

//go:noescape
func softmaxVector(data *float32, rows int, sharpness float32, k *series)

//go:noescape
func normalizeVector(c *columns)
