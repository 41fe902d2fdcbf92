//go:build !amd64 || purego

package tensor

// Only amd64 gains by rounding, so here every product keeps to floats.
type rounded struct{}

func round(Matrix) *rounded            { return nil }
func (*rounded) release()              {}
func (*rounded) weights(task) *rounded { return nil }
func (*rounded) asInput(*strip, int)   {}
func (*rounded) asRows(*strip)         {}
func (*rounded) asColumns(*strip, int) {}
