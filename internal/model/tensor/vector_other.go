//go:build !(amd64 || arm64) || purego

package tensor

var vector = false

func multiply(s *strip, tiles int)                        { multiplyPlain(s, tiles) }
func gelu(data []float32, rows, stride int)               { geluPlain(data, rows, stride) }
func raise(data []float32, rows, stride int)              { raisePlain(data, rows, stride) }
func softmax(data []float32, rows int, sharpness float32) { softmaxPlain(data, rows, sharpness) }
func normalize(c *columns)                                { normalizePlain(c) }
