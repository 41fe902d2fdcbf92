//go:build !amd64 || purego

package tensor

// Only AVX2 gains by rounding, so here every product keeps to floats.
type rounded struct{}

func (*Product) round() *rounded { return nil }
func (*rounded) release()        {}
func (task) runRounded()         {}
