package conv

import (
	"github.com/kerf-cut/kerf/internal/model/tensor"
	"github.com/kerf-cut/kerf/internal/model/weights"
)

// A Layer is a convolution of size 1 or 3.
type Layer struct {
	Weight, Bias           []float32
	Size, Stride, Dilation int
	Activation             tensor.Activation
}

// A Reader takes layers from a file that training/export.py wrote.
type Reader struct{ *weights.Set }

// Linear returns a layer with no activation.
func (r Reader) Linear(name string, inputs, outputs, size int) Layer {
	return Layer{r.Floats(name+".weight", outputs, inputs, size, size), r.Floats(name+".bias", outputs), size, 1, 1, tensor.Identity}
}

// Rectified returns one that ends in a rectifier.
func (r Reader) Rectified(name string, inputs, outputs, size, stride, dilation int) Layer {
	l := r.Linear(name, inputs, outputs, size)
	l.Stride, l.Dilation, l.Activation = stride, dilation, tensor.ReLU
	return l
}
